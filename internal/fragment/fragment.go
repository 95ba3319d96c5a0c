// Package fragment builds one rank's share of a graph.
//
// A vertex has three numbers besides the user's id:
//
//   - its index, the position of its id among all ids;
//   - its local id on each rank that knows it: owned vertices first, then
//     mirrors, which stand for other ranks' vertices, grouped by owner;
//   - its slot, the owner's local id after all vertices of lower ranks.
//
// Owned vertices are numbered from high degree to low, so the values that most
// edges read lie together in cache.
package fragment

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/network/wire"
)

// A Summary describes a whole graph.
type Summary struct {
	Vertices, Edges int64
	Directed        bool
	// Loops and Merged count the listed edges that were dropped as self-loops,
	// and as repeats of another edge.
	Loops, Merged int64
	// Users is how many vertices come before the items, in a [Bipartite] graph.
	Users uint32
}

// A Fragment is the rows of this rank's vertices. Mirrors have rows only if [Needs] asked for them, and
// those list owned vertices only.
//
// If it is Cut, it has some of the arcs of any vertex instead, and a row for each local id. Either way
// the [Fragment.Held] rows of all ranks have each arc once, and an undirected edge is two arcs.
type Fragment struct {
	Summary
	// Owned is the number of this rank's vertices, which may be 0.
	Owned uint32
	// Index holds the index of each local id.
	Index []uint32
	// Out has the edges by source. In has them by destination, and Both without
	// direction; a directed graph has those two only if [Needs] asked for them.
	// The owned rows of Out have weights, on all ranks or on none.
	Out, In, Both *csr.Adjacency
	Cut           bool
	Border

	loaded     Needs
	degrees    []uint32 // if Cut: the edges that leave each owned vertex, on all ranks
	comm       *comm.Comm
	team       *par.Team
	slots      shard.Bounds
	tiers      []uint8 // by local id
	tierStarts tierStarts
	board      checkerboard
	directory  *ids.Directory
	profile    shard.Profile
}

// Has reports whether those parts of the graph were loaded.
func (f *Fragment) Has(needs Needs) bool { return needs&^f.loaded == 0 }

// Comm returns the job that the fragment is part of.
func (f *Fragment) Comm() *comm.Comm { return f.comm }

// Team returns this rank's threads.
func (f *Fragment) Team() *par.Team { return f.team }

// Directory returns the way from indexes to the user's ids.
func (f *Fragment) Directory() *ids.Directory { return f.directory }

// Slots returns the slots of each rank.
func (f *Fragment) Slots() *shard.Bounds { return &f.slots }

// Local returns the number of local ids: owned vertices and mirrors.
func (f *Fragment) Local() int { return len(f.Index) }

// Held returns how many rows hold this rank's share of the arcs.
func (f *Fragment) Held() uint32 {
	if f.Cut {
		return uint32(f.Local())
	}
	return f.Owned
}

// SlotOf returns the slot of a local id.
func (f *Fragment) SlotOf(v uint32) uint32 {
	if v < f.Owned {
		return f.slots.Start(f.comm.Rank()) + v
	}
	return f.Mirrors.Data[v-f.Owned]
}

// AtSlot returns the local id for a slot, if this rank has one.
func (f *Fragment) AtSlot(slot uint32) (v uint32, known bool) {
	if v := slot - f.slots.Start(f.comm.Rank()); v < f.Owned {
		return v, true
	}
	return f.Owned + f.set.Rank(slot), f.set.Has(slot)
}

// Seniority places a local id in an order on which all ranks agree: low for a
// high degree. Among the vertices of one owner it ascends with the local id.
// Within a tier the owners take turns, so that none gets all the juniors.
func (f *Fragment) Seniority(v uint32) uint64 {
	slot, tier := f.SlotOf(v), f.tiers[v]
	owner := f.slots.Owner(slot)
	turn := slot - f.slots.Start(owner) - f.tierStarts.of(owner, int(tier))
	return uint64(tier)<<56 | uint64(turn)<<24 | uint64(owner)
}

// OwnedPart returns the owned vertices of a row, which come first.
func (f *Fragment) OwnedPart(row []uint32) []uint32 {
	if int(f.Owned) == len(f.Index) {
		return row
	}
	return row[:csr.Below(row, f.Owned)]
}

// ForOwned calls body in parallel on ranges of the owned vertices that have
// about equal numbers of arcs in a.
func (f *Fragment) ForOwned(a *csr.Adjacency, body func(worker int, lo, hi uint32)) {
	f.Did(int(a.Offsets[f.Owned]), int(f.Owned))
	csr.ForRows(f.team, a, 0, f.Owned, body)
}

// Did counts work for the forecasts, which price it at the rates that the same algorithm has shown on other
// graphs. So it need only grow as the time does.
func (f *Fragment) Did(arcs, rows int) { (*wire.End)(f.comm).Did(arcs, rows) }

// Undirected returns a view that ignores direction and, if there was any, weights.
// It needs [BothWays], and must not be freed.
func (f *Fragment) Undirected() *Fragment {
	view := *f
	view.Out, view.In, view.Directed, view.loaded = f.Both, f.Both, false, f.loaded|InEdges
	view.Edges = comm.Sum(f.comm, int64(f.Both.Offsets[f.Owned])) / 2
	return &view
}

// Bytes returns the memory of the adjacencies.
func (f *Fragment) Bytes() (bytes int64) {
	for _, a := range slices.Compact([]*csr.Adjacency{f.Out, f.In, f.Both}) {
		if a != nil {
			bytes += int64(8*len(a.Offsets) + 4*len(a.Targets) + 4*len(a.Narrow) + 8*len(a.Wide))
		}
	}
	return bytes
}

// Free releases the adjacencies, which the collector does not manage.
func (f *Fragment) Free() {
	for _, a := range []*csr.Adjacency{f.Out, f.In, f.Both} {
		if a != nil {
			a.Free()
		}
	}
	f.Out, f.In, f.Both = nil, nil, nil
}

// ToLocal replaces slots by local ids in place, and drops those that have none.
func (f *Fragment) ToLocal(slots []uint32) []uint32 {
	locals := slots[:0]
	for _, slot := range slots {
		if v, known := f.AtSlot(slot); known {
			locals = append(locals, v)
		}
	}
	return locals
}
