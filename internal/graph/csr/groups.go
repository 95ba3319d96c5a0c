package csr

import (
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// WithinGroups returns those arcs of the first rows whose ends are in one group, without weights.
func WithinGroups(team *par.Team, a *Adjacency, rows uint32, groups []uint32) *Adjacency {
	sizes, scratch := mem.Make[uint32](int(rows)), par.NewPrivate[[]uint32](team)
	defer mem.Free(sizes)
	eachRow := func(take func(v uint32, kept []uint32)) {
		ForRows(team, a, 0, rows, func(worker int, lo, hi uint32) {
			for v := lo; v < hi; v++ {
				kept, n := append((*scratch.Of(worker))[:0], a.Row(v)...), 0
				for _, u := range kept {
					if kept[n] = u; groups[u] == groups[v] {
						n++
					}
				}
				*scratch.Of(worker) = kept
				take(v, kept[:n])
			}
		})
	}
	eachRow(func(v uint32, kept []uint32) { sizes[v] = uint32(len(kept)) })
	within := &Adjacency{Offsets: offsetsOf(team, sizes)}
	within.Targets = mem.Make[uint32](int(within.Offsets[rows]))
	eachRow(func(v uint32, kept []uint32) { copy(within.Row(v), kept) })
	return within
}
