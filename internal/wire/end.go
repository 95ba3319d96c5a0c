package wire

import (
	"slices"
	"time"

	"graphmeter/internal/host"
)

// An End is one rank's end of a job. A comm.Comm is an End with fewer methods, and
// converts to one.
type End struct {
	all        Wire
	workers    Transport
	hasWorkers bool
	seats      []host.Seat
	threads    int
}

// Join joins the ranks of a transport, and works out which of them share cores.
func Join(t Transport) *End {
	e := &End{all: Wire{t, MessageLimit, &clock{origin: time.Now()}}}
	e.seats = AllGather(e.all, host.Here())
	share := host.CoreShare(e.seats[t.Rank()], e.seats)
	t.SetCrowded(slices.Contains(AllGather(e.all, share < 1), true))
	e.threads = max(1, int(share))
	return e
}

// All returns the wire between all ranks.
func (e *End) All() Wire { return e.all }

// Workers returns the wire between all ranks but rank 0, which must not use it. The
// first call is collective.
func (e *End) Workers() Wire {
	if !e.hasWorkers {
		e.workers, e.hasWorkers = e.all.transport.Workers(), true
	}
	return Wire{e.workers, e.all.limit, e.all.clock}
}

// Transport returns what carries the wires.
func (e *End) Transport() Transport { return e.all.transport }

// Seats says where each rank runs.
func (e *End) Seats() []host.Seat { return e.seats }

// Threads returns how many threads the rank should keep busy.
func (e *End) Threads() int { return e.threads }

// SetThreads changes that.
func (e *End) SetThreads(threads int) { e.threads = threads }

// SetMessageLimit lowers [MessageLimit], on all ranks alike.
func (e *End) SetMessageLimit(bytes int) { e.all.limit = max(e.all.Size(), min(bytes, MessageLimit)) }

// Elapsed returns the time that the rank has spent communicating, or waiting for others.
func (e *End) Elapsed() time.Duration { return e.all.clock.total }

// Waiting returns how long the rank has been in its present call, if it is in one. Any
// goroutine may ask.
func (e *End) Waiting() time.Duration { return e.all.clock.running() }
