// Package reference has a plain serial twin of each kernel. The twins use other,
// simpler methods and share no code with the kernels, so agreement is evidence.
package reference

import (
	"cmp"
	"slices"
)

// An Arc leads to a vertex.
type Arc struct {
	To     int
	Weight float64
}

// A Graph has the vertices 0 to n−1, in the order of their ids.
type Graph struct {
	out        [][]Arc
	in         [][]int
	neighbours [][]int // direction ignored
	directed   bool
}

// NewGraph takes over the arcs of each vertex. It drops loops, keeps the
// lightest of parallel arcs and, unless directed, adds each arc's reverse.
func NewGraph(out [][]Arc, directed bool) *Graph {
	g := &Graph{out, make([][]int, len(out)), make([][]int, len(out)), directed}
	for u, arcs := range slices.Clone(out) {
		for _, arc := range arcs {
			if !directed {
				out[arc.To] = append(out[arc.To], Arc{u, arc.Weight})
			}
		}
	}
	for u, arcs := range out {
		arcs = slices.DeleteFunc(arcs, func(arc Arc) bool { return arc.To == u })
		slices.SortFunc(arcs, func(a, b Arc) int { return cmp.Or(a.To-b.To, cmp.Compare(a.Weight, b.Weight)) })
		out[u] = slices.CompactFunc(arcs, func(a, b Arc) bool { return a.To == b.To })
		for _, arc := range out[u] {
			g.in[arc.To] = append(g.in[arc.To], u)
		}
	}
	for u := range out {
		if g.neighbours[u] = g.in[u]; directed {
			g.neighbours[u] = slices.Compact(slices.Sorted(slices.Values(g.around(u))))
		}
	}
	return g
}

// around returns the in- and out-neighbours of v: a mutual one is there twice.
func (g *Graph) around(v int) []int {
	around := slices.Clone(g.in[v])
	for _, arc := range g.out[v] {
		around = append(around, arc.To)
	}
	return around
}

// Neighbours returns those of each vertex, ignoring direction.
func (g *Graph) Neighbours() [][]int { return g.neighbours }

// Edges returns the number of edges.
func (g *Graph) Edges() (edges int) {
	for _, arcs := range g.out {
		edges += len(arcs)
	}
	if g.directed {
		return edges
	}
	return edges / 2
}
