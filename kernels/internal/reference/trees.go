package reference

import (
	"cmp"
	"math"
	"slices"

	"graphmeter/internal/graph/whole"
)

// An Edge leads from the smaller vertex to the greater.
type Edge struct {
	From, To int
	Weight   float64
}

// undirectedEdges keeps the lighter of two opposite arcs.
func undirectedEdges(g *whole.Graph) (edges []Edge) {
	for u, arcs := range g.Out {
		for _, arc := range arcs {
			edges = append(edges, Edge{min(u, arc.To), max(u, arc.To), arc.Weight})
		}
	}
	slices.SortFunc(edges, func(a, b Edge) int { return cmp.Or(a.From-b.From, a.To-b.To, cmp.Compare(a.Weight, b.Weight)) })
	return slices.CompactFunc(edges, func(a, b Edge) bool { return a.From == b.From && a.To == b.To })
}

// SpanningForest is Kruskal's method.
func SpanningForest(g *whole.Graph) []Edge {
	edges, above := undirectedEdges(g), make([]int, len(g.Out))
	slices.SortStableFunc(edges, func(a, b Edge) int { return cmp.Compare(a.Weight, b.Weight) })
	for v := range above {
		above[v] = v
	}
	root := func(v int) int {
		for ; above[v] != v; v = above[v] {
			above[v] = above[above[v]]
		}
		return v
	}
	return slices.DeleteFunc(edges, func(e Edge) bool {
		from, to := root(e.From), root(e.To)
		above[from] = to
		return from == to
	})
}

// Parents returns the vertex before each on a shortest path, or −1. That is the least nearer one. A vertex
// without one gets the least of those that are fewest arcs away from such a vertex, or from the source.
func Parents(g *whole.Graph, distance []float64, source int, length func(whole.Arc) float64) []int {
	parents := slices.Repeat([]int{-1}, len(g.Out))
	adopt := func(level []int, isFlat bool) (children []int) {
		for _, u := range slices.Sorted(slices.Values(level)) {
			for _, arc := range g.Out[u] {
				own := distance[arc.To]
				if parents[arc.To] < 0 && !math.IsInf(own, 1) && distance[u]+length(arc) == own && (distance[u] == own) == isFlat {
					parents[arc.To], children = u, append(children, arc.To)
				}
			}
		}
		return children
	}
	all := make([]int, len(g.Out))
	for v := range all {
		all[v] = v
	}
	parents[source] = source
	for level := append(adopt(all, false), source); len(level) > 0; {
		level = adopt(level, true)
	}
	return parents
}
