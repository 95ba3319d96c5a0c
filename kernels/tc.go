package kernels

import (
	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// triangles counts the triangles, ignoring direction.
//
// A root marks its seniors and probes their lists for marks. Unlike a merge of
// sorted lists, a probe has no branch to mispredict (Latapy, 2008).
func triangles(x *engine.Exchange, _ Params) (Result, error) {
	if x.IsSparseAndWhole(x.Both) {
		return Result{Count: trianglesInPlace(x.Fragment)}, nil
	}
	var arena mem.Arena
	defer arena.Free()
	graph := orient(x, &arena, x.Both)
	marks, counts := newMarks(x.Fragment), par.NewPrivate[uint64](x.Team())
	graph.eachRoot(func(worker int, lo, hi uint32) {
		marked, count := marks[worker], 0
		for u := lo; u < hi; u++ {
			seniors := graph.seniors(u)
			if graph.prefetchAfter(u, hi); len(seniors) <= 2 { // not worth marking
				if len(seniors) == 2 && graph.joined(seniors[0], seniors[1]) {
					count++
				}
				continue
			}
			marked.AddAll(seniors)
			for _, v := range seniors {
				count += simd.CountMembers(marked, graph.seniors(v))
			}
			marked.RemoveAll(seniors)
		}
		*counts.Of(worker) += uint64(count)
	})
	return Result{Count: comm.Sum(x.Comm(), par.Total(counts, func(count *uint64) uint64 { return *count }))}, nil
}

// newMarks returns an empty set of local ids for each worker.
func newMarks(f *fragment.Fragment) []bitset.Set {
	marks := make([]bitset.Set, f.Team().Size())
	for worker := range marks {
		marks[worker] = bitset.New(f.Local())
	}
	return marks
}
