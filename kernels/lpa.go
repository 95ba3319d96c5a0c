package kernels

import (
	"math/bits"
	"slices"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/machine/simd"
)

// labelPropagation returns the communities of LDBC Graphalytics' CDLP. In each
// round all vertices at once take the commonest label among their in- and
// out-neighbours, the smallest on a tie.
//
// Only changed labels are sent, and once they are few only their neighbours vote.
func labelPropagation(x *engine.Exchange, p Params) (Result, error) {
	var arena mem.Arena
	defer arena.Free()
	labels, elected := mem.In[uint32](&arena, x.Local()), mem.In[uint32](&arena, int(x.Owned))
	copy(labels, x.Index)
	sides := []*csr.Adjacency{x.Out}
	if x.Directed {
		sides = append(sides, x.In)
	}
	ballots, moved := par.NewPrivate[ballot](x.Team()), par.NewPrivate[[]uint32](x.Team())
	var voters bitset.Set // nil means all
	var changed []uint32

	round := 0
	for round < p.Iterations {
		round++
		allDiffer := round == 1 && !x.Directed
		x.ForOwned(x.Out, func(worker int, lo, hi uint32) {
			ballot, moved := ballots.Of(worker), moved.Of(worker)
			for v := lo; v < hi; v++ {
				if (voters != nil && !voters.Has(v)) || !ballot.collect(labels, sides, v) {
					continue
				}
				if allDiffer {
					elected[v] = slices.Min(ballot.votes)
				} else {
					elected[v] = ballot.winner(labels[v])
				}
				if elected[v] != labels[v] {
					*moved = append(*moved, v)
				}
			}
		})
		changed = par.Drain(changed[:0], moved)
		for _, v := range changed {
			labels[v] = elected[v]
		}
		if round == p.Iterations {
			break
		}
		most := engine.Note{int64(len(changed))}
		if changed = engine.PublishChanged(x, labels, changed, &most); most[0] == 0 {
			break
		}
		voters = neighboursOf(x.Fragment, sides, changed)
	}
	return Result{Integers: slices.Clone(labels[:x.Owned]), Iterations: round}, nil
}

// neighboursOf returns the vertices next to any of those, or nil if that would
// be nearly all.
func neighboursOf(f *fragment.Fragment, sides []*csr.Adjacency, vertices []uint32) bitset.Set {
	arcs := 0
	for _, side := range sides {
		for _, v := range vertices {
			if arcs += side.Degree(v); arcs > 2*f.Local() {
				return nil
			}
		}
	}
	neighbours := bitset.New(f.Local())
	f.Team().For(len(vertices), engine.GrainFor(len(vertices), arcs), func(_, lo, hi int) {
		for _, side := range sides {
			for _, v := range vertices[lo:hi] {
				for _, w := range side.Row(v) {
					neighbours.Claim(w)
				}
			}
		}
	})
	return neighbours
}

// A ballot is one thread's space for counting the labels around a vertex.
type ballot struct {
	votes []uint32
	// A slot has a count above a label's complement, so the greatest slot wins.
	slots []uint64
}

// collect gathers the labels around v, and reports whether there are any.
func (b *ballot) collect(labels []uint32, sides []*csr.Adjacency, v uint32) bool {
	b.votes = b.votes[:0]
	for _, side := range sides {
		row, n := side.Row(v), len(b.votes)
		b.votes = slices.Grow(b.votes, len(row))[:n+len(row)]
		simd.Gather(b.votes[n:], labels, row)
	}
	return len(b.votes) > 0
}

// winner returns the commonest vote. Mostly that is the current label, by a
// majority, which is quick to see.
func (b *ballot) winner(current uint32) uint32 {
	if 2*simd.CountEqual(b.votes, current) > len(b.votes) {
		return current
	}
	// At most a quarter full, so that probes rarely collide.
	width := uint(bits.Len(uint(len(b.votes))) + 2)
	b.slots = slices.Grow(b.slots[:0], 1<<width)[:1<<width]
	slots, best := b.slots, uint64(0)
	clear(slots)
	for _, label := range b.votes {
		key, i := ^label, uint64(label)*seeded.Golden>>((64-width)&63)
		for held := uint32(slots[i]); uint64(held)*uint64(held^key) != 0; held = uint32(slots[i]) {
			i = (i + 1) & uint64(len(slots)-1)
		}
		slots[i] = (slots[i] | uint64(key)) + 1<<32
		best = max(best, slots[i])
	}
	return ^uint32(best)
}
