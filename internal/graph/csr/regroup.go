package csr

import (
	"math"
	"slices"

	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
	"graphmeter/internal/network/shard"
)

// Allocate returns rows of those sizes, to be filled in, with weights of 0, 4 or 8
// bytes.
func Allocate(team *par.Team, sizes []uint32, weightBytes int) *Adjacency {
	a := &Adjacency{Offsets: offsetsOf(team, sizes)}
	arcs := int(a.Offsets[len(sizes)])
	a.Targets = mem.Make[uint32](arcs)
	switch weightBytes {
	case 4:
		a.Narrow = mem.Make[float32](arcs)
	case 8:
		a.Wide = mem.Make[float64](arcs)
	}
	return a
}

// HasNegative reports whether a weight of the row is below 0 or not a number.
func (a *Adjacency) HasNegative(v uint32) bool {
	if a.Narrow != nil {
		return hasNegative(a.Narrow[a.Offsets[v]:a.Offsets[v+1]])
	}
	return a.Wide != nil && hasNegative(a.Wide[a.Offsets[v]:a.Offsets[v+1]])
}

func hasNegative[W float32 | float64](weights []W) bool {
	for _, weight := range weights {
		if weight < 0 || math.IsNaN(float64(weight)) {
			return true
		}
	}
	return false
}

// Regroup replaces each target t by names[known.Rank(t)], and sorts the rows again.
// The renaming must keep the order within each of the groups of new names.
func Regroup(team *par.Team, a *Adjacency, known *bitset.Ranked, names []uint32, groups shard.Bounds) {
	const sparsest = 4 // with more strangers for each known number, a table of all would outweigh the names
	isDirect := 64*len(known.Set) <= sparsest*known.Len()
	if isDirect {
		table := mem.Make[uint32](64 * len(known.Set))
		defer mem.Free(table)
		for v := range known.All {
			table[v], names = names[0], names[1:]
		}
		names = table
	}
	scratch := par.NewPrivate[regrouper](team)
	ForRows(team, a, 0, uint32(a.Rows()), func(worker int, lo, hi uint32) {
		const rowsAtOnce = 32 // one loop over them all overlaps more cache misses
		for v, r := lo, scratch.Of(worker); v < hi; v++ {
			if (v-lo)%rowsAtOnce == 0 {
				targets := a.Targets[a.Offsets[v]:a.Offsets[min(hi, v+rowsAtOnce)]]
				if !isDirect {
					known.ToRanks(targets)
				}
				simd.Gather(targets, names, targets)
			}
			order := r.orderOf(a.Row(v), &groups)
			if permute(a.Row(v), order, &r.buffer); a.Narrow != nil {
				permute(a.Narrow[a.Offsets[v]:], order, &r.buffer)
			} else if a.Wide != nil {
				permute(a.Wide[a.Offsets[v]:], order, &r.buffer)
			}
		}
	})
}

type regrouper struct {
	order, starts, scratch []uint32
	keys                   []uint64
	buffer                 mem.Buffer
}

// orderOf returns the places of a row's entries, group by group. It makes a pass for each of a few groups, sorts
// where they far outnumber the entries, and otherwise counts them.
func (r *regrouper) orderOf(row []uint32, groups *shard.Bounds) []uint32 {
	const fewGroups = 9
	r.order = slices.Grow(r.order[:0], 2*len(row)+simd.Short)
	order := r.order[:cap(r.order)]
	switch {
	case groups.Ranks() <= min(fewGroups, len(row)):
		r.scratch = append(append(r.scratch[:0], row...), padding[:-len(row)&7]...)
		for group, n := 0, 0; group < groups.Ranks(); group++ {
			if groups.Size(group) > 0 {
				n += simd.PlacesWithin(order[n:], r.scratch, groups.Start(group), groups.Start(group+1))
			}
		}
	case groups.Ranks() > 8*len(row):
		r.keys = r.keys[:0]
		for i, v := range row {
			r.keys = append(r.keys, uint64(v)<<32|uint64(i))
		}
		slices.Sort(r.keys)
		for place, key := range r.keys {
			order[place] = uint32(key)
		}
	default:
		r.countInto(order, row, groups)
	}
	return order[:len(row)]
}

// padding is in no group.
var padding = slices.Repeat([]uint32{math.MaxInt32}, 8)

func (r *regrouper) countInto(order, row []uint32, groups *shard.Bounds) {
	r.starts, r.scratch = append(r.starts[:0], make([]uint32, groups.Ranks()+1)...), append(r.scratch[:0], row...)
	starts, groupOf := r.starts, r.scratch
	for i, v := range row {
		groupOf[i] = uint32(groups.Owner(v))
		starts[groupOf[i]+1]++
	}
	for group := 1; group < len(starts); group++ {
		starts[group] += starts[group-1]
	}
	for i, group := range groupOf {
		order[starts[group]] = uint32(i)
		starts[group]++
	}
}

func permute[T any](list []T, order []uint32, buffer *mem.Buffer) {
	old := mem.Borrow[T](buffer, len(order))
	copy(old, list)
	for place, i := range order {
		list[place] = old[i]
	}
}

// AddReverseRows extends a, which has the first rows, to all. A new row lists the
// first rows of from that have it. New rows have no weights.
func AddReverseRows(team *par.Team, a, from *Adjacency, first uint32, all int) {
	const rowsPerTask = 1024
	sizes := Tally(team, all, (int(first)+rowsPerTask-1)/rowsPerTask, func(task int, counter Counter) {
		for u := uint32(task * rowsPerTask); u < min(first, uint32(task+1)*rowsPerTask); u++ {
			row := from.Row(u)
			counter.Count(row[Below(row, first):])
		}
	})
	defer mem.Free(sizes)
	for v := range first {
		sizes[v] = uint32(a.Degree(v))
	}
	mem.Free(a.Offsets)
	a.Offsets = offsetsOf(team, sizes)
	old := a.Targets
	a.Targets = mem.Make[uint32](int(a.Offsets[all]))
	copy(a.Targets, old)
	mem.Free(old)
	par.Fill(team, sizes, 0)
	reversal[float32]{from: from, into: a, filled: sizes}.run(team, first, func(v uint32) (lo, hi uint64) {
		return from.Offsets[v] + uint64(Below(from.Row(v), first)), from.Offsets[v+1]
	})
}

// Trim keeps the first rows, and returns the memory of the others to the system.
func (a *Adjacency) Trim(rows uint32) {
	arcs := a.Offsets[rows]
	a.Offsets, a.Targets, a.Narrow, a.Wide = trim(a.Offsets, uint64(rows)+1), trim(a.Targets, arcs), trim(a.Narrow, arcs), trim(a.Wide, arcs)
}

func trim[T any](array []T, n uint64) []T {
	n = min(n, uint64(len(array)))
	mem.Discard(array[n:])
	return array[:n]
}
