package model

import (
	"container/heap"
	"iter"
	"slices"

	"graphmeter/internal/network/wire"
)

// EnvelopeBytes go with every message: the headers of MPI, TCP, IP and Ethernet.
const EnvelopeBytes = 90

// A Timing is the outcome of a replay.
type Timing struct {
	Total float64
	// Compute is the most that a rank spends on work, and Talk the most that one spends on all else.
	Compute, Talk float64
}

// Replay follows every rank through its script, in the order of time. Work and messages wait for a core. A
// message then waits for the sender's link and the receiver's, and the receiver waits for it.
func (m Machine) Replay(scripts []wire.Script) (t Timing) {
	host := HostOf(m.Network)
	r := &replay{
		hosts: m.Hosts, pace: m.pace(), message: host.MessageSeconds, perByte: host.ByteSeconds,
		lag: host.LagSeconds, libraryLag: host.LibraryLagSeconds,
		actors: make([]actor, len(scripts)), ports: make([]duplex, 2*len(scripts)),
	}
	r.within, r.between = links(m.Network)
	play, pools := NewPlay(scripts, m.Network), map[int][]float64{}
	for rank := range r.actors {
		a := &r.actors[rank]
		pool := m.Hosts[rank]
		if host.SharesCores {
			pool = 0
		}
		if pools[pool] == nil {
			pools[pool] = make([]float64, r.pace.seats)
		}
		var stop func()
		a.rank, a.seats, a.inbox = int32(rank), pools[pool], map[channel]arrivals{}
		a.next, stop = iter.Pull(play.Rounds(rank))
		defer stop()
		r.ready = append(r.ready, a)
	}
	for r.ready.Len() > 0 {
		if a := r.ready[0]; r.advance(a) {
			heap.Fix(&r.ready, 0)
		} else {
			heap.Pop(&r.ready)
		}
		for _, a := range r.woken {
			heap.Push(&r.ready, a)
		}
		r.woken = r.woken[:0]
	}
	for _, a := range r.actors {
		t = Timing{max(t.Total, a.clock), max(t.Compute, a.working), max(t.Talk, a.clock-a.working)}
	}
	return t
}

type replay struct {
	hosts                             []int
	pace                              pace
	within, between                   link
	message, perByte, lag, libraryLag float64

	actors []actor
	// ports has one for each rank, for messages within its host, and then one for each host.
	ports []duplex
	ready timeline
	woken []*actor
}

// A duplex says when each direction of a link is next free, and when it was before the last round.
type duplex struct{ out, in, outBefore float64 }

// A channel keeps the order of its messages.
type channel int32

func (r *Round) channelFrom(rank int32) channel {
	if r.InLibrary {
		return channel(^rank)
	}
	return channel(rank)
}

// arrivals are the times of a channel's messages. Mostly there is one, which needs no list.
type arrivals struct {
	first float64
	later []float64
}

type actor struct {
	rank           int32
	clock, working float64
	seats          []float64 // of its pool: when each is next free
	next           func() (Round, bool)
	round          Round // what is left of it
	isBlocked      bool
	inbox          map[channel]arrivals
}

// advance takes an actor one step further, and reports whether it can take another.
func (r *replay) advance(a *actor) bool {
	switch round := &a.round; {
	case round.Before != wire.Effort{}:
		seconds := r.pace.seconds(round.Before)
		end := a.occupy(seconds) + seconds
		a.working, a.clock, round.Before = a.working+end-a.clock, end, wire.Effort{}
	case len(round.Sends) > 0:
		r.send(a)
		round.Sends = nil
	case len(round.Receipts) > 0:
		return r.receive(a)
	default:
		var more bool
		a.round, more = a.next()
		return more
	}
	return true
}

// occupy takes a seat for some time, and returns when that begins.
func (a *actor) occupy(seconds float64) (start float64) {
	seat := &a.seats[slices.Index(a.seats, slices.Min(a.seats))]
	start = max(a.clock, *seat)
	*seat = start + seconds
	return start
}

