package model

import (
	"cmp"
	"iter"
	"math/bits"

	"graphmeter/comm"
	"graphmeter/internal/network/wire"
	"graphmeter/results"
)

// A Round is some work, then some sends, and then the wait for some messages.
type Round struct {
	Before          wire.Effort
	Sends, Receipts []wire.Size
	// InLibrary keeps a collective's messages apart from the program's own.
	InLibrary bool
}

// AllgatherShapes are the ways of a library to give all blocks to all ranks.
var AllgatherShapes = []string{"doubling", "ring", "direct"}

// MPICH and Open MPI both leave the ring below some tens of kilobytes.
const shortAllgather = 64 << 10

// A Play is the scripts of all ranks, with their collectives taken apart as a network's library does it.
type Play struct {
	scripts []wire.Script
	network *results.Network
	// starts has the offsets of the blocks in each call that gathers, by the wire's first rank.
	starts [2][][]float64
}

// GatherScripts returns all ranks' scripts on rank 0. It is collective.
func GatherScripts(c *comm.Comm, own wire.Script) (all []wire.Script) {
	calls, sizes := comm.Gather(c, own.Calls), comm.Gather(c, own.Sizes)
	for rank := 0; rank < c.Size() && c.Rank() == 0; rank++ {
		all = append(all, wire.Script{Calls: calls.Of(rank), Sizes: sizes.Of(rank)})
	}
	return all
}

// NewPlay takes a script for each rank.
func NewPlay(scripts []wire.Script, network *results.Network) *Play {
	p := &Play{scripts: scripts, network: network}
	for first := range min(len(p.starts), len(scripts)) {
		for call, sizes := range calls(scripts[first]) {
			if (call.Kind == wire.Gathering || call.Kind == wire.GatheringToAll) && int(call.First) == first {
				starts := make([]float64, len(sizes)+1)
				for rank, block := range sizes {
					starts[rank+1] = starts[rank] + float64(block.Bytes)
				}
				p.starts[first] = append(p.starts[first], starts)
			}
		}
	}
	return p
}

func calls(script wire.Script) iter.Seq2[wire.Call, []wire.Size] {
	return func(yield func(wire.Call, []wire.Size) bool) {
		sizes := script.Sizes
		for _, call := range script.Calls {
			n := call.Sends + call.Receipts
			if !yield(call, sizes[:n]) {
				return
			}
			sizes = sizes[n:]
		}
	}
}

// Rounds yields a rank's part. A round is valid until the next.
func (p *Play) Rounds(rank int) iter.Seq[Round] {
	return func(yield func(Round) bool) {
		m := member{yield: yield}
		var gathered [len(p.starts)]int
		for call, sizes := range calls(p.scripts[rank]) {
			m.first = int(call.First)
			m.rank, m.ranks, m.round.Before = rank-m.first, len(p.scripts)-m.first, call.Before
			var starts []float64
			if call.Kind == wire.Gathering || call.Kind == wire.GatheringToAll {
				starts = p.starts[m.first][gathered[m.first]]
				gathered[m.first]++
			}
			switch call.Kind {
			case wire.Messages:
				m.stopped = !yield(Round{call.Before, sizes[:call.Sends], sizes[call.Sends:], false})
				m.round.Before = wire.Effort{}
			case wire.Reduction:
				m.reduce(float64(call.Bytes))
			case wire.Gathering:
				m.gather(starts)
			case wire.GatheringToAll:
				m.allgather(p.allgatherShape(starts[m.ranks]), starts)
			case wire.Broadcasting:
				m.broadcast(p.network.Broadcast, float64(call.Bytes))
			}
			if m.endRound(); m.stopped {
				return
			}
		}
	}
}

func (p *Play) allgatherShape(bytes float64) string {
	if bytes > shortAllgather {
		return cmp.Or(p.network.Allgather[1], "ring")
	}
	return cmp.Or(p.network.Allgather[0], "doubling")
}

// A member is one rank of a collective.
type member struct {
	first, rank, ranks int
	round              Round
	yield              func(Round) bool
	stopped            bool
}

func (m *member) size(peer int, bytes float64) wire.Size {
	return wire.Size{Peer: int32(m.first + (peer+m.ranks)%m.ranks), Bytes: float32(bytes)}
}

func (m *member) send(to int, bytes float64) {
	m.round.Sends = append(m.round.Sends, m.size(to, bytes))
}

