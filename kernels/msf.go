package kernels

import (
	"math"
	"sync/atomic"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/spmd"
)

// An Edge of a forest leads from the smaller id to the greater.
type Edge struct {
	From, To spmd.ID
	Weight   float64
}

// before orders all edges, so that there is one minimum forest.
func (e Edge) before(other Edge) bool {
	return e.Weight < other.Weight || (e.Weight == other.Weight && uint64(e.From)<<32|uint64(e.To) < uint64(other.From)<<32|uint64(other.To))
}

// spanningForest returns the minimum spanning forest, by Borůvka's method (1926): in each round every
// tree takes the lightest edge that leaves it.
//
// The edges stay in their rows. A vertex remembers its lightest way out, and reads its row again only when that
// has been swallowed by its tree, and was light enough that the next one might matter.
func spanningForest(x *engine.Exchange, _ Params) (Result, error) {
	if err := checkWeights(x.Fragment, "msf needs finite weights", -mostWeight, mostWeight); err != nil {
		return Result{}, err
	}
	var arena mem.Arena
	defer arena.Free()
	w := newWoods(x, &arena)
	for grafts := w.lightestExits(); comm.Any(x.Comm(), len(grafts) > 0); grafts = w.lightestExits() {
		w.join(grafts)
		w.relabel()
	}
	total := 0.0
	for _, edge := range w.edges {
		total += edge.Weight
	}
	return Result{Edges: w.edges, Count: comm.Sum(x.Comm(), uint64(len(w.edges))), TotalWeight: comm.Sum(x.Comm(), total)}, nil
}

// woods is one rank's part of the growing trees. A tree's label is the slot of its root.
type woods struct {
	x      *engine.Exchange
	rows   *csr.Adjacency
	first  uint32   // slot
	labels []uint32 // by local id
	// The rest is by owned vertex. Its head stands for its tree on this rank, and is the root where that is owned.
	exits         []exit
	heads, living []uint32
	best          []uint32 // by head: the vertex with the lightest exit
	parents       []uint32 // of roots, as labels
	edges         []Edge
}

// An exit is the lightest edge by which a vertex could leave its tree when it last looked. Without one, to is [Unreached].
type exit struct {
	Edge
	to uint32
}

func newWoods(x *engine.Exchange, arena *mem.Arena) *woods {
	owned := int(x.Owned)
	w := &woods{
		x: x, rows: x.WeightedBoth(arena), first: x.Slots().Start(x.Comm().Rank()), labels: mem.In[uint32](arena, x.Local()),
		exits: mem.In[exit](arena, owned), heads: mem.In[uint32](arena, owned), living: mem.In[uint32](arena, owned),
		best: mem.In[uint32](arena, owned), parents: mem.In[uint32](arena, owned), edges: mem.OnHeap[Edge](owned)[:0],
	}
	copy(w.labels[owned:], x.Mirrors.Data)
	x.Team().For(owned, par.Grain, func(_, lo, hi int) {
		for v := uint32(lo); v < uint32(hi); v++ {
			w.labels[v], w.parents[v], w.heads[v], w.living[v] = w.first+v, w.first+v, v, v
			w.exits[v], w.best[v] = exit{Edge{Weight: math.Inf(-1)}, v}, Unreached
		}
	})
	return w
}

// lightestExits returns a graft for each tree that has an exit on this rank.
func (w *woods) lightestExits() []graft {
	w.x.Team().For(int(w.x.Owned), engine.GrainFor(int(w.x.Owned), len(w.rows.Targets))*4, func(_, lo, hi int) {
		arcs := 0
		for v := uint32(lo); v < uint32(hi); v++ {
			arcs += w.offer(v)
		}
		w.x.Did(arcs, hi-lo)
	})
	grafts := make([]graft, 0, len(w.living))
	for _, head := range w.living {
		if v := w.best[head]; v != Unreached {
			grafts, w.best[head] = append(grafts, graft{w.exits[v].Edge, w.labels[head], w.labels[w.exits[v].to]}), Unreached
		}
	}
	return grafts
}

// offer enters a vertex's exit for its tree, and returns how many arcs it has read.
func (w *woods) offer(v uint32) (arcs int) {
	own, best := &w.exits[v], &w.best[w.heads[v]]
	for own.to != Unreached {
		rival := atomic.LoadUint32(best)
		switch {
		case rival != Unreached && w.exits[rival].before(own.Edge):
			return arcs
		case w.labels[own.to] == w.labels[v]:
			*own, arcs = w.findExit(v), w.rows.Degree(v)
		case atomic.CompareAndSwapUint32(best, rival, v):
			return arcs
		}
	}
	return arcs
}

func (w *woods) findExit(v uint32) exit {
	rows, labels, index := w.rows, w.labels, w.x.Index
	lightest, to, own := math.Inf(1), uint32(Unreached), labels[v]
	start := rows.Offsets[v]
	for i, u := range rows.Row(v) {
		// Among one vertex's edges of a weight, the order is that of the other ends.
		if weight := rows.Weight(start + uint64(i)); weight <= lightest && labels[u] != own && (weight < lightest || index[u] < index[to]) {
			lightest, to = weight, u
		}
	}
	if to == Unreached {
		return exit{to: to}
	}
	return exit{Edge{spmd.ID(min(index[v], index[to])), spmd.ID(max(index[v], index[to])), lightest}, to}
}
