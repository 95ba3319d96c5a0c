// Package whole holds all of a graph on one rank, in plain lists, for serial code.
package whole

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
	Out [][]Arc
	In  [][]int
	// Neighbours ignores direction.
	Neighbours [][]int
	Directed   bool
	// Users is how many vertices come before the items, in a bipartite graph.
	Users int
}

// New takes over the arcs of each vertex. It drops loops, keeps the
// lightest of parallel arcs and, unless directed, adds each arc's reverse.
func New(out [][]Arc, directed bool) *Graph {
	g := &Graph{out, make([][]int, len(out)), make([][]int, len(out)), directed, 0}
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
			g.In[arc.To] = append(g.In[arc.To], u)
		}
	}
	for u := range out {
		if g.Neighbours[u] = g.In[u]; directed {
			g.Neighbours[u] = slices.Compact(slices.Sorted(slices.Values(g.Around(u))))
		}
	}
	return g
}

// Around returns the in- and out-neighbours of v: a mutual one is there twice.
func (g *Graph) Around(v int) []int {
	around := slices.Clone(g.In[v])
	for _, arc := range g.Out[v] {
		around = append(around, arc.To)
	}
	return around
}

// Edges returns the number of edges.
func (g *Graph) Edges() (edges int) {
	for _, arcs := range g.Out {
		edges += len(arcs)
	}
	if g.Directed {
		return edges
	}
	return edges / 2
}

// Named has the vertices that an algorithm's parameters name.
type Named struct {
	Source, Target uint32
	Restart        []uint32
}
