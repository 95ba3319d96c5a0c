package fragment

import (
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/network/shard"
)

// chooseMasters gives each owned vertex one of the parts that hold its edges, as if at
// random, so that the parts share the masters' work.
func (f *Fragment) chooseMasters(plan Plan) []uint32 {
	const partBits = 20
	lots := slices.Repeat([]uint64{math.MaxUint64}, f.Local())
	for i, e := range plan.Graph.EdgeList() {
		for _, v := range [2]uint32{e.From, e.To} {
			part := uint64(plan.Edges[i])
			lots[v] = min(lots[v], seeded.Hash(uint64(f.Index[v])<<partBits|part)<<partBits|part)
		}
	}
	reduceUncounted(f, lots, func(a, b uint64) uint64 { return min(a, b) })
	masters := make([]uint32, f.Owned)
	for v := range masters {
		if masters[v] = uint32(lots[v] % (1 << partBits)); lots[v] == math.MaxUint64 {
			masters[v] = f.Index[v] % uint32(plan.Parts)
		}
	}
	return masters
}

// cut rebuilds the fragment from the edges of one part, and the vertices that it is to own.
func (f *Fragment) cut(plan Plan, owners []uint32, idle uint32) {
	c, list := f.comm, plan.Graph.EdgeList()
	keys, bounds, indexes := f.renumber(owners)
	weighted, perRank := f.Out.Weighted(), shard.Even(c.Size(), c.Size())
	var held csr.List
	roundArcs := f.roundArcs()
	for round := range comm.Max(c, (len(list)+roundArcs-1)/roundArcs) {
		var arcs []csr.Arc
		var ranks []uint32
		var weights []float64
		for i := round * roundArcs; i < min(len(list), (round+1)*roundArcs); i++ {
			e := list[i]
			arcs, ranks = append(arcs, csr.Arc{From: keys[e.From], To: keys[e.To]}), append(ranks, plan.Edges[i]+idle)
			if weighted {
				arc, _ := f.Out.Find(e.From, e.To)
				weights = append(weights, f.Out.Weight(arc))
			}
		}
		routing := shard.Route(&perRank, ranks)
		if weighted {
			weights = comm.Shuffle(c, shard.Address(routing, weights)).Data
		}
		held.Append(comm.Shuffle(c, shard.Address(routing, arcs)).Data, weights)
	}
	f.Free()
	f.Cut = true
	f.build(held, bounds, indexes, f.weighingOf(held))
}

func (f *Fragment) sumDegrees() {
	f.degrees = make([]uint32, f.Local())
	for v := range f.degrees {
		f.degrees[v] = uint32(f.Out.Degree(uint32(v)))
	}
	reduceUncounted(f, f.degrees, func(a, b uint32) uint32 { return a + b })
	f.degrees = slices.Clone(f.degrees[:f.Owned])
}

// OutDegree returns how many edges leave an owned vertex, on all ranks.
func (f *Fragment) OutDegree(v uint32) int {
	if f.degrees != nil {
		return int(f.degrees[v])
	}
	return f.Out.Degree(v)
}

// A Side is the first rows of an adjacency. Over all ranks, these have each arc once.
type Side struct {
	*csr.Adjacency
	Held uint32
}

// OutSide has the arcs by source, with their weights.
func (f *Fragment) OutSide() Side { return Side{f.Out, f.Held()} }

// InSide has the arcs by target, with their weights, until free is called. It needs [InEdges]
// and [MirrorRows].
func (f *Fragment) InSide() (side Side, free func()) {
	if f.Cut || !f.Directed || !f.Out.Weighted() {
		return Side{f.In, f.Held()}, func() {}
	}
	// Only the rank of an arc's source is sure to have its weight.
	a := csr.TransposeRows(f.team, f.Out, f.Owned, f.Out.Rows())
	return Side{a, uint32(f.Local())}, a.Free
}