func (m *member) receive(from int, bytes float64) {
	m.round.Receipts = append(m.round.Receipts, m.size(from, bytes))
}

func (m *member) endRound() {
	r := &m.round
	if r.InLibrary = true; !m.stopped && (len(r.Sends)+len(r.Receipts) > 0 || r.Before != wire.Effort{}) {
		m.stopped = !m.yield(*r)
	}
	*r = Round{Sends: r.Sends[:0], Receipts: r.Receipts[:0]}
}

// reduce doubles recursively, as [wire.Fold] does.
func (m *member) reduce(bytes float64) {
	core := 1 << (bits.Len(uint(m.ranks)) - 1)
	extra, place := m.ranks-core, m.rank-(m.ranks-core)
	if m.rank < 2*extra {
		if m.rank%2 == 1 {
			m.send(m.rank-1, bytes)
			m.receive(m.rank-1, bytes)
			return
		}
		m.receive(m.rank+1, bytes)
		m.endRound()
		place = m.rank / 2
	}
	for bit := 1; bit < core; bit *= 2 {
		peer := (place ^ bit) + min(place^bit, extra)
		m.send(peer, bytes)
		m.receive(peer, bytes)
		m.endRound()
	}
	if m.rank < 2*extra {
		m.send(m.rank+1, bytes)
	}
}

// stretch returns the bytes of some blocks in a row, which may wrap around.
func stretch(starts []float64, from, count int) float64 {
	ranks := len(starts) - 1
	from = (from + ranks) % ranks
	if from+count > ranks {
		return starts[ranks] - starts[from] + starts[from+count-ranks]
	}
	return starts[from+count] - starts[from]
}

func (m *member) gather(starts []float64) {
	if m.rank != 0 {
		m.send(0, stretch(starts, m.rank, 1))
		return
	}
	for from := 1; from < m.ranks; from++ {
		m.receive(from, stretch(starts, from, 1))
	}
}

func (m *member) allgather(shape string, starts []float64) {
	for shift := 1; shift < m.ranks; shift++ {
		switch shape {
		case "direct":
			m.send(m.rank+shift, stretch(starts, m.rank, 1))
			m.receive(m.rank-shift, stretch(starts, m.rank-shift, 1))
			continue
		case "ring":
			m.send(m.rank+1, stretch(starts, m.rank-shift+1, 1))
			m.receive(m.rank-1, stretch(starts, m.rank-shift, 1))
		default: // Bruck's: each round passes on all that a rank has
			count := min(shift, m.ranks-shift)
			m.send(m.rank-shift, stretch(starts, m.rank, count))
			m.receive(m.rank+shift, stretch(starts, m.rank+shift, count))
			shift += shift - 1
		}
		m.endRound()
	}
}

func (m *member) broadcast(shape string, bytes float64) {
	const segment, mostSegments = 32 << 10, 64
	switch {
	case shape == "pipeline" && bytes > shortAllgather:
		segments := min(int(bytes/segment), mostSegments)
		for range segments {
			m.pass(m.rank-1, bytes/float64(segments), m.rank+1, min(m.rank+2, m.ranks))
		}
	case shape == "scatter" && bytes > shortAllgather:
		m.flat(bytes / float64(m.ranks))
		shares := make([]float64, m.ranks+1)
		for rank := range shares {
			shares[rank] = bytes * float64(rank) / float64(m.ranks)
		}
		m.allgather("ring", shares)
	case shape == "linear":
		m.flat(bytes)
	default: // a binomial tree
		level := bits.Len(uint(m.rank))
		m.pass(m.rank-1<<level/2, bytes, 0, 0)
		for ; m.rank+1<<level < m.ranks; level++ {
			if m.send(m.rank+1<<level, bytes); shape != "fan" {
				m.endRound()
			}
		}
	}
}

func (m *member) flat(bytes float64) {
	if m.rank == 0 {
		m.pass(0, bytes, 1, m.ranks)
	} else {
		m.pass(0, bytes, 0, 0)
	}
}

// pass has a rank other than the root receive some bytes, and any send them on to the ranks in [lo, hi).
func (m *member) pass(parent int, bytes float64, lo, hi int) {
	if m.rank != 0 {
		m.receive(parent, bytes)
		m.endRound()
	}
	for child := lo; child < hi; child++ {
		m.send(child, bytes)
	}
	m.endRound()
}
