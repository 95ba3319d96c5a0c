package fragment

import (
	"graphmeter/comm"
	"graphmeter/internal/files/gmg"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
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
	f.orderByTier(f.tiersOf(arcs, known.Len(), ownStart), ownLocals)
	f.setIndex(ownLocals, indexes)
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
	mem.Free(ownLocals)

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

// setIndex takes the local ids of this rank's keys, and their indexes unless the keys are those.
func (f *Fragment) setIndex(locals, indexes []uint32) {
	first := f.slots.Start(f.comm.Rank())
	f.Index = mem.OnHeap[uint32](int(f.Owned))
	f.team.For(len(locals), 8*par.Grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			if f.Index[locals[i]] = first + uint32(i); indexes != nil {
				f.Index[locals[i]] = indexes[i]
			}
		}
	})
}

// tiersOf returns the tiers of the owned vertices, by their degrees as listed.
func (f *Fragment) tiersOf(arcs csr.List, known int, ownStart uint32) []uint8 {
	degrees := arcs.CountEnds(f.team, known, 0)
	defer mem.Free(degrees)
	tiers := make([]uint8, f.Owned)
	f.team.For(len(tiers), par.Grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			tiers[i] = gmg.Tier(degrees[ownStart+uint32(i)])
		}
	})
	return tiers
}

func (f *Fragment) knownKeys(arcs csr.List) bitset.Ranked {
	known := bitset.New(int(f.Vertices) + 1)
	known.AddRange(f.slots.Start(f.comm.Rank()), f.slots.Start(f.comm.Rank()+1))
	if f.comm.Size() > 1 {
		arcs.MarkEnds(f.team, known)
	}
	return bitset.NewRanked(known)
}
