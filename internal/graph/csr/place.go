package csr

import (
	"math"
	"slices"
	"sync/atomic"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// paysToPlace reports whether rows are short, and arcs that follow each other in the list touch the same
// cache lines, as in the file of a road map or a mesh. Buckets would then only add passes.
func paysToPlace(team *par.Team, list List, rows int, weighing Weighing) bool {
	const window, endsPerLine = 1024, 4
	if weighing == Summed || list.Len() >= simd.Short*rows {
		return false
	}
	var ends, lines atomic.Int64
	var isWide atomic.Bool
	team.Each(len(list), func(_, i int) {
		arcs := list[i].Arcs[len(list[i].Arcs)/2:]
		sample := slices.Clone(mem.Cast[uint32](arcs[:min(window, len(arcs))]))
		ends.Add(int64(len(sample)))
		lines.Add(int64(linesOf(sample)))
		if weighing == Lightest && needsWide(list[i].Weights) {
			isWide.Store(true)
		}
	})
	return endsPerLine*lines.Load() <= ends.Load() && !isWide.Load()
}

// place is [Build] that puts each arc straight into its row, and then sorts the rows.
func place(team *par.Team, list List, rows int, symmetric, weighted bool) *Adjacency {
	sizes := Tally(team, rows+1, len(list), func(i int, counter Counter) {
		if symmetric {
			counter.Count(mem.Cast[uint32](list[i].Arcs))
		} else {
			counter.countSources(list[i].Arcs)
		}
	})[:rows]
	defer mem.Free(sizes)
	a := Allocate(team, sizes, map[bool]int{true: 4}[weighted])
	team.Each(len(list), func(_, task int) {
		chunk := list[task]
		for i, arc := range chunk.Arcs {
			if a.put(arc, chunk, i, sizes); symmetric {
				a.put(Arc{arc.To, arc.From}, chunk, i, sizes)
			}
		}
		chunk.Free()
	})
	var repeats, negative atomic.Bool
	scratch := par.NewPrivate[[]uint64](team)
	ForRows(team, a, 0, uint32(rows), func(worker int, lo, hi uint32) {
		if a.sortRows(lo, hi, sizes, scratch.Of(worker)) {
			repeats.Store(true)
		}
	})
	if repeats.Load() {
		a = a.shortened(team, sizes)
	}
	team.For(len(a.Narrow), arcsPerTask, func(_, lo, hi int) {
		if hasNegative(a.Narrow[lo:hi]) {
			negative.Store(true)
		}
	})
	a.Negative = negative.Load()
	return a
}

// put takes the first of the places that are left in a row, if the arc has one.
func (a *Adjacency) put(arc Arc, chunk *Chunk, i int, left []uint32) {
	if int(arc.From) < len(left) {
		at := a.Offsets[arc.From+1] - uint64(atomic.AddUint32(&left[arc.From], math.MaxUint32)) - 1
		if a.Targets[at] = arc.To; a.Narrow != nil {
			a.Narrow[at] = float32(chunk.Weight(i))
		}
	}
}

// sortRows brings each row's distinct arcs to its front, in order and at their lightest, and stores how many
// they are. It reports whether any were repeated.
func (a *Adjacency) sortRows(lo, hi uint32, sizes []uint32, keys *[]uint64) (repeats bool) {
	for v := lo; v < hi; v++ {
		row := a.Row(v)
		if a.Narrow != nil {
			sizes[v] = sortWeighted(row, a.Narrow[a.Offsets[v]:], keys)
		} else {
			sortShort(row)
			sizes[v] = uint32(len(slices.Compact(row)))
		}
		repeats = repeats || int(sizes[v]) < len(row)
	}
	return repeats
}

func sortWeighted(row []uint32, weights []float32, scratch *[]uint64) (kept uint32) {
	keys := (*scratch)[:0]
	for i, v := range row {
		keys = append(keys, uint64(v)<<32|uint64(math.Float32bits(weights[i])))
	}
	sortShort(keys)
	for _, key := range keys {
		if v, weight := uint32(key>>32), math.Float32frombits(uint32(key)); kept > 0 && v == row[kept-1] {
			weights[kept-1] = min(weights[kept-1], weight)
		} else {
			row[kept], weights[kept], kept = v, weight, kept+1
		}
	}
	*scratch = keys
	return kept
}

// sortShort sorts a few entries without a branch on them.
func sortShort[T uint32 | uint64](list []T) {
	if len(list) > simd.Short {
		slices.Sort(list)
		return
	}
	for end := 1; end < len(list); end++ {
		carried := list[end]
		for i, entry := range list[:end] {
			list[i], carried = min(entry, carried), max(entry, carried)
		}
		list[end] = carried
	}
}

// shortened returns the starts of the rows, and frees them.
func (a *Adjacency) shortened(team *par.Team, sizes []uint32) *Adjacency {
	defer a.Free()
	short := Allocate(team, sizes, 4*min(1, len(a.Narrow)))
	ForRows(team, short, 0, uint32(len(sizes)), func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			if copy(short.Row(v), a.Row(v)); a.Narrow != nil {
				copy(short.Narrow[short.Offsets[v]:short.Offsets[v+1]], a.Narrow[a.Offsets[v]:])
			}
		}
	})
	return short
}
