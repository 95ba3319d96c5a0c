package dynamic

import (
	"math"
	"slices"

	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/simd"
)

// nowhere is the place of an edge that the fragment does not have.
const nowhere = math.MaxUint64

func (g *Graph) change(changes []change) {
	team := g.f.Team()
	g.places = slices.Grow(g.places[:0], len(changes))[:len(changes)]
	team.For(len(changes), lookahead, func(_, lo, hi int) { g.locate(g.places[lo:hi], changes[lo:hi]) })
	if len(changes) > lookahead {
		team.Each(len(g.stripes), func(_, i int) { g.changeShard(i, changes) })
		return
	}
	for i := range g.stripes {
		g.changeShard(i, changes)
	}
}

func (g *Graph) changeShard(number int, changes []change) {
	s, n := g.stripes.Of(number), 0
	s.own = slices.Grow(s.own[:0], len(changes))[:len(changes)]
	for i := range changes {
		if s.own[n] = i; int(hashOf(changes[i].Arc)>>32*uint64(len(g.stripes))>>32) == number {
			n++
		}
	}
	s.inserted.reserve(n)
	for at, i := range s.own[:n] {
		if ahead := at + 2*csr.Lookahead; ahead < n {
			s.inserted.prefetch(changes[s.own[ahead]].Arc)
		}
		change, wasInRow := &changes[i], g.places[i] != nowhere && g.supersede(g.places[i])
		switch {
		case change.Deletes && (s.inserted.remove(change.Arc) || wasInRow):
			s.counts.Deleted++
		case change.Deletes:
			s.counts.Absent++
		case s.inserted.set(change.Arc, change.Weight) || wasInRow:
			s.counts.Reweighted++
		default:
			s.counts.Inserted++
		}
	}
}

// lookahead is how many rows are asked for before the first is read.
const lookahead = 128

// locate finds where the fragment has each edge. It goes in stages, so that the cache misses of
// many changes overlap.
func (g *Graph) locate(places []uint64, changes []change) {
	var ends [2 * lookahead]uint32
	var spans [lookahead][2]uint64
	var sought [lookahead]int
	out, n := g.f.Out, 0
	for i := range changes {
		from, hasFrom := g.rankOf(changes[i].From)
		to, hasTo := g.rankOf(changes[i].To)
		if places[i] = nowhere; hasFrom && hasTo {
			ends[2*n], ends[2*n+1], sought[n] = from, to, i
			n++
		}
	}
	simd.Gather(ends[:2*n], g.localOf, ends[:2*n])
	for i := range n {
		spans[i] = [2]uint64(out.Offsets[ends[2*i]:])
	}
	for _, span := range spans[:n] {
		simd.Prefetch(out.Targets[span[0]:span[1]])
	}
	for i, span := range spans[:n] {
		if at, found := search(out.Targets[span[0]:span[1]], ends[2*i+1]); found {
			places[sought[i]] = span[0] + uint64(at)
		}
	}
}

// search first counts in a short row, which takes no branch and mostly finds nothing.
func search(row []uint32, v uint32) (at int, found bool) {
	const short = 128
	if len(row) <= short && simd.CountEqual(row, v) == 0 {
		return 0, false
	}
	return slices.BinarySearch(row, v)
}
