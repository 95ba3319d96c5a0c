package csr

import (
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// Transpose returns the adjacency with every arc reversed, without weights.
func Transpose(team *par.Team, a *Adjacency) *Adjacency {
	return TransposeRows(team, &Adjacency{Offsets: a.Offsets, Targets: a.Targets}, uint32(a.Rows()), a.Rows())
}

// TransposeRows is Transpose for the arcs of the first rows alone, with their weights. The result has that many rows.
func TransposeRows(team *par.Team, a *Adjacency, first uint32, rows int) *Adjacency {
	targets := a.Targets[:a.Offsets[first]]
	sizes := Tally(team, rows, len(targets)/arcsPerTask+1, func(task int, counter Counter) {
		counter.Count(targets[task*arcsPerTask : min(len(targets), (task+1)*arcsPerTask)])
	})
	defer mem.Free(sizes)
	reversed := &Adjacency{Offsets: offsetsOf(team, sizes), Targets: mem.Make[uint32](len(targets))}
	par.Fill(team, sizes, 0)
	if a.Wide != nil {
		reversed.Wide = mem.Make[float64](len(targets))
		reversal[float64]{a, reversed, a.Wide, reversed.Wide, sizes}.run(team, first, a.wholeRow)
		return reversed
	}
	if a.Narrow != nil {
		reversed.Narrow = mem.Make[float32](len(targets))
	}
	reversal[float32]{a, reversed, a.Narrow, reversed.Narrow, sizes}.run(team, first, a.wholeRow)
	return reversed
}

func (a *Adjacency) wholeRow(v uint32) (lo, hi uint64) { return a.Offsets[v], a.Offsets[v+1] }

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
	union := &Adjacency{Offsets: offsetsOf(team, sizes)}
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
