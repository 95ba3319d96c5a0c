package csr

import (
	"slices"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// WithinGroups returns those arcs of the first rows whose ends are in one group, without weights.
func WithinGroups(team *par.Team, a *Adjacency, rows uint32, groups []uint32) *Adjacency {
	return filter(team, a, rows, func(v uint32, row []uint32) []uint32 {
		n := 0
		for _, u := range row {
			if row[n] = u; groups[u] == groups[v] {
				n++
			}
		}
		return row[:n]
	})
}

// Without returns the other arcs, without weights.
func Without(team *par.Team, a *Adjacency, drops func(row, target uint32) bool) *Adjacency {
	return filter(team, a, uint32(a.Rows()), func(v uint32, row []uint32) []uint32 {
		return slices.DeleteFunc(row, func(u uint32) bool { return drops(v, u) })
	})
}

// filter has thin shorten a copy of each of the first rows.
func filter(team *par.Team, a *Adjacency, rows uint32, thin func(v uint32, row []uint32) []uint32) *Adjacency {
	sizes, scratch := mem.Make[uint32](int(rows)), par.NewPrivate[[]uint32](team)
	defer mem.Free(sizes)
	eachRow := func(take func(v uint32, kept []uint32)) {
		ForRows(team, a, 0, rows, func(worker int, lo, hi uint32) {
			row := scratch.Of(worker)
			for v := lo; v < hi; v++ {
				*row = append((*row)[:0], a.Row(v)...)
				take(v, thin(v, *row))
			}
		})
	}
	eachRow(func(v uint32, kept []uint32) { sizes[v] = uint32(len(kept)) })
	thinned := &Adjacency{Offsets: offsetsOf(team, sizes)}
	thinned.Targets = mem.Make[uint32](int(thinned.Offsets[rows]))
	eachRow(func(v uint32, kept []uint32) { copy(thinned.Row(v), kept) })
	return thinned
}
