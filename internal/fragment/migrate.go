package fragment

import (
	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/network/shard"
)

// migrate rebuilds the fragment so that each owned vertex moves to that rank, and the arcs with it or
// to a checkerboard.
func (f *Fragment) migrate(owners []uint32, toCheckerboard bool, idle int) {
	keys, bounds, indexes := f.renumber(owners)
	arcs := f.listArcs(keys)
	if f.Free(); toCheckerboard {
		f.layCheckerboard(idle)
	}
	f.assemble(arcs, bounds, indexes, f.weighingOf(arcs))
}

// renumber gives each local id a key in the range of its next owner, and returns the index
// of each key in this rank's range. Keys count by next owner, then by present one.
func (f *Fragment) renumber(owners []uint32) (keys []uint32, bounds shard.Bounds, ownIndexes []uint32) {
	perRank := shard.Even(f.comm.Size(), f.comm.Size())
	routing := shard.Route(&perRank, owners)
	indexes := comm.Shuffle(f.comm, shard.Address(routing, f.Index[:f.Owned]))
	bounds = shard.BySize(comm.AllGather(f.comm, len(indexes.Data)))
	firstKeys := comm.Parcels[uint32]{Data: make([]uint32, f.comm.Size()), Offsets: make([]int, f.comm.Size()+1)}
	for rank := range f.comm.Size() {
		firstKeys.Data[rank], firstKeys.Offsets[rank+1] = bounds.Start(f.comm.Rank())+uint32(indexes.Offsets[rank]), rank+1
	}
	nextKeys := comm.Shuffle(f.comm, firstKeys).Data
	keys = make([]uint32, f.Local())
	for v, owner := range owners {
		keys[v] = nextKeys[owner]
		nextKeys[owner]++
	}
	shareUncounted(f, keys)
	return keys, bounds, indexes.Data
}

// listArcs returns this rank's share of the edges, between those keys.
func (f *Fragment) listArcs(keys []uint32) (list csr.List) {
	var arcs []csr.Arc
	var weights []float64
	for v := range f.Owned {
		arcs, weights = arcs[:0], weights[:0]
		for i, w := range f.Out.Row(v) {
			if !f.Directed && keys[v] > keys[w] {
				continue
			}
			if arcs = append(arcs, csr.Arc{From: keys[v], To: keys[w]}); f.Out.Weighted() {
				weights = append(weights, f.Out.Weight(f.Out.Offsets[v]+uint64(i)))
			}
		}
		list.Append(arcs, weights)
	}
	return list
}
