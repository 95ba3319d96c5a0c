package kernels

import (
	"math/bits"
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// An oriented graph lists for each vertex only its seniors: the neighbours of
// higher degree, by [fragment.Fragment.Seniority]. Every clique is then found once,
// from its most junior vertex, its root; and lists stay short even at hubs
// (Chiba and Nishizeki, 1985).
type oriented struct {
	x *engine.Exchange
	// These place each local id's list. A mirror's is valid while its wave lasts.
	starts []uint64
	sizes  []uint32
	lists  []uint32 // those of owned vertices, then room for fetched ones
	own    uint64   // where that room begins
	whole  []uint32 // by mirror: the size that its owner has
}

// fetchFloor is the room for fetched lists that even a small fragment gets, in
// entries. Tests lower it.
var fetchFloor = uint64(1 << 24)

// orient keeps of each side the arcs that lead to seniors. A neighbour that
// several sides have is listed that often, in a row.
func orient(x *engine.Exchange, arena *mem.Arena, sides ...*csr.Adjacency) *oriented {
	if len(sides) == 1 && x.IsSparseAndWhole(sides[0]) {
		return orientInPlace(x, arena, sides[0])
	}
	seniority := mem.In[uint64](arena, x.Local()) // of the mirrors
	for v := x.Owned; int(v) < x.Local(); v++ {
		seniority[v] = x.Seniority(v)
	}
	appendSeniors := func(list []uint32, v uint32) []uint32 {
		for _, side := range sides {
			if ahead := v + csr.Lookahead; ahead < x.Owned {
				simd.Prefetch(side.Row(ahead))
			}
			row := side.Row(v)
			list = append(list, row[:csr.Below(row, v)]...)
			if mirrors := row[len(x.OwnedPart(row)):]; len(mirrors) > 0 {
				list = appendSenior(list, mirrors, seniority, x.Seniority(v))
			}
		}
		if len(sides) > 1 {
			slices.Sort(list)
		}
		return list
	}

	sizes, scratch := mem.In[uint32](arena, x.Local()), par.NewPrivate[[]uint32](x.Team())
	x.ForOwned(sides[0], func(worker int, lo, hi uint32) {
		for list, v := scratch.Of(worker), lo; v < hi; v++ {
			*list = appendSeniors((*list)[:0], v)
			sizes[v] = uint32(len(*list))
		}
	})
	engine.Publish(x, sizes)
	o := &oriented{x: x, sizes: sizes, starts: mem.In[uint64](arena, x.Local()), whole: slices.Clone(sizes[x.Owned:])}
	for v, size := range sizes[:x.Owned] {
		o.starts[v] = o.own
		o.own += uint64(size)
	}
	remote := uint64(0)
	for _, size := range sizes[x.Owned:] {
		remote += uint64(size)
	}
	o.lists = mem.In[uint32](arena, int(o.own+remote)) // what no wave fills takes no memory
	x.ForOwned(sides[0], func(worker int, lo, hi uint32) {
		for list, v := scratch.Of(worker), lo; v < hi; v++ {
			*list = appendSeniors((*list)[:0], v)
			copy(o.seniors(v), *list)
		}
	})
	return o
}

// orientInPlace copies nothing: without mirrors, the seniors are the start of a row.
// That pays for short rows only; long ones are read faster once they lie close.
func orientInPlace(x *engine.Exchange, arena *mem.Arena, a *csr.Adjacency) *oriented {
	o := &oriented{x: x, starts: a.Offsets, sizes: mem.In[uint32](arena, x.Local()), lists: a.Targets}
	x.ForOwned(a, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			o.sizes[v] = uint32(csr.Below(a.Row(v), v))
		}
	})
	return o
}

// appendSenior appends the candidates whose seniority is below own, without a
// branch on each.
func appendSenior(list, candidates []uint32, seniority []uint64, own uint64) []uint32 {
	n := len(list)
	list = slices.Grow(list, len(candidates))[:n+len(candidates)]
	for _, v := range candidates {
		_, isSenior := bits.Sub64(seniority[v], own, 0)
		list[n] = v
		n += int(isSenior)
	}
	return list[:n]
}

func (o *oriented) seniors(v uint32) []uint32 { return o.lists[o.starts[v]:][:o.sizes[v]] }

// joined reports whether there is an edge between two seniors of a root.
func (o *oriented) joined(v, w uint32) bool {
	return slices.Contains(o.seniors(w), v) || slices.Contains(o.seniors(v), w)
}

// prefetchAfter asks for the lists that the next root will read, which lie all
// over memory.
func (o *oriented) prefetchAfter(root, end uint32) {
	if root+1 < end && o.sizes[root+1] > 2 { // a pair takes less time to read
		for _, v := range o.seniors(root + 1) {
			simd.Prefetch(o.seniors(v))
		}
	}
}

// eachRoot calls visit in parallel on ranges of the owned vertices, at a time
// when the lists of all their seniors are at hand.
//
// Remote lists are fetched once if they fit in twice the room of this rank's
// own. If not, the roots go in waves, each with the lists that it needs.
func (o *oriented) eachRoot(visit func(worker int, lo, hi uint32)) {
	const grain = 64
	x := o.x
	for first, rootsLeft := uint32(0), (engine.Note{1}); rootsLeft[0] > 0; {
		end, wanted := o.planWave(first)
		rootsLeft[0] = int64(x.Owned - end)
		engine.FetchLists(x, wanted, &rootsLeft, o.seniors, func(mirror uint32, list []uint32) {
			o.sizes[mirror] = uint32(copy(o.lists[o.starts[mirror]:], list))
		})
		x.Did(o.probes(first, end), 0)
		x.Team().For(int(end-first), grain, func(worker, lo, hi int) { visit(worker, first+uint32(lo), first+uint32(hi)) })
		first = end
	}
}

// probes returns about how many entries some roots will read in their seniors' lists.
func (o *oriented) probes(first, end uint32) (entries int) {
	const samples = 256
	stride := (end-first)/samples + 1
	for u := first + stride/2; u < end; u += stride {
		for _, v := range o.seniors(u) {
			entries += int(stride) * int(o.sizes[v])
		}
	}
	return entries
}

// planWave takes roots from first on while their remote seniors fit, and gives
// each of those a place.
func (o *oriented) planWave(first uint32) (end uint32, wanted []uint32) {
	x := o.x
	if x.Local() == int(x.Owned) {
		return x.Owned, nil
	}
	needed, room := bitset.New(x.Local()), max(2*o.own, fetchFloor)
	for used := uint64(0); first < x.Owned && used < room; first++ {
		list := o.seniors(first)
		for _, mirror := range list[csr.Below(list, x.Owned):] {
			if !needed.Has(mirror) {
				needed.Add(mirror)
				used += uint64(o.whole[mirror-x.Owned])
			}
		}
	}
	wanted = needed.AppendTo(nil, 0)
	at := o.own
	for _, mirror := range wanted {
		o.starts[mirror] = at
		at += uint64(o.whole[mirror-x.Owned])
	}
	return first, wanted
}
