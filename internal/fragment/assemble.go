package fragment

import (
	"graphmeter/comm"
	"graphmeter/internal/files/gmg"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/shard"
)

// assemble builds the fragment from arcs, which may be on any rank, and frees
// them. Their ends are keys, of which each rank owns one range. indexes holds
// the index of each key that this rank owns, or is nil if keys are indexes.
func (f *Fragment) assemble(arcs csr.List, owners shard.Bounds, indexes []uint32, weighing csr.Weighing) {
	f.build(f.route(arcs, &owners, weighing != csr.Unweighted), owners, indexes, weighing)
	if f.Edges = comm.Sum(f.comm, int64(f.Out.Offsets[f.Held()])); !f.Directed {
		f.Edges /= 2
	}
}

// weighingOf keeps the weights if any rank has some. It is collective.
func (f *Fragment) weighingOf(arcs csr.List) csr.Weighing {
	if comm.Any(f.comm, arcs.Weighted()) {
		return csr.Lightest
	}
	return csr.Unweighted
}

// build is assemble for arcs that are on the rank that keeps them.
func (f *Fragment) build(arcs csr.List, owners shard.Bounds, indexes []uint32, weighing csr.Weighing) {
	first := owners.Start(f.comm.Rank())
	f.slots, f.Owned = owners, uint32(owners.Size(f.comm.Rank()))

	// known ranks the keys that this rank has met. Its own are one run in it.
	known := f.knownKeys(arcs)
	ownStart := known.Rank(first)
	f.Did(arcs.Len(), known.Len())
	if f.comm.Size() > 1 {
		arcs.ToRanks(f.team, &known)
	}
	ownLocals := mem.Make[uint32](int(f.Owned))
	defer mem.Free(ownLocals)
	f.orderByTier(f.tiersOf(arcs, known.Len(), ownStart), ownLocals)
	f.Index = make([]uint32, f.Owned)
	for i, v := range ownLocals {
		if f.Index[v] = first + uint32(i); indexes != nil {
			f.Index[v] = indexes[i]
		}
	}
	if f.comm.Size() == 1 {
		f.linkMirrors(nil, nil)
		arcs.Replace(f.team, ownLocals)
	} else {
		localOf := known.AppendTo(mem.Make[uint32](known.Len())[:0], 0)
		foreign := localOf[:int(ownStart)+copy(localOf[ownStart:], localOf[ownStart+f.Owned:])]
		f.linkMirrors(foreign, ownLocals)
		copy(localOf[ownStart+f.Owned:], foreign[ownStart:])
		copy(localOf[ownStart:], ownLocals)
		arcs.Replace(f.team, localOf)
		mem.Free(localOf)
	}

	// A directed graph keeps the rows of mirrors until Derive has made In of them.
	rows := known.Len()
	if !f.Cut && !f.Directed {
		rows = int(f.Owned)
	}
	f.Out = csr.Build(f.team, arcs, rows, known.Len(), !f.Directed && !f.board.isLaid(), weighing)
	if f.describeMirrors(); f.Cut {
		f.sumDegrees()
	}
}

// tiersOf returns the tiers of the owned vertices, by their degrees as listed.
func (f *Fragment) tiersOf(arcs csr.List, known int, ownStart uint32) []uint8 {
	degrees := arcs.CountEnds(f.team, known, 0)
	defer mem.Free(degrees)
	tiers := make([]uint8, f.Owned)
	for i := range tiers {
		tiers[i] = gmg.Tier(degrees[ownStart+uint32(i)])
	}
	return tiers
}

func (f *Fragment) knownKeys(arcs csr.List) bitset.Ranked {
	known := bitset.New(int(f.Vertices) + 1)
	for v := range f.Owned {
		known.Add(f.SlotOf(v))
	}
	if f.comm.Size() > 1 {
		arcs.MarkEnds(f.team, known)
	}
	return bitset.NewRanked(known)
}
