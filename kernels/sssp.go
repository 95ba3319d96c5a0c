package kernels

import (
	"math"
	"slices"
	"sync/atomic"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// shortestPaths returns each vertex's distance from the source, by
// delta-stepping (Meyer and Sanders, 2003).
//
// A rank settles the nearest bucket on its own, to the end, before it talks.
// Mirrors wait in the buckets like any vertex and go to their owners when their
// turn comes, so most are sent once.
func shortestPaths(x *engine.Exchange, p Params) (Result, error) {
	if !x.Out.Weighted() {
		return unitDistances(x, p)
	}
	source, err := p.ownedSource(x.Fragment)
	if err == nil {
		err = checkWeights(x.Fragment)
	}
	if err != nil {
		return Result{}, err
	}
	var arena mem.Arena
	defer arena.Free()
	distance := mem.In[float64](&arena, x.Local())
	par.Fill(x.Team(), distance, math.Inf(1))
	queue := newBucketQueue(x.Fragment, distance)
	lower := func(_ int, vertices []uint32, distances []float64) {
		for i, v := range vertices {
			if distances[i] < distance[v] {
				distance[v] = distances[i]
				queue.of(0).push(v, distances[i])
			}
		}
	}
	lower(0, source, []float64{0})

	settlers := par.NewPrivate[settler](x.Team())
	grain := engine.GrainFor(x.Out.Rows(), len(x.Out.Targets))/blockSize + 1
	var mirrors []uint32
	for queue.advance() {
		for bucket := queue.take(); len(bucket) > 0; bucket = queue.take() {
			x.Team().For(len(bucket), grain, func(worker, lo, hi int) {
				for _, entries := range bucket[lo:hi] {
					settlers.Of(worker).settle(x.Fragment, entries, mem.Cast[uint64](distance), queue.of(worker))
				}
			})
		}
		mirrors = mirrors[:0]
		for worker := range settlers {
			s := settlers.Of(worker)
			mirrors, s.due = append(mirrors, s.due...), s.due[:0]
		}
		engine.Reduce(x, distance, x.Distinct(mirrors), lower)
	}
	return Result{Reals: slices.Clone(distance[:x.Owned])}, nil
}

// A settler is one thread's space for working through a bucket.
type settler struct {
	due     []uint32 // mirrors whose turn has come
	live    []tentative
	shorter []uint32
}

// settle relaxes the edges of the owned vertices among entries. It takes the
// distances as bits: floats that are not negative order as their bits do.
func (s *settler) settle(f *fragment.Fragment, entries []tentative, distance []uint64, queue *buckets) {
	out := f.Out
	s.live = s.live[:0]
	for _, entry := range entries {
		switch u := entry.vertex; {
		case atomic.LoadUint64(&distance[u]) != math.Float64bits(entry.distance): // a shorter path came since
		case u >= f.Owned:
			s.due = append(s.due, u)
		default:
			s.live = append(s.live, entry)
			out.PrefetchWeighted(u)
		}
	}
	for _, entry := range s.live {
		start, targets := out.Offsets[entry.vertex], out.Row(entry.vertex)
		for _, i := range s.promising(out, start, targets, distance, entry.distance) {
			through := entry.distance + out.Weight(start+uint64(i))
			if lowerTo(&distance[targets[i]], math.Float64bits(through)) {
				queue.push(targets[i], through)
			}
		}
	}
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

func unitDistances(x *engine.Exchange, p Params) (Result, error) {
	found, err := breadthFirst(x, p)
	distance := make([]float64, len(found.Integers))
	for v, hops := range found.Integers {
		if distance[v] = float64(hops); hops == Unreached {
			distance[v] = math.Inf(1)
		}
	}
	return Result{Reals: distance}, err
}
