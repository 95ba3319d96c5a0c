package kernels

import (
	"math"
	"slices"
	"sync/atomic"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// components labels each vertex with the smallest index in its weakly connected
// component.
//
// Each rank first joins its own vertices by Afforest (Sutton, Ben-Nun and Barak,
// 2018): two edges of each vertex reveal the giant component, whose other edges
// need no look. The ranks then merge their pieces; see mergePieces.
func components(x *engine.Exchange, p Params) (Result, error) {
	if x.Cut {
		return componentsOnCut(x), nil
	}
	if p.Method == "sv" {
		return shiloachVishkin(x), nil
	}
	if x.IsSparseAndWhole(x.Both) {
		return Result{Integers: componentsByIndex(x.Fragment)}, nil
	}
	var arena mem.Arena
	defer arena.Free()
	roots := forest(mem.In[uint32](&arena, int(x.Owned)))
	roots.joinFirstEdges(x.Fragment, mem.In[uint32](&arena, int(x.Owned)))
	giant, isMost := roots.commonest()
	if !isMost {
		x.Did(int(x.Both.Offsets[x.Owned]), 0)
	}
	csr.ForRows(x.Team(), x.Both, 0, x.Owned, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			if ahead := v + csr.Lookahead; !isMost && ahead < hi {
				simd.Prefetch(x.Both.Row(ahead))
			}
			if !isMost { // then half of every row is less work than all of most rows
				roots.joinAll(v, x.Both.Row(v), v)
			} else if roots.parent(v) != giant {
				roots.joinAll(v, x.Both.Row(v), x.Owned)
			}
		}
	})
	roots.flatten(x.Team())
	labels := roots.labels(x.Fragment)
	if x.Comm().Size() > 1 {
		mergePieces(x, labels, roots, findBridges(x, labels, roots))
	}
	return Result{Integers: labels[:x.Owned]}, nil
}

// componentsOnCut joins mirrors too, along all arcs. What ties the ranks' pieces together is then the
// vertices that they share.
func componentsOnCut(x *engine.Exchange) Result {
	var arena mem.Arena
	defer arena.Free()
	roots := forest(mem.In[uint32](&arena, x.Local()))
	for v := range roots {
		roots[v] = uint32(v)
	}
	x.Did(len(x.Out.Targets), 0)
	csr.ForRows(x.Team(), x.Out, 0, x.Held(), func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			roots.joinAll(v, x.Out.Row(v), x.Held())
		}
	})
	roots.flatten(x.Team())
	labels := roots.labels(x.Fragment)
	owners := slices.Clone(labels)
	engine.Publish(x, owners)
	var search bridgeSearch
	for v := x.Owned; v < x.Held(); v++ {
		if labels[v] != owners[v] {
			search.add(newBridge(labels[v], owners[v]))
		}
	}
	mergePieces(x, labels, roots[:x.Owned], search.found)
	return Result{Integers: labels[:x.Owned]}
}

// A forest gives each owned vertex a parent no greater than itself. Threads
// share it.
type forest []uint32

func (f forest) parent(v uint32) uint32 { return atomic.LoadUint32(&f[v]) }

// joinFirstEdges starts the forest from two edges of each vertex. The first
// needs no search for roots, and both come from one visit to the row.
func (f forest) joinFirstEdges(g *fragment.Fragment, second []uint32) {
	g.Team().For(len(f), par.Grain, func(_, lo, hi int) {
		for v := uint32(lo); v < uint32(hi); v++ {
			f[v], second[v] = v, v
			if row := g.Both.Row(v); len(row) > 0 {
				f[v], second[v] = min(v, row[0]), row[min(1, len(row)-1)]
			}
		}
	})
	f.flatten(g.Team())
	g.Team().For(len(f), par.Grain, func(_, lo, hi int) {
		for v := uint32(lo); v < uint32(hi); v++ {
			if w := second[v]; w < g.Owned {
				f.join(v, w)
			}
		}
	})
	f.flatten(g.Team())
}

// joinAll joins v with its neighbours below bound.
func (f forest) joinAll(v uint32, row []uint32, bound uint32) {
	parent := f.parent(v)
	for _, w := range row {
		if w >= bound {
			return
		}
		if f.parent(w) != parent {
			f.join(v, w)
		}
	}
}

// join hangs the greater of two roots under the other.
func (f forest) join(a, b uint32) {
	for {
		if a, b = f.root(a), f.root(b); a == b {
			return
		}
		if high := max(a, b); atomic.CompareAndSwapUint32(&f[high], high, min(a, b)) {
			return
		}
	}
}

// root halves a path as it climbs, once the path is long enough to repay a write.
func (f forest) root(v uint32) uint32 {
	for v = f.parent(v); ; {
		parent := f.parent(v)
		if parent == v {
			return v
		}
		grandparent := f.parent(parent)
		if grandparent != parent {
			atomic.CompareAndSwapUint32(&f[v], parent, grandparent)
		}
		v = grandparent
	}
}

// flatten makes every parent a root.
func (f forest) flatten(team *par.Team) {
	team.For(len(f), par.Grain, func(_, lo, hi int) {
		for v := uint32(lo); v < uint32(hi); v++ {
			root := f.parent(f.parent(v)) // mostly, since earlier vertices are done
			if f.parent(root) != root {
				root = f.root(v)
			}
			par.StoreRelaxed(&f[v], root)
		}
	})
}

// commonest returns the commonest root in a sample of the forest, and whether
// it has most of the sample.
func (f forest) commonest() (root uint32, isMost bool) {
	const samples = 512
	counts, taken := map[uint32]int{}, 0
	for v := 0; v < len(f); v += len(f)/samples + 1 {
		taken++
		own := f.root(uint32(v))
		if counts[own]++; counts[own] > counts[root] {
			root = own
		}
	}
	return root, 2*counts[root] > taken
}

// labels gives each vertex of a flat forest the smallest index in its tree. The
// result has room for mirrors.
func (f forest) labels(g *fragment.Fragment) []uint32 {
	labels := mem.OnHeap[uint32](g.Local())
	par.Fill(g.Team(), labels[:len(f)], math.MaxUint32)
	g.Team().For(len(f), par.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			lowerLabel(&labels[f[v]], g.Index[v])
		}
	})
	f.spread(g.Team(), labels)
	return labels
}

// lowerLabel sets a label that threads share to another if that is less, and reports whether it did.
func lowerLabel(place *uint32, label uint32) bool {
	for old := atomic.LoadUint32(place); label < old; old = atomic.LoadUint32(place) {
		if atomic.CompareAndSwapUint32(place, old, label) {
			return true
		}
	}
	return false
}

// spread copies each root's label to its tree.
func (f forest) spread(team *par.Team, labels []uint32) {
	team.For(len(f), par.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			if root := f[v]; root != uint32(v) {
				labels[v] = labels[root]
			}
		}
	})
}
