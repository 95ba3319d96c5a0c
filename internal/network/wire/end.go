package wire

import (
	"cmp"
	"fmt"
	"sync/atomic"
	"time"

	"graphmeter/internal/machine/host"
)

// An End is one rank's end of a job. A comm.Comm is an End with fewer methods, and
// converts to one.
type End struct {
	all        Wire
	workers    Transport
	hasWorkers bool
	seats      []host.Seat
	hosts      []int
	threads    int
	step       atomic.Pointer[string]
	supersteps atomic.Int64 // of that step
}

// Join joins the ranks of a transport, and works out which of them share cores.
func Join(t Transport) *End {
	e := &End{all: Wire{t, MessageLimit, &clock{origin: time.Now()}, &log{}, 0}}
	e.seats = AllGather(e.all, host.Here())
	numbers := map[uint64]int{}
	for _, seat := range e.seats {
		if _, known := numbers[seat.Host]; !known {
			numbers[seat.Host] = len(numbers)
		}
		e.hosts = append(e.hosts, numbers[seat.Host])
	}
	share := host.CoreShare(e.seats[t.Rank()], e.seats)
	t.SetCrowded(Extreme(e.all, share, true) < 1)
	e.threads = max(1, int(share))
	return e
}

// All returns the wire between all ranks.
func (e *End) All() Wire { return e.all }

// Workers returns the wire between all ranks but rank 0, which must not use it. The
// first call is collective.
func (e *End) Workers() Wire {
	if !e.hasWorkers {
		e.Wait(func() { e.workers, e.hasWorkers = e.all.transport.Workers(), true })
	}
	return Wire{e.workers, e.all.limit, e.all.clock, e.all.log, 1}
}

// Transport returns what carries the wires.
func (e *End) Transport() Transport { return e.all.transport }

// Seats says where each rank runs.
func (e *End) Seats() []host.Seat { return e.seats }

// Hosts returns each rank's host, numbered from 0 in order of appearance.
func (e *End) Hosts() []int { return e.hosts }

// SetHosts has a rehearsal pretend to be on other hosts.
func (e *End) SetHosts(hosts []int) { e.hosts = hosts }

// Threads returns how many threads the rank should keep busy.
func (e *End) Threads() int { return e.threads }

// SetThreads changes that.
func (e *End) SetThreads(threads int) { e.threads = threads }

// SetMessageLimit lowers [MessageLimit], on all ranks alike.
func (e *End) SetMessageLimit(bytes int) {
	e.all.limit = max(e.all.Size(), 2*lengthBytes, min(bytes, MessageLimit))
}

// Begin names what the rank does from now on, for messages.
func (e *End) Begin(step string) {
	e.step.Store(&step)
	e.supersteps.Store(0)
}

// CountSuperstep notes that the rank enters another superstep.
func (e *End) CountSuperstep() { e.supersteps.Add(1) }

// Step returns what the rank is doing. Any goroutine may ask.
func (e *End) Step() string {
	step := *cmp.Or(e.step.Load(), new("at work"))
	if n := e.supersteps.Load(); n > 0 {
		return fmt.Sprintf("%s, at superstep %d", step, n)
	}
	return step
}

// Wait runs a call of the transport that is none of the wire's, on the clock.
func (e *End) Wait(call func()) {
	defer e.all.clock.start().stop()
	call()
}

// Elapsed returns the time that the rank has spent communicating, or waiting for others.
func (e *End) Elapsed() time.Duration { return e.all.clock.total }

// Waiting returns how long the rank has been in its present call, if it is in one. Any
// goroutine may ask.
func (e *End) Waiting() time.Duration { return e.all.clock.running() }
