package reference

import (
	"cmp"
	"maps"
	"math"
	"math/bits"
	"slices"

	"graphmeter/internal/graph/whole"
	"graphmeter/internal/machine/seeded"
)

// A Leiden search has no one right answer, so this twin follows the kernel's rules for turns, ties and ending. It
// keeps its graphs in maps, by the least vertex that each coarse one stands for.
type Leiden struct {
	Resolution float64
	Seed       uint64
	Small      int
	UseWeights bool

	total float64
}

type coarseGraph struct {
	arcs     map[int]map[int]float64 // only of vertices that have some
	strength map[int]float64
	random   seeded.Stream
	isSmall  bool
}

// Communities returns the labels and their modularity.
func (l Leiden) Communities(g *whole.Graph) (labels []int, modularity float64) {
	edges := undirectedEdges(g)
	heaviest := 0.0
	for i := range edges {
		if !l.UseWeights {
			edges[i].Weight = 1
		}
		heaviest = max(heaviest, edges[i].Weight)
	}
	_, exponent := math.Frexp(heaviest)
	first := coarseGraph{map[int]map[int]float64{}, map[int]float64{}, seeded.Stream(l.Seed), false}
	for _, e := range edges {
		weight := math.RoundToEven(math.Ldexp(e.Weight, 52-bits.Len(uint(2*len(edges)))-exponent))
		for _, ends := range [][2]int{{e.From, e.To}, {e.To, e.From}} {
			first.add(ends[0], ends[1], weight)
			first.strength[ends[0]] += weight
			l.total += weight
		}
	}
	var found map[int]int
	if l.total > 0 {
		if found = l.solve(first, first.singletons()); 2*len(edges) > l.Small {
			l.improve(first, found, 200, 20)
		}
	}
	within := make([][]whole.Arc, len(g.Out))
	for _, e := range edges {
		if labelOf(found, e.From) == labelOf(found, e.To) {
			within[e.From] = append(within[e.From], whole.Arc{To: e.To})
		}
	}
	labels = Components(whole.New(within, false))
	return labels, modularityOf(edges, labels, l.Resolution)
}

func labelOf(labels map[int]int, v int) int {
	if label, found := labels[v]; found {
		return label
	}
	return v
}

func (g coarseGraph) add(from, to int, weight float64) {
	if g.arcs[from] == nil {
		g.arcs[from] = map[int]float64{}
	}
	g.arcs[from][to] += weight
}

func (g coarseGraph) singletons() map[int]int {
	groups := map[int]int{}
	for v := range g.arcs {
		groups[v] = v
	}
	return groups
}

func (l Leiden) solve(g coarseGraph, start map[int]int) map[int]int {
	arcs := 0
	for _, row := range g.arcs {
		arcs += len(row)
	}
	if g.isSmall || arcs > l.Small {
		return l.solveLevel(g, maps.Clone(start))
	}
	for pass, last := uint64(0), map[int]int(nil); pass < 4 && !maps.Equal(start, last); pass++ {
		last, start = start, l.solve(coarseGraph{g.arcs, g.strength, g.random.Fork(102 + pass), true}, start)
	}
	return start
}

func (l Leiden) improve(g coarseGraph, community map[int]int, label, sweeps uint64) {
	for sweep, before := uint64(0), int64(0); sweep < sweeps; sweep++ {
		gain := l.sweep(g, label+map[bool]uint64{false: sweep}[g.isSmall], community, nil)
		if gain <= before/1024 {
			return
		}
		before += gain
	}
}

func (l Leiden) solveLevel(g coarseGraph, community map[int]int) map[int]int {
	l.improve(g, community, 0, map[bool]uint64{false: 2, true: 20}[g.isSmall])
	part := g.singletons()
	l.sweep(g, 100, part, community)
	if maps.Equal(part, g.singletons()) {
		return part
	}
	part = byLeastMember(part)
	next, start := coarseGraph{map[int]map[int]float64{}, map[int]float64{}, g.random.Fork(101), g.isSmall}, map[int]int{}
	for v, row := range g.arcs {
		next.strength[part[v]] += g.strength[v]
		for u, weight := range row {
			if part[u] != part[v] {
				next.add(part[v], part[u], weight)
				start[part[v]] = community[v]
			}
		}
	}
	above := l.solve(next, byLeastMember(start))
	for v := range part {
		part[v] = labelOf(above, part[v])
	}
	return part
}

func byLeastMember(groups map[int]int) map[int]int {
	least, renamed := map[int]int{}, map[int]int{}
	for _, v := range slices.Sorted(maps.Keys(groups)) {
		if _, known := least[groups[v]]; !known {
			least[groups[v]] = v
		}
		renamed[v] = least[groups[v]]
	}
	return renamed
}

// sweep refines if it is given communities to stay within.
func (l Leiden) sweep(g coarseGraph, label uint64, group, within map[int]int) (gain int64) {
	turnOf := func(v int) uint64 {
		if g.isSmall {
			return uint64(seeded.Shuffled(uint32(v), uint32(g.random.Fork(label))))
		}
		return seeded.Hash(uint64(g.random.Fork(label))+uint64(v)) >> 61
	}
	turns, totals := map[uint64][]int{}, map[int]float64{}
	for v := range g.arcs {
		turns[turnOf(v)] = append(turns[turnOf(v)], v)
		totals[group[v]] += g.strength[v]
	}
	for _, turn := range slices.Sorted(maps.Keys(turns)) {
		moves := map[int]int{}
		for _, v := range turns[turn] {
			if within != nil && totals[v] != g.strength[v] {
				continue
			}
			links, chance := map[int]float64{}, l.Resolution*g.strength[v]/l.total
			for u, weight := range g.arcs[v] {
				if within == nil || (within[u] == within[v] && turnOf(group[u]) != turn) {
					links[group[u]] += weight
				}
			}
			stay := links[group[v]] - float64(chance*(totals[group[v]]-g.strength[v]))
			best := stay
			for _, other := range slices.Sorted(maps.Keys(links)) {
				if score := links[other] - float64(chance*totals[other]); score > best && other != group[v] {
					moves[v], best = other, score
				}
			}
			gain += int64(min(1, (best-stay)/l.total) * (1 << 40))
		}
		for v, to := range moves {
			totals[group[v]] -= g.strength[v]
			totals[to] += g.strength[v]
			group[v] = to
		}
	}
	return gain
}

// modularityOf is Newman's definition.
func modularityOf(edges []Edge, labels []int, resolution float64) (modularity float64) {
	total, within, ends := 0.0, 0.0, make([]float64, len(labels))
	for _, e := range edges {
		if total += e.Weight; labels[e.From] == labels[e.To] {
			within += e.Weight
		}
		ends[labels[e.From]] += e.Weight
		ends[labels[e.To]] += e.Weight
	}
	total = cmp.Or(total, 1)
	for _, weight := range ends {
		modularity -= resolution * (weight / total / 2) * (weight / total / 2)
	}
	return modularity + within/total
}
