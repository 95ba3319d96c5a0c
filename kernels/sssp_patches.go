package kernels

import (
	"math"
	"slices"
	"sync/atomic"

	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// mostRework is how often patches may follow each vertex, in the mean, before buckets take over.
const mostRework = 4

// distancesByPatches searches a single rank's graph as a [front], for as long as that pays. It returns what is left.
func distancesByPatches(f *fragment.Fragment, distance []float64, source uint32, target goal, delta float64) []tentative {
	distance[source] = 0
	left, walkers := front[tentative]{entries: []tentative{{vertex: source}}}, par.NewPrivate[walker](f.Team())
	for followed, pays := 0, true; pays && nearestOf(left.entries) < valueAt(target, distance, math.Inf(1)); {
		end := nearestOf(left.entries) + stride*delta/2
		var isWide atomic.Bool
		left.advance(f.Team(), func(worker int, patch []tentative) []tentative {
			if patch = walkers.Of(worker).walk(f, mem.Cast[uint64](distance), patch, end, 2*delta); len(patch) >= widestPatch {
				isWide.Store(true)
			}
			return patch
		})
		left.entries = slices.DeleteFunc(left.entries, func(e tentative) bool { return e.distance > distance[e.vertex] })
		before := followed
		followed = par.Total(walkers, func(w *walker) int { return w.followed })
		// With weights of many magnitudes, a stride passes little of the front, or much of it many times.
		pays = !isWide.Load() && 4*(followed-before) > len(left.entries) && followed < mostRework*len(distance)
	}
	return left.entries
}

// A walker is one thread's space for a patch.
type walker struct {
	followed     int
	near, offers []tentative
	vertices     []uint32
}

// walk follows, step by step, the entries within some width of the patch's nearest, until those pass an end.
func (w *walker) walk(f *fragment.Fragment, distance []uint64, patch []tentative, end, width float64) []tentative {
	for i := range patch {
		patch[i].origin = uint32(i)
	}
	for range 4 * stride {
		nearest := nearestOf(patch)
		if nearest > end || len(patch) == 0 || len(patch) >= widestPatch {
			break
		}
		patch = w.takeNear(patch, distance, min(end, nearest+width))
		for _, offer := range w.offer(f, distance) {
			if lowerTo(&distance[offer.vertex], math.Float64bits(offer.distance)) {
				patch = append(patch, offer)
			}
		}
	}
	slices.SortStableFunc(patch, func(a, b tentative) int { return int(a.origin) - int(b.origin) })
	return patch
}

func nearestOf(entries []tentative) float64 {
	least := math.Float64bits(math.Inf(1))
	for _, entry := range entries {
		least = min(least, math.Float64bits(entry.distance))
	}
	return math.Float64frombits(least)
}

// takeNear moves the entries up to a limit to near, and drops those that a shorter path has overtaken.
func (w *walker) takeNear(patch []tentative, distance []uint64, limit float64) (far []tentative) {
	near, vertices := slices.Grow(w.near[:0], len(patch))[:len(patch)], slices.Grow(w.vertices[:0], len(patch))[:len(patch)]
	taken, kept, bound := 0, 0, math.Float64bits(limit)
	for _, entry := range patch {
		own := math.Float64bits(entry.distance)
		near[taken], vertices[taken], patch[kept] = entry, entry.vertex, entry
		live, isNear := oneIf(own == atomic.LoadUint64(&distance[entry.vertex])), oneIf(own <= bound)
		taken, kept = taken+live&isNear, kept+live&^isNear
	}
	w.near, w.vertices, w.followed = near[:taken], vertices[:taken], w.followed+taken
	return patch[:kept]
}

// offer returns the paths through the near entries that are shorter than those known.
func (w *walker) offer(f *fragment.Fragment, distance []uint64) []tentative {
	out := f.Out
	if simd.PrefetchRows(out.Offsets, out.Targets, w.vertices); out.Narrow == nil {
		return offerBy(w, f, out.Wide, distance)
	}
	simd.PrefetchRows(out.Offsets, mem.Cast[uint32](out.Narrow), w.vertices)
	return offerBy(w, f, out.Narrow, distance)
}

func offerBy[W float32 | float64](w *walker, f *fragment.Fragment, weights []W, distance []uint64) []tentative {
	offers, offsets, targets := w.offers[:0], f.Out.Offsets, f.Out.Targets
	for _, entry := range w.near {
		for arc, end := offsets[entry.vertex], offsets[entry.vertex+1]; arc < end; arc++ {
			offers = append(offers, tentative{entry.distance + float64(weights[arc]), targets[arc], entry.origin})
		}
	}
	f.Did(len(offers), len(w.near))
	shorter := 0
	for _, offer := range offers {
		offers[shorter] = offer
		shorter += oneIf(math.Float64bits(offer.distance) < atomic.LoadUint64(&distance[offer.vertex]))
	}
	w.offers = offers
	return offers[:shorter]
}
