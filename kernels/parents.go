package kernels

import (
	"cmp"
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// Parents are found after the search, from its distances, so that no race between threads or ranks chooses them.
// A vertex's parent is the smallest id among the nearer vertices from which an arc lies on a shortest path.

func parentsByHops(x *engine.Exchange, owned, source []uint32) []uint32 {
	var arena mem.Arena
	defer arena.Free()
	hops := owned
	if x.Local() > len(owned) {
		hops = mem.In[uint32](&arena, x.Local())
		copy(hops, owned)
	}
	engine.Publish(x, hops)
	return findParents(x, false, source, func(_ int, in *csr.Adjacency, parents []uint32, lo, hi uint32) {
		index, arcs := x.Index, 0
		for v := lo; v < hi; v++ {
			parent := uint32(Unreached)
			if nearer := hops[v] - 1; nearer < Unreached-1 {
				arcs += in.Degree(v)
				for _, u := range in.Row(v) {
					if hops[u] == nearer {
						parent = min(parent, index[u])
					}
				}
			}
			parents[v] = parent
		}
		x.Did(arcs, 0)
	})[:x.Owned:x.Owned]
}

func parentsByWeights(x *engine.Exchange, distance []float64, source []uint32) []uint32 {
	engine.Publish(x, distance)
	flats := par.NewPrivate[[]csr.Arc](x.Team())
	parents := findParents(x, true, source, func(worker int, in *csr.Adjacency, parents []uint32, lo, hi uint32) {
		arcs := 0
		for v := lo; v < hi; v++ {
			if parents[v] = Unreached; math.IsInf(distance[v], 1) {
				continue
			}
			if arcs += in.Degree(v); in.Narrow != nil {
				parents[v] = nearerParent(x, distance, v, in.Row(v), in.Narrow[in.Offsets[v]:], flats.Of(worker))
			} else {
				parents[v] = nearerParent(x, distance, v, in.Row(v), in.Wide[in.Offsets[v]:], flats.Of(worker))
			}
		}
		x.Did(arcs, 0)
	})
	crossPlateaus(x, parents, par.Drain(nil, flats))
	return parents[:x.Owned:x.Owned]
}

// findParents has scan fill in the parents that this rank's arcs offer, and takes them to the owners.
func findParents(x *engine.Exchange, weighted bool, source []uint32, scan func(worker int, in *csr.Adjacency, parents []uint32, lo, hi uint32)) []uint32 {
	in, rows := x.InArcs(weighted), x.Owned
	defer in.Close()
	if in.AtMirrors {
		rows = uint32(x.Local())
	}
	parents := mem.OnHeap[uint32](int(rows))
	csr.ForRows(x.Team(), in.Adjacency, 0, rows, func(worker int, lo, hi uint32) { scan(worker, in.Adjacency, parents, lo, hi) })
	if in.AtMirrors {
		reduceWhere(x, parents, Unreached, func(a, b uint32) uint32 { return min(a, b) })
	}
	for _, v := range source {
		parents[v] = x.Index[v]
	}
	return parents
}

// nearerParent finds none if all shortest paths end in a flat arc, whose weight adds nothing. It then lists those.
func nearerParent[W float32 | float64](x *engine.Exchange, distance []float64, v uint32, row []uint32, weights []W, flats *[]csr.Arc) uint32 {
	parent, own, before := uint32(Unreached), distance[v], len(*flats)
	weights = weights[:len(row)]
	for i, u := range row {
		if distance[u]+float64(weights[i]) != own {
			continue
		}
		if distance[u] == own {
			*flats = append(*flats, csr.Arc{From: u, To: v})
		} else if parent = min(parent, x.Index[u]); x.AnyParent {
			break
		}
	}
	if parent != Unreached {
		*flats = (*flats)[:before]
	}
	return parent
}

// crossPlateaus gives the remaining vertices their parents by a breadth-first search along the flat
// arcs, from all that have one. Taking the smallest id at once could close a cycle.
func crossPlateaus(x *engine.Exchange, parents []uint32, flats []csr.Arc) {
	if !comm.Any(x.Comm(), len(flats) > 0) {
		return
	}
	byTail := func(arc csr.Arc, tail uint32) int { return cmp.Compare(arc.From, tail) }
	slices.SortFunc(flats, func(a, b csr.Arc) int { return byTail(a, b.From) })
	tails, offers := bitset.New(x.Local()), slices.Repeat([]uint32{Unreached}, x.Local())
	for _, arc := range flats {
		tails.Add(arc.From)
	}
	level := make([]uint32, 0, x.Local())
	for v, parent := range parents[:x.Owned] {
		if parent != Unreached {
			level = append(level, uint32(v))
		}
	}
	for {
		more := engine.Note{int64(len(level))}
		if level = engine.PublishSet(x, level, &more); more[0] == 0 {
			return
		}
		var heads []uint32
		for _, u := range tails.AppendMembers(nil, level) {
			for at, _ := slices.BinarySearchFunc(flats, u, byTail); at < len(flats) && flats[at].From == u; at++ {
				v := flats[at].To
				offers[v], heads = min(offers[v], x.Index[u]), append(heads, v)
			}
		}
		heads = x.SortDistinct(heads)
		owned := csr.Below(heads, x.Owned)
		level = append(level[:0], heads[:owned]...)
		engine.Reduce(x, offers, heads[owned:], nil, func(_ int, vertices, theirs []uint32) {
			for i, v := range vertices {
				offers[v], level = min(offers[v], theirs[i]), append(level, v)
			}
		})
		level = slices.DeleteFunc(x.Distinct(level), func(v uint32) bool { return parents[v] != Unreached })
		for _, v := range level {
			parents[v] = offers[v]
		}
	}
}
