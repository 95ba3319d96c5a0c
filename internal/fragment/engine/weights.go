package engine

import (
	"math"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// Loading keeps weights beside the out-edges alone. The few kernels that want them elsewhere make that here.

// InArcs has each arc of the graph on one rank, in the row of its target.
type InArcs struct {
	*csr.Adjacency
	// AtMirrors says, on all ranks alike, that mirrors' rows count too. A vertex's arcs are then spread over the ranks.
	AtMirrors bool
	isMade    bool
}

// InArcs returns the arcs by target, with their weights if asked. The caller must Close them.
func (x *Exchange) InArcs(weighted bool) InArcs {
	if x.In != nil && (x.Cut || !x.Directed || !weighted) {
		return InArcs{x.In, x.Cut, false}
	}
	x.Did(4*int(x.Out.Offsets[x.Owned]), x.Local())
	return InArcs{csr.TransposeRows(x.Team(), x.Out, x.Owned, x.Local()), true, true}
}

// Close frees what is not the fragment's.
func (in InArcs) Close() {
	if in.isMade {
		in.Free()
	}
}

// WeightedBoth returns the owned rows of Both with weights, in memory of the arena. Of two opposite arcs the
// lighter counts. It is collective.
func (x *Exchange) WeightedBoth(arena *mem.Arena) *csr.Adjacency {
	if !x.Directed || !x.Out.Weighted() {
		return x.Both
	}
	both := &csr.Adjacency{Offsets: x.Both.Offsets, Targets: x.Both.Targets, Wide: mem.In[float64](arena, len(x.Both.Targets))}
	lower := func(u, v uint32, weight float64) {
		arc, _ := both.Find(u, v)
		both.Wide[arc] = min(both.Wide[arc], weight)
	}
	par.Fill(x.Team(), both.Wide, math.Inf(1))
	x.ForOwned(x.Out, func(_ int, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			for i, v := range x.Out.Row(u) {
				lower(u, v, x.Out.Weight(x.Out.Offsets[u]+uint64(i)))
			}
		}
	})
	x.ForOwned(x.Out, func(_ int, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			for i, v := range x.OwnedPart(x.Out.Row(u)) {
				lower(v, u, x.Out.Weight(x.Out.Offsets[u]+uint64(i)))
			}
		}
	})
	x.sendCrossingArcs(func(from, to uint32, weight float64) { lower(to, from, weight) })
	return both
}

// sendCrossingArcs shows the arcs that lead to mirrors to their owners, in bounded rounds and in local ids.
func (x *Exchange) sendCrossingArcs(take func(from, to uint32, weight float64)) {
	type arc struct {
		from, to uint32
		weight   float64
	}
	for u := uint32(0); !x.alone() && comm.Any(x.Comm(), u < x.Owned); {
		lists := make([][]arc, x.Comm().Size())
		for words := 0; u < x.Owned && words < fetchWords; u++ {
			row := x.Out.Row(u)
			for i := len(x.OwnedPart(row)); i < len(row); i, words = i+1, words+mem.SizeOf[arc]()/4 {
				list := &lists[x.Slots().Owner(x.SlotOf(row[i]))]
				*list = append(*list, arc{x.SlotOf(u), x.SlotOf(row[i]), x.Out.Weight(x.Out.Offsets[u] + uint64(i))})
			}
		}
		for _, a := range Send(x, comm.Pack(lists)).Data {
			from, _ := x.AtSlot(a.from)
			to, _ := x.AtSlot(a.to)
			take(from, to, a.weight)
		}
	}
}

// sumWeightedRows is [simd.SumRows] with a factor for each arc. Two sums hide the time of an addition.
func sumWeightedRows[W float32 | float64](sums, values []float64, targets []uint32, weights []W, starts, ends []uint64) {
	for v := range sums {
		row := targets[starts[v]:ends[v]]
		factors := weights[starts[v]:][:len(row)]
		var even, odd float64
		for i := 1; i < len(row); i += 2 {
			even, odd = even+values[row[i-1]]*float64(factors[i-1]), odd+values[row[i]]*float64(factors[i])
		}
		if last := len(row) - 1; last%2 == 0 {
			even += values[row[last]] * float64(factors[last])
		}
		sums[v] = even + odd
	}
}
