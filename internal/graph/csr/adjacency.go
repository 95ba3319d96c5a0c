// Package csr builds and holds one rank's adjacency as flat arrays.
package csr

import (
	"slices"
	"sort"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// An Adjacency lists each vertex's neighbours, in ascending order, once each.
type Adjacency struct {
	// Vertex v's neighbours are Targets[Offsets[v]:Offsets[v+1]].
	Offsets []uint64
	Targets []uint32
	// Weights run beside Targets: in Narrow when float32 holds them all
	// exactly, else in Wide. If both are nil, every weight is 1.
	Narrow []float32
	Wide   []float64
	// Negative says that some weight is below 0 or not a number.
	Negative bool
}

// Rows returns the number of vertices.
func (a *Adjacency) Rows() int { return len(a.Offsets) - 1 }

// Row returns the neighbours of v.
func (a *Adjacency) Row(v uint32) []uint32 { return a.Targets[a.Offsets[v]:a.Offsets[v+1]] }

// Degree returns the number of neighbours of v.
func (a *Adjacency) Degree(v uint32) int { return int(a.Offsets[v+1] - a.Offsets[v]) }

// HasShortRows reports whether the mean row is too short for vector loops, as in a road map or a mesh.
func (a *Adjacency) HasShortRows() bool { return len(a.Targets) < simd.Short*a.Rows() }

// Stub is how many arcs a short row is taken to have. Reading that many and then counting only the row's own
// needs no loop, whose end the processor would guess wrong and so stop overlapping the cache misses.
const Stub = 4

// AppendRows appends the neighbours of some vertices.
func (a *Adjacency) AppendRows(list, vertices []uint32) []uint32 {
	offsets, targets := a.Offsets, a.Targets
	simd.PrefetchRows(offsets, targets, vertices)
	n := len(list)
	list = slices.Grow(list, Stub*len(vertices))
	list = list[:cap(list)]
	for i, v := range vertices {
		start, end := offsets[v], offsets[v+1]
		if end-start <= Stub && start+Stub <= uint64(len(targets)) {
			stub := [Stub]uint32(targets[start : start+Stub])
			*(*[Stub]uint32)(list[n : n+Stub]) = stub
		} else {
			list = slices.Grow(append(list[:n], targets[start:end]...), Stub*(len(vertices)-i))
			list = list[:cap(list)]
		}
		n += int(end - start)
	}
	return list[:n]
}

// Lookahead is how many rows go by while one comes from memory.
const Lookahead = 6

// PrefetchAfter asks for a row that a loop over the vertices, now at i, will soon
// read.
func (a *Adjacency) PrefetchAfter(vertices []uint32, i int) {
	if i+Lookahead < len(vertices) {
		simd.Prefetch(a.Row(vertices[i+Lookahead]))
	}
}

// PrefetchWeighted asks for a row and its weights.
func (a *Adjacency) PrefetchWeighted(v uint32) {
	start, end := a.Offsets[v], a.Offsets[v+1]
	simd.Prefetch(a.Targets[start:end])
	if a.Narrow != nil {
		simd.Prefetch(mem.Cast[uint32](a.Narrow[start:end]))
	} else if a.Wide != nil {
		simd.Prefetch(mem.Cast[uint32](a.Wide[start:end]))
	}
}

// Weighted reports whether any weight may differ from 1.
func (a *Adjacency) Weighted() bool { return a.Narrow != nil || a.Wide != nil }

// Weight returns the weight of the arc at that place in Targets.
func (a *Adjacency) Weight(arc uint64) float64 {
	switch {
	case a.Narrow != nil:
		return float64(a.Narrow[arc])
	case a.Wide != nil:
		return a.Wide[arc]
	default:
		return 1
	}
}

// Find returns the place in Targets of the arc from u to v, if there is one.
func (a *Adjacency) Find(u, v uint32) (arc uint64, found bool) {
	row := a.Row(u)
	at := Below(row, v)
	return a.Offsets[u] + uint64(at), at < len(row) && row[at] == v
}

// Free releases the arrays.
func (a *Adjacency) Free() {
	mem.Free(a.Offsets)
	mem.Free(a.Targets)
	mem.Free(a.Narrow)
	mem.Free(a.Wide)
	*a = Adjacency{}
}

// arcsPerTask is some twenty microseconds of work.
const arcsPerTask = 1 << 15

// Lanes divides the targets below a bound into ranges that about as many arcs lead to, and returns their
// bounds. Threads that each write to one range need no atomics. But every lane visits every
// row, so there are only as many as its arcs go round.
func Lanes(a *Adjacency, bound uint32, threads int) []uint32 {
	const arcsPerLane, samplesPerLane = 8, 256
	lanes := min(threads, len(a.Targets)/(a.Rows()+1)/arcsPerLane+1)
	var sample []uint32
	for at := 0; at < len(a.Targets) && lanes > 1; at += len(a.Targets)/(lanes*samplesPerLane) + 1 {
		if a.Targets[at] < bound {
			sample = append(sample, a.Targets[at])
		}
	}
	slices.Sort(sample)
	cuts := []uint32{0}
	for lane := 1; lane < lanes && len(sample) > 0; lane++ {
		cuts = append(cuts, sample[len(sample)*lane/lanes])
	}
	return append(cuts, bound)
}

// EstimateArcs returns about how many arcs the rows of those vertices have.
func (a *Adjacency) EstimateArcs(vertices []uint32) (arcs int) {
	const samples = 128
	stride := len(vertices)/samples + 1
	for i := stride / 2; i < len(vertices); i += stride {
		arcs += stride * a.Degree(vertices[i])
	}
	return arcs
}

// work counts a row as its arcs and a little more.
func (a *Adjacency) work(lo, hi uint32) uint64 {
	const rowCost = 8
	return a.Offsets[hi] - a.Offsets[lo] + rowCost*uint64(hi-lo)
}

func (a *Adjacency) cut(lo, hi uint32, i, ranges int) uint32 {
	if i == ranges {
		return hi
	}
	goal := a.work(lo, hi) / uint64(ranges) * uint64(i)
	return lo + uint32(sort.Search(int(hi-lo), func(n int) bool { return a.work(lo, lo+uint32(n)) >= goal }))
}

// ForRows calls body on ranges of the rows [lo, hi) that hold about equal work.
func ForRows(team *par.Team, a *Adjacency, lo, hi uint32, body func(worker int, lo, hi uint32)) {
	tasks := int(min(a.work(lo, hi)/arcsPerTask+1, uint64(64*team.Size())))
	team.Each(tasks, func(worker, task int) {
		body(worker, a.cut(lo, hi, task, tasks), a.cut(lo, hi, task+1, tasks))
	})
}

// Stretches divides the rows below a bound into ranges of one task each, and returns their bounds. Unlike
// those of [ForRows], they do not depend on the threads.
func (a *Adjacency) Stretches(bound uint32) []uint32 {
	cuts := make([]uint32, a.work(0, bound)/arcsPerTask+2)
	for i := range cuts {
		cuts[i] = a.cut(0, bound, i, len(cuts)-1)
	}
	return cuts
}

// EvenLength returns the length of the rows at some offsets if they are short and all alike, and else 0.
// Vertices are numbered by degree, so that is the rule in a sparse graph. Such rows need no offsets.
func EvenLength(offsets []uint64) int {
	if len(offsets) < 2 || offsets[1]-offsets[0] >= simd.Short {
		return 0
	}
	length, expected, differs := offsets[1]-offsets[0], offsets[0], uint64(0)
	for _, offset := range offsets {
		differs, expected = differs|(offset^expected), expected+length
	}
	if differs != 0 {
		return 0
	}
	return int(length)
}

// Below returns how many entries of a sorted row are less than bound.
func Below(row []uint32, bound uint32) int {
	if len(row) == 0 || row[len(row)-1] < bound {
		return len(row)
	}
	// No branch depends on the data: half of them would be mispredicted.
	base := 0
	for n := len(row); n > 1; n -= n / 2 {
		base += n / 2 & int((int64(row[base+n/2-1])-int64(bound))>>63)
	}
	return base
}

// Within returns the entries of a sorted row that lie in [lo, hi).
func Within(row []uint32, lo, hi uint32) []uint32 {
	row = row[:Below(row, hi)]
	if lo == 0 {
		return row
	}
	return row[Below(row, lo):]
}

// offsetsOf returns the offsets of rows of those sizes.
func offsetsOf(team *par.Team, sizes []uint32) []uint64 {
	const grain = 8 * par.Grain
	offsets := mem.Make[uint64](len(sizes) + 1)
	starts := par.Map(team, len(sizes), grain, func(lo, hi int) (sum uint64) {
		for _, size := range sizes[lo:hi] {
			sum += uint64(size)
		}
		return sum
	})
	for i, sum := range starts {
		starts[i], offsets[len(sizes)] = offsets[len(sizes)], offsets[len(sizes)]+sum
	}
	team.For(len(sizes), grain, func(_, lo, hi int) {
		at := starts[lo/grain]
		for i, size := range sizes[lo:hi] {
			offsets[lo+i], at = at, at+uint64(size)
		}
	})
	return offsets
}
