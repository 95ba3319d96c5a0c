package kernels

import (
	"sync/atomic"

	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// componentsByIndex is [components] for a sparse graph on one rank, where passes over the vertices cost more
// than the edges. Its forest is one of indexes, so a root is its tree's label. And where ids follow the
// graph's shape at all, the smallest neighbour of each vertex alone joins nearly everything.
func componentsByIndex(f *fragment.Fragment) []uint32 {
	team, index, labels := f.Team(), f.Index, mem.OnHeap[uint32](f.Local())
	roots := forest(mem.Make[uint32](f.Local()))
	defer mem.Free(roots)
	scratch := par.NewPrivate[mem.Buffer](team)
	f.ForOwned(f.Both, func(worker int, lo, hi uint32) {
		const rowsAtOnce = 512 // whose neighbours stay in the first cache
		for ; lo < hi; lo += rowsAtOnce {
			end := min(hi, lo+rowsAtOnce)
			targets := f.Both.Targets[f.Both.Offsets[lo]:f.Both.Offsets[end]]
			around := mem.Borrow[uint32](scratch.Of(worker), len(targets))
			simd.Gather(around, index, targets)
			roots.hangOnSmallest(index[lo:end], f.Both.Offsets[lo:end+1], around)
		}
	})
	roots.flattenRanges(team)
	giant, isMost := roots.commonest()
	var hasJoined atomic.Bool
	csr.ForRows(team, f.Both, 0, f.Owned, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			if labels[v] = roots.parent(roots.parent(index[v])); labels[v] != giant {
				labels[v] = roots.root(index[v])
			}
			if labels[v] == giant && isMost {
				continue
			}
			for _, w := range f.Both.Row(v) {
				if (isMost || w < v) && roots.parent(index[w]) != labels[v] {
					if roots.join(index[v], index[w]); !hasJoined.Load() {
						hasJoined.Store(true)
					}
				}
			}
		}
	})
	if hasJoined.Load() {
		roots.flatten(team)
		par.Pick(team, labels, roots, index)
	}
	return labels
}

// hangOnSmallest gives their parents to some vertices, whose neighbours follow each other in around.
func (f forest) hangOnSmallest(vertices []uint32, offsets []uint64, around []uint32) {
	first, ends, at := offsets[0], offsets[1:][:len(vertices)], uint64(0)
	for i, v := range vertices {
		least := v
		end := ends[i] - first
		for _, w := range around[at:end] {
			least = min(least, w)
		}
		f[v], at = least, end
	}
}

// flattenRanges leaves each parent a root, or a vertex of an earlier thread's range. No thread reads what another writes.
func (f forest) flattenRanges(team *par.Team) {
	team.For(len(f), max(par.Grain, len(f)/team.Size()+1), func(_, lo, hi int) {
		own := f[lo:hi]
		for i, parent := range own {
			if at := int(parent) - lo; at >= 0 {
				own[i] = own[at]
			}
		}
	})
}
