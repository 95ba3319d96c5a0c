package partition

import (
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
)

// A wish is a vertex's proposal to move. Lower priorities come first.
type wish struct {
	vertex, to uint32
	priority   uint8
}

// A mover improves a partition in rounds, in which all ranks move vertices at once.
type mover struct {
	*task
	assigned []uint32 // by local id
	loads    *loads
}

func newMover(t *task, assigned []uint32) *mover {
	m := &mover{t, assigned, newLoads(t.parts, t.limit(t.totalWeight()))}
	m.weighParts()
	return m
}

func (m *mover) weighParts() {
	clear(m.loads.of)
	for _, v := range m.Order {
		m.loads.of[m.assigned[v]] += m.weight(v)
	}
	shard.SumEach(m.Comm, m.loads.of)
	m.loads.recount()
}

// round asks every vertex for a wish, and grants those that fit.
//
// Wishes for a part are granted priority by priority, each whole or not at all. No
// rank needs to know another's single wishes, and no part overflows.
func (m *mover) round(propose func(v uint32, scratch *tally) (wish, bool)) {
	const priorities = 256
	lists, tallies := par.NewPrivate[[]wish](m.Team), par.NewPrivate[*tally](m.Team)
	csr.ForRows(m.Team, m.Out, 0, uint32(len(m.Order)), func(worker int, lo, hi uint32) {
		if *tallies.Of(worker) == nil {
			*tallies.Of(worker) = newTally(m.parts)
		}
		for v := lo; v < hi; v++ {
			if w, wishes := propose(v, *tallies.Of(worker)); wishes {
				*lists.Of(worker) = append(*lists.Of(worker), w)
			}
		}
	})
	wishes, demand := par.Drain(nil, lists), make([]int64, m.parts*priorities)
	for _, w := range wishes {
		demand[int(w.to)*priorities+int(w.priority)] += m.weight(w.vertex)
	}
	shard.SumEach(m.Comm, demand)
	granted := make([]bool, len(demand))
	for i, weight := range demand {
		if part := uint32(i / priorities); m.loads.fits(part, weight) {
			granted[i] = true
			m.loads.of[part] += weight
		}
	}
	for _, w := range wishes {
		if granted[int(w.to)*priorities+int(w.priority)] {
			m.assigned[w.vertex] = w.to
		}
	}
	m.Publish(m.assigned)
	m.weighParts()
}
