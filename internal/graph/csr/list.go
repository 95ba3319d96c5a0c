package csr

import (
	"math"
	"slices"

	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// An Arc leads from one numbered vertex to another.
type Arc struct{ From, To uint32 }

// A Chunk is a run of arcs. Weights is nil while all are 1.
type Chunk struct {
	Arcs    []Arc
	Weights []float64
}

// Weight returns the weight of arc i.
func (c *Chunk) Weight(i int) float64 {
	if c.Weights == nil {
		return 1
	}
	return c.Weights[i]
}

// Free releases the chunk.
func (c *Chunk) Free() {
	mem.Free(c.Arcs)
	mem.Free(c.Weights)
	*c = Chunk{}
}

// A List is arcs in no order. It comes in chunks, so that it grows without
// copying and can be released while it is consumed.
type List []*Chunk

// Len returns the number of arcs.
func (l List) Len() (n int) {
	for _, chunk := range l {
		n += len(chunk.Arcs)
	}
	return n
}

// Weighted reports whether any weight may differ from 1.
func (l List) Weighted() bool {
	return slices.ContainsFunc(l, func(chunk *Chunk) bool { return chunk.Weights != nil })
}

// Each calls body on the arcs of every chunk, in parallel.
func (l List) Each(team *par.Team, body func(worker int, arcs []Arc)) {
	team.Each(len(l), func(worker, i int) { body(worker, l[i].Arcs) })
}

// MarkEnds adds both ends of every arc to the set.
func (l List) MarkEnds(team *par.Team, set bitset.Set) {
	l.Each(team, func(_ int, arcs []Arc) { mark(set, mem.Cast[uint32](arcs)) })
}

// Mark adds the vertices to the set.
func Mark(team *par.Team, set bitset.Set, vertices []uint32) {
	team.For(len(vertices), arcsPerTask, func(_, lo, hi int) { mark(set, vertices[lo:hi]) })
}

func mark(set bitset.Set, vertices []uint32) {
	var room [512]uint32
	for some := range slices.Chunk(vertices, len(room)) {
		for _, v := range set.AppendOthers(room[:0], some) { // soon nearly none
			set.Claim(v)
		}
	}
}

// Replace replaces every end by its entry in the table.
func (l List) Replace(team *par.Team, table []uint32) {
	l.Each(team, func(_ int, arcs []Arc) {
		ends := mem.Cast[uint32](arcs)
		simd.Gather(ends, table, ends)
	})
}

// ToRanks replaces every end by its rank in the set.
func (l List) ToRanks(team *par.Team, set *bitset.Ranked) {
	l.Each(team, func(_ int, arcs []Arc) { set.ToRanks(mem.Cast[uint32](arcs)) })
}

// CountEnds returns how many ends fall in each of that many cells of 1<<shift
// vertices. The caller frees the result.
func (l List) CountEnds(team *par.Team, cells int, shift uint) []uint32 {
	return Tally(team, cells, len(l), func(i int, counter Counter) {
		countInto(counter, mem.Cast[uint32](l[i].Arcs), shift, math.MaxUint32)
	})
}

// Free releases all chunks.
func (l List) Free() {
	for _, chunk := range l {
		chunk.Free()
	}
}

// Shrink returns to the system what the last chunk has to spare of its huge pages.
func (l List) Shrink() {
	for _, last := range l[max(0, len(l)-1):] {
		mem.Discard(last.Arcs[len(last.Arcs):cap(last.Arcs)])
		mem.Discard(last.Weights[len(last.Weights):cap(last.Weights)])
	}
}

// Append copies arcs to the end of the list. Nil weights are all 1.
func (l *List) Append(arcs []Arc, weights []float64) {
	for len(arcs) > 0 {
		chunk := l.roomy()
		have := len(chunk.Arcs)
		n := min(len(arcs), cap(chunk.Arcs)-have)
		chunk.Arcs, arcs = append(chunk.Arcs, arcs[:n]...), arcs[n:]
		if weights != nil {
			chunk.fillWeights(have)
			chunk.Weights, weights = append(chunk.Weights, weights[:n]...), weights[n:]
		} else if chunk.Weights != nil {
			chunk.fillWeights(have + n)
		}
	}
}

func (c *Chunk) fillWeights(n int) {
	if c.Weights == nil {
		c.Weights = mem.Make[float64](cap(c.Arcs))[:0]
	}
	for len(c.Weights) < n {
		c.Weights = append(c.Weights, 1)
	}
}

// roomy returns a last chunk that is not full.
func (l *List) roomy() *Chunk {
	n := len(*l)
	if n > 0 && len((*l)[n-1].Arcs) < cap((*l)[n-1].Arcs) {
		return (*l)[n-1]
	}
	// Small graphs stay small; then come single huge pages; then more, since a
	// process may have only so many mappings.
	size := 1 << 20
	switch {
	case n < 2:
		size = 1 << (10 + 4*n)
	case n < 128:
		size = 1 << 18
	}
	*l = append(*l, &Chunk{Arcs: mem.Make[Arc](size)[:0]})
	return (*l)[n]
}
