package kernels

import (
	"math"
	"slices"
	"sync/atomic"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/simd"
)

// A settler is one thread's space for working through a bucket.
type settler struct {
	due           []uint32 // vertices whose turn has come, and that other ranks must hear of
	work          int      // in arcs, since the last exchange
	live          []tentative
	rows, shorter []uint32
}

// sendCost is what it costs to send a distance, in arcs.
const sendCost = 32

// settle relaxes the edges of those entries that have rows. It takes the
// distances as bits: floats that are not negative order as their bits do.
func (s *settler) settle(f *fragment.Fragment, entries []tentative, distance []uint64, queue *buckets) {
	out, held, due := f.Out, f.Held(), len(s.due)
	s.live, s.rows = s.live[:0], s.rows[:0]
	for _, entry := range entries {
		u := entry.vertex
		if atomic.LoadUint64(&distance[u]) != math.Float64bits(entry.distance) { // a shorter path came since
			continue
		}
		if u >= f.Owned || f.Cut {
			s.due = append(s.due, u)
		}
		if u < held {
			s.live, s.rows = append(s.live, entry), append(s.rows, u)
		}
	}
	simd.PrefetchRows(out.Offsets, out.Targets, s.rows)
	for _, u := range s.rows[:min(csr.Lookahead, len(s.rows))] {
		out.PrefetchWeighted(u)
	}
	arcs := 0
	for at, entry := range s.live {
		if at+csr.Lookahead < len(s.rows) {
			out.PrefetchWeighted(s.rows[at+csr.Lookahead])
		}
		start, targets := out.Offsets[entry.vertex], out.Row(entry.vertex)
		arcs += len(targets)
		for _, i := range s.promising(out, start, targets, distance, entry.distance) {
			through := entry.distance + out.Weight(start+uint64(i))
			if lowerTo(&distance[targets[i]], math.Float64bits(through)) {
				queue.push(targets[i], through)
			}
		}
	}
	f.Did(arcs, len(entries))
	s.work += arcs + engine.RowCost*len(s.live) + len(entries) + sendCost*(len(s.due)-due)
}

// promising returns the places of the few arcs of a row that shorten a path.
func (s *settler) promising(out *csr.Adjacency, start uint64, targets []uint32, distance []uint64, from float64) []uint32 {
	s.shorter = slices.Grow(s.shorter[:0], len(targets))
	if out.Narrow != nil && len(targets) >= simd.Short {
		return s.shorter[:simd.Shorter(s.shorter[:len(targets)], distance, targets, out.Narrow[start:], from)]
	}
	for i, v := range targets {
		if math.Float64bits(from+out.Weight(start+uint64(i))) < atomic.LoadUint64(&distance[v]) {
			s.shorter = append(s.shorter, uint32(i))
		}
	}
	return s.shorter
}

// lowerTo sets a shared place to value if that is less, and reports whether it did.
func lowerTo(place *uint64, value uint64) bool {
	for {
		old := atomic.LoadUint64(place)
		if old <= value {
			return false
		}
		if atomic.CompareAndSwapUint64(place, old, value) {
			return true
		}
	}
}
