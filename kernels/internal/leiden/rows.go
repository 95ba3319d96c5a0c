package leiden

import (
	"math"
	"slices"

	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/simd"
)

// rows are lists of arcs. Neither the rows nor their arcs are in any order.
type rows struct {
	starts, ends []uint64
	targets      []uint32
	// A weight takes width words: none if all are 1, else those of a float32 or a float64.
	weights []uint32
	width   uint64
	// scale, if not 0, is the factor after which weights are rounded.
	scale float64
	// arena has the memory, unless that is borrowed.
	arena *mem.Arena
}

const narrow, wide = 1, 2

func rowsOf(a *csr.Adjacency, n uint32) rows {
	r := rows{starts: a.Offsets[:n], ends: a.Offsets[1 : n+1], targets: a.Targets}
	if a.Narrow != nil {
		r.weights, r.width = mem.Cast[uint32](a.Narrow), narrow
	} else if a.Wide != nil {
		r.weights, r.width = mem.Cast[uint32](a.Wide), wide
	}
	return r
}

// newRows has room for that many arcs, which takes memory only as it fills.
func newRows(n int, arcs int64, width uint64) rows {
	arena := new(mem.Arena)
	return rows{
		starts: mem.In[uint64](arena, n), ends: mem.In[uint64](arena, n), targets: mem.In[uint32](arena, int(arcs)),
		weights: mem.Cast[uint32](mem.In[uint64](arena, int(arcs*int64(width)+1)/2)), width: width, arena: arena,
	}
}

func (r *rows) free() {
	if r.arena != nil {
		r.arena.Free()
	}
}

func (r *rows) row(v uint32) []uint32 { return r.targets[r.starts[v]:r.ends[v]] }

func (r *rows) weightWords(v uint32) []uint32 {
	return r.weights[r.width*r.starts[v] : r.width*r.ends[v]]
}

func (r *rows) isEmpty(v uint32) bool { return r.starts[v] == r.ends[v] }

func (r *rows) arcs() (arcs int64) {
	for v, start := range r.starts {
		arcs += int64(r.ends[v] - start)
	}
	return arcs
}

// prefetchAfter is [csr.Adjacency.PrefetchAfter].
func (r *rows) prefetchAfter(vertices []uint32, i int) {
	const ahead = 2 // a row here is much work
	if i+ahead < len(vertices) {
		v := vertices[i+ahead]
		if simd.Prefetch(r.row(v)); r.width > 0 {
			simd.Prefetch(r.weightWords(v))
		}
	}
}

// weightsOf returns the weights of a row, in a scratch list unless they can stay where they are.
func (r *rows) weightsOf(v uint32, scratch *[]float64) []float64 {
	n := int(r.ends[v] - r.starts[v])
	if r.width == wide && r.scale == 0 {
		return mem.Cast[float64](r.weightWords(v))
	}
	*scratch = slices.Grow((*scratch)[:0], n)
	weights := (*scratch)[:n]
	switch r.width {
	case narrow:
		for i, weight := range mem.Cast[float32](r.weightWords(v)) {
			weights[i] = float64(weight)
		}
	case wide:
		copy(weights, mem.Cast[float64](r.weightWords(v)))
	default:
		for i := range weights {
			weights[i] = 1
		}
	}
	if r.scale != 0 {
		for i, weight := range weights {
			weights[i] = math.RoundToEven(weight * r.scale)
		}
	}
	return weights
}

// put writes arcs from a place on.
func (r *rows) put(at uint64, targets []uint32, weights []float64) {
	copy(r.targets[at:], targets)
	if r.width == wide {
		copy(mem.Cast[float64](r.weights)[at:], weights)
		return
	}
	into := mem.Cast[float32](r.weights)[at:][:len(weights)]
	for i, weight := range weights {
		into[i] = float32(weight)
	}
}
