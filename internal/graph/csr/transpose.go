package csr

import (
	"sort"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// Transpose returns the adjacency with every arc reversed, without weights.
func Transpose(team *par.Team, a *Adjacency) *Adjacency {
	return TransposeRows(team, &Adjacency{Offsets: a.Offsets, Targets: a.Targets}, uint32(a.Rows()))
}

// TransposeRows is Transpose for the arcs of the first rows alone, with their weights.
func TransposeRows(team *par.Team, a *Adjacency, first uint32) *Adjacency {
	rows, targets := a.Rows(), a.Targets[:a.Offsets[first]]
	sizes := Tally(team, rows, len(targets)/arcsPerTask+1, func(task int, counter Counter) {
		for _, v := range targets[task*arcsPerTask : min(len(targets), (task+1)*arcsPerTask)] {
			counter.Count(v)
		}
	})
	defer mem.Free(sizes)
	reversed := &Adjacency{Offsets: offsetsOf(sizes), Targets: mem.Make[uint32](len(targets))}
	cursors := mem.Make[uint64](rows)
	defer mem.Free(cursors)
	copy(cursors, reversed.Offsets)
	for v := range first {
		sizes[v] = uint32(a.Degree(v))
	}
	if a.Wide != nil {
		reversed.Wide = mem.Make[float64](len(targets))
		transpose(team, reversed, reversed.Wide, cursors, a, a.Wide, sizes[:first])
		return reversed
	}
	if a.Narrow != nil {
		reversed.Narrow = mem.Make[float32](len(targets))
	}
	transpose(team, reversed, reversed.Narrow, cursors, a, a.Narrow, sizes[:first])
	return reversed
}

// transpose appends the reverse of the first sizes[u] arcs of each row u of
// from to the rows of into, at their cursors. Each thread fills a range of rows
// and visits the sources in order, so the rows come out sorted, without atomics.
func transpose[W any](team *par.Team, into *Adjacency, weights []W, cursors []uint64, from *Adjacency, fromWeights []W, sizes []uint32) {
	cuts := cutByRoom(into, cursors, team.Size())
	team.Each(team.Size(), func(_, lane int) {
		lo, hi := cuts[lane], cuts[lane+1]
		for u, size := range sizes {
			if next := u + Lookahead; next < len(sizes) {
				simd.Prefetch(from.Targets[from.Offsets[next]:][:sizes[next]])
			}
			start := from.Offsets[u]
			row := from.Targets[start:][:size]
			for i, end := Below(row, lo), Below(row, hi); i < end; i++ {
				at := cursors[row[i]]
				cursors[row[i]]++
				into.Targets[at] = uint32(u)
				if weights != nil {
					weights[at] = fromWeights[start+uint64(i)]
				}
			}
		}
	})
}

// cutByRoom divides the rows into ranges with equal room after their cursors.
// Rows at the start that have none are in no range.
func cutByRoom(a *Adjacency, cursors []uint64, ranges int) []uint32 {
	before := mem.Make[uint64](len(cursors) + 1)
	defer mem.Free(before)
	for v, cursor := range cursors {
		before[v+1] = before[v] + a.Offsets[v+1] - cursor
	}
	cuts := make([]uint32, ranges+1)
	for i := range cuts {
		goal := before[len(cursors)] * uint64(i) / uint64(ranges)
		cuts[i] = uint32(sort.Search(len(cursors), func(v int) bool { return before[v+1] > goal }))
	}
	return cuts
}

// Union returns the adjacency that has the arcs of the first rows of both, without weights.
func Union(team *par.Team, a, b *Adjacency, rows uint32) *Adjacency {
	sizes := mem.Make[uint32](int(rows))
	defer mem.Free(sizes)
	scratch := par.NewPrivate[[]uint32](team)
	ForRows(team, a, 0, rows, func(worker int, lo, hi uint32) {
		row := scratch.Of(worker)
		for v := lo; v < hi; v++ {
			*row = appendUnion((*row)[:0], a.Row(v), b.Row(v))
			sizes[v] = uint32(len(*row))
		}
	})
	union := &Adjacency{Offsets: offsetsOf(sizes)}
	union.Targets = mem.Make[uint32](int(union.Offsets[rows]))
	ForRows(team, union, 0, rows, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			appendUnion(union.Row(v)[:0], a.Row(v), b.Row(v))
		}
	})
	return union
}

func appendUnion(row, a, b []uint32) []uint32 {
	for len(a) > 0 && len(b) > 0 {
		least := min(a[0], b[0])
		row = append(row, least)
		if a[0] == least {
			a = a[1:]
		}
		if b[0] == least {
			b = b[1:]
		}
	}
	return append(append(row, a...), b...)
}
