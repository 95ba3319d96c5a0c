package partition

import (
	"cmp"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/par"
)

// Rebalance mends a vertex partition, given by local id, in place. It moves vertices until no part
// is too heavy, and then until Σα is at most the goal or no single move lowers it. To move few, it
// takes those first that do the most. It is collective.
func Rebalance(g *Graph, assigned []uint32, parts int, settings Settings, goal int64) {
	const mostRounds = 100
	t := &task{g, settings.orDefaults(), parts}
	r := rebalancer{newMover(t, assigned), newNetMasks(t)}
	volume, most := r.nets.update(assigned), max(1<<12, int(t.Vertices)/parts/16)
	for r.shed(most) > 0 {
		volume = r.nets.update(assigned)
	}
	for round := 0; round < mostRounds && volume > goal && most > 0; round++ {
		before := slices.Clone(assigned)
		moved := r.improve(most, volume-goal)
		if after := r.nets.update(assigned); after < volume {
			volume = after
			continue
		}
		// Moves that are made together can spoil each other.
		copy(assigned, before)
		r.weighParts()
		r.nets.update(assigned)
		most = moved / 2
	}
}

type rebalancer struct {
	*mover
	nets *netMasks
}

// A move is one that a vertex could make, with what Σα would lose by it.
type move struct {
	vertex, index, from, to uint32
	weight, gain            int64
	worth                   float64
}

// shed moves vertices out of the parts that are too heavy. A heavy vertex does the work of many,
// unless it adds words that further moves must take away again.
func (r rebalancer) shed(most int) (moved int) {
	isHeavy := func(part uint32) bool { return !r.loads.fits(part, 0) }
	if slices.Max(r.loads.of) <= r.loads.limit {
		return 0
	}
	return r.choose(most, func(m move) float64 {
		if !isHeavy(m.from) || !r.loads.fits(r.loads.lightest(), m.weight) {
			return 0
		}
		return float64(m.weight) / float64(1+max(0, -m.gain))
	}, func(m *move) bool {
		if !r.loads.fits(m.to, m.weight) {
			m.to = r.loads.lightest()
		}
		return isHeavy(m.from)
	})
}

// improve makes moves that should lower Σα by that many words.
func (r rebalancer) improve(most int, words int64) (moved int) {
	taken := 0
	return r.choose(most, func(m move) float64 { return float64(m.gain) }, func(m *move) bool {
		if words <= 0 || taken == most || !r.loads.fits(m.to, m.weight) {
			return false
		}
		words, taken = words-m.gain, taken+1
		return true
	})
}

// choose has each rank offer its worthiest moves. All ranks then go through the same list, and
// make those that are wanted and fit.
func (r rebalancer) choose(most int, worth func(move) float64, wanted func(*move) bool) (moved int) {
	worthiest := func(a, b move) int {
		return cmp.Or(cmp.Compare(b.worth, a.worth), cmp.Compare(b.gain, a.gain), cmp.Compare(a.index, b.index))
	}
	lists := par.NewPrivate[[]move](r.Team)
	csr.ForRows(r.Team, r.Out, 0, uint32(len(r.Order)), func(worker int, lo, hi uint32) {
		touching := newTally(r.parts)
		for v := lo; v < hi; v++ {
			to, gain := r.nets.bestMove(r.mover, v, touching)
			m := move{vertex: v, index: r.Index[v], from: r.assigned[v], to: to, weight: r.weight(v), gain: int64(gain)}
			if m.worth = worth(m); m.worth > 0 {
				*lists.Of(worker) = append(*lists.Of(worker), m)
			}
		}
	})
	own := par.Drain(nil, lists)
	slices.SortFunc(own, worthiest)
	offers := comm.Concat(r.Comm, own[:min(most, len(own))]).Data
	slices.SortFunc(offers, worthiest)
	for _, m := range offers {
		if !wanted(&m) || m.to == m.from || !r.loads.fits(m.to, m.weight) {
			continue
		}
		r.loads.add(m.from, -m.weight)
		r.loads.add(m.to, m.weight)
		if moved++; int(m.vertex) < len(r.Order) && r.Index[m.vertex] == m.index {
			r.assigned[m.vertex] = m.to
		}
	}
	r.Publish(r.assigned)
	return moved
}
