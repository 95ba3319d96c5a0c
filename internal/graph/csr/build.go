package csr

import (
	"math"
	"slices"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// A Weighing says what becomes of weights, and of those of parallel arcs.
type Weighing int

// The weighings.
const (
	Unweighted Weighing = iota
	Lightest
	Summed
)

// Build turns a list of arcs, none a loop, into an adjacency of that many rows,
// and frees the list. Parallel arcs merge.
//
// With symmetric, each arc is listed at both ends, or at the one that has a row if there are more
// columns. Only the half that leads from the greater end needs sorting: transposing it gives the rest.
func Build(team *par.Team, list List, rows, columns int, symmetric bool, weighing Weighing) *Adjacency {
	if paysToPlace(team, list, rows, weighing) {
		return place(team, list, rows, symmetric, weighing == Lightest)
	}
	weighted := weighing != Unweighted
	var arena mem.Arena
	defer arena.Free()
	buckets := scatter(team, list, rows, columns, symmetric, weighted, &arena)
	sorted := mem.In[uint32](&arena, rows) // arcs of each row that are in buckets
	narrow, negative := sortBuckets(team, buckets, sorted, weighing)

	sizes := sorted
	if symmetric {
		sizes = Tally(team, rows+1, len(buckets), func(i int, counter Counter) {
			countInto(counter, buckets[i].keys, 0, buckets[i].column(math.MaxUint64))
		})[:rows]
		defer mem.Free(sizes)
		for v, size := range sorted {
			sizes[v] += size
		}
	}
	a := &Adjacency{Offsets: offsetsOf(team, sizes), Negative: negative}
	arcs := int(a.Offsets[rows])
	a.Targets = mem.Make[uint32](arcs)
	switch {
	case !weighted:
		fill[float32](team, a, nil, buckets, sorted, symmetric)
	case narrow:
		a.Narrow = mem.Make[float32](arcs)
		fill(team, a, a.Narrow, buckets, sorted, symmetric)
	default:
		a.Wide = mem.Make[float64](arcs)
		fill(team, a, a.Wide, buckets, sorted, symmetric)
	}
	return a
}

// sortBuckets also counts each row's arcs, and reports whether float32 holds
// every weight exactly and whether any is negative or not a number.
func sortBuckets(team *par.Team, buckets []bucket, sizes []uint32, weighing Weighing) (narrow, negative bool) {
	sorters := par.NewPrivate[sorter](team)
	wide, below := make([]bool, len(buckets)), make([]bool, len(buckets))
	team.Each(len(buckets), func(worker, i int) {
		b := &buckets[i]
		sorters.Of(worker).sort(b, sizes[b.firstRow:], weighing)
		wide[i] = needsWide(b.weights)
		below[i] = hasNegative(b.weights)
	})
	for s := range sorters.All {
		s.keys.Release()
		s.weights.Release()
	}
	return !slices.Contains(wide, true), slices.Contains(below, true)
}

func needsWide(weights []float64) bool {
	return slices.ContainsFunc(weights, func(w float64) bool { return float64(float32(w)) != w })
}

// fill copies the buckets to their rows, around a gap for the transposed half. It goes from the last row
// to the first: late rows are mostly their own arcs, so the adjacency grows no
// faster than the buckets shrink.
func fill[W float32 | float64](team *par.Team, a *Adjacency, weights []W, buckets []bucket, sizes []uint32, symmetric bool) {
	team.Each(len(buckets), func(_, task int) {
		b := &buckets[len(buckets)-1-task]
		from := 0
		for v := b.firstRow; v < b.firstRow+b.rows; v++ {
			size, row := int(sizes[v]), a.Row(v)
			for i, key := range b.keys[from:][:size] {
				row[i] = b.column(key)
			}
			before := Below(row[:size], uint32(len(sizes)))
			copy(row[len(row)-size+before:], row[before:size])
			if weights != nil {
				beside := weights[a.Offsets[v]:a.Offsets[v+1]]
				for i, weight := range b.weights[from:][:size] {
					beside[i] = W(weight)
				}
				copy(beside[len(row)-size+before:], beside[before:size])
			}
			sizes[v], from = uint32(before), from+size
		}
		mem.Discard(b.keys)
		mem.Discard(b.weights)
	})
	if symmetric {
		filled := mem.Make[uint32](len(sizes))
		defer mem.Free(filled)
		copy(filled, sizes)
		reversal[W]{a, a, weights, weights, filled}.run(team, uint32(len(sizes)), func(v uint32) (lo, hi uint64) {
			return a.Offsets[v], a.Offsets[v] + uint64(sizes[v])
		})
	}
}