// linkTo also returns the ports at both ends, and what the processors pay for a message.
func (r *replay) linkTo(from, to int32) (over *link, out, in *duplex, cost float64) {
	if a, b := r.hosts[from], r.hosts[to]; a != b {
		return &r.between, &r.ports[len(r.hosts)+a], &r.ports[len(r.hosts)+b], r.message
	}
	return &r.within, &r.ports[from], &r.ports[to], min(r.message, r.within.ts)
}

// send has the messages of a round share their link, so that the short ones are through first. The seat is
// charged for both ends, though the sender goes on after its half.
func (r *replay) send(a *actor) {
	sends, perMessage, total := a.round.Sends, 0.0, 0.0
	for _, m := range sends {
		_, _, _, cost := r.linkTo(a.rank, m.Peer)
		perMessage, total = perMessage+cost, total+float64(m.Bytes)
	}
	start := a.occupy(perMessage + total*r.perByte)
	twOf := func(over *link) float64 {
		if len(a.round.Receipts) > 0 {
			return over.twoWayTw
		}
		return over.tw
	}
	for _, out := range [2]*duplex{&r.ports[a.rank], &r.ports[len(r.hosts)+r.hosts[a.rank]]} {
		out.outBefore = out.out
	}
	for _, m := range sends {
		over, out, _, _ := r.linkTo(a.rank, m.Peer)
		out.out = max(out.out, start-over.burst) + (float64(m.Bytes)+EnvelopeBytes)*twOf(over)
	}
	lag := r.lag
	if a.clock = start; a.round.InLibrary {
		lag = r.libraryLag
	}
	for _, m := range sends {
		over, out, in, cost := r.linkTo(a.rank, m.Peer)
		bytes := float64(m.Bytes)
		transfer := (bytes + EnvelopeBytes) * twOf(over)
		a.clock += cost / 2
		in.in = max(in.in, start-over.burst) + transfer
		left := min(out.out, max(out.outBefore, start-over.burst)+float64(len(sends))*transfer)
		copied := a.clock + min(total, float64(len(sends))*bytes)*r.perByte
		flight := max(over.latency(int64(bytes))-cost, over.ts/10)
		r.deliver(&r.actors[m.Peer], a.round.channelFrom(a.rank), max(left, in.in, copied)+flight+lag)
	}
}

func (r *replay) deliver(to *actor, by channel, arrival float64) {
	if waiting, found := to.inbox[by]; found {
		to.inbox[by] = arrivals{waiting.first, append(waiting.later, arrival)}
	} else {
		to.inbox[by] = arrivals{first: arrival}
	}
	if to.isBlocked && by == to.round.channelFrom(to.round.Receipts[0].Peer) {
		to.isBlocked, r.woken = false, append(r.woken, to)
	}
}

func (r *replay) receive(a *actor) bool {
	for round := &a.round; len(round.Receipts) > 0; round.Receipts = round.Receipts[1:] {
		by := round.channelFrom(round.Receipts[0].Peer)
		waiting, found := a.inbox[by]
		if a.isBlocked = !found; a.isBlocked {
			return false
		}
		if delete(a.inbox, by); len(waiting.later) > 0 {
			a.inbox[by] = arrivals{waiting.later[0], waiting.later[1:]}
		}
		_, _, _, cost := r.linkTo(round.Receipts[0].Peer, a.rank)
		a.clock = max(a.clock, waiting.first) + cost/2
	}
	return true
}

// A timeline is a heap of actors, the earliest first.
type timeline []*actor

func (t timeline) Len() int           { return len(t) }
func (t timeline) Less(i, j int) bool { return t[i].clock < t[j].clock }
func (t timeline) Swap(i, j int)      { t[i], t[j] = t[j], t[i] }
func (t *timeline) Push(a any)        { *t = append(*t, a.(*actor)) }
func (t *timeline) Pop() any {
	last := (*t)[len(*t)-1]
	*t = (*t)[:len(*t)-1]
	return last
}
