// Package idorder shows a distributed graph in the order of its ids, as files
// have it.
package idorder

import (
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/par"
)

// A Graph is one rank's range of the vertices. Lower ranks have lower ids.
type Graph struct {
	Vertices, Edges           int64
	Directed, Weighted, Named bool
	// WholeWeights says that every weight is an integer of 32 bits.
	// NarrowWeights says that float32 holds every weight.
	WholeWeights, NarrowWeights bool
	Lightest                    float64

	// Order lists this rank's vertices by id. It holds local ids, by which the
	// other fields go. In is needed if the graph is directed.
	Order   []uint32
	Index   []uint32
	IDs     ids.Table
	Out, In *csr.Adjacency
	// Publish gives other ranks' vertices their owners' values. It is collective.
	Publish func(values []uint32)
}

// Survey fills in what the writers need to know of the weights. It is collective.
func (g *Graph) Survey(c *comm.Comm, team *par.Team) {
	type survey struct {
		lightest float64
		whole    bool
	}
	join := func(parts []survey) survey {
		all := survey{math.Inf(1), true}
		for _, part := range parts {
			all = survey{min(all.lightest, part.lightest), all.whole && part.whole}
		}
		return all
	}
	if g.Weighted = g.Out.Weighted(); !g.Weighted {
		return
	}
	all := join(comm.AllGather(c, join(par.Map(team, int(g.Out.Offsets[len(g.Order)]), par.Grain, func(lo, hi int) survey {
		part := join(nil)
		for arc := lo; arc < hi; arc++ {
			weight := g.Out.Weight(uint64(arc))
			part = survey{min(part.lightest, weight), part.whole && weight == float64(int32(weight))}
		}
		return part
	}))))
	g.Lightest, g.WholeWeights = all.lightest, all.whole
	g.NarrowWeights = !comm.Any(c, g.Out.Wide != nil)
}

// An Arc leads to a vertex.
type Arc struct {
	Local, Index uint32
	Weight       float64
}

// A Sorter is one thread's space for ordering rows.
type Sorter struct {
	keys []uint64
	arcs []Arc
}

// Row returns the arcs of v in a, in the order of their targets' keys, which
// become their Index. The result is valid until the next call.
func (s *Sorter) Row(a *csr.Adjacency, v uint32, keys []uint32) []Arc {
	row := a.Row(v)
	s.keys, s.arcs = s.keys[:0], s.arcs[:0]
	for i, w := range row {
		s.keys = append(s.keys, uint64(keys[w])<<32|uint64(i))
	}
	slices.Sort(s.keys)
	for _, key := range s.keys {
		i := key & math.MaxUint32
		s.arcs = append(s.arcs, Arc{row[i], uint32(key >> 32), a.Weight(a.Offsets[v] + i)})
	}
	return s.arcs
}
