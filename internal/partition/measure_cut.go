package partition

import (
	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/network/shard"
	"graphmeter/results"
)

// A CutCensus describes the parts of an edge partition. A vertex's master is in one part,
// and it has a mirror in every other that holds an edge of it.
type CutCensus struct {
	// Down goes from masters to mirrors. Up comes from those mirrors that hold an in-edge.
	Down, Up model.Split
	// By part.
	Mirrors, Edges []int64
}

// TakeCutCensus counts for a part at each of [Graph.EdgeList], and a master for each owned
// vertex. It is collective.
func TakeCutCensus(g *Graph, assigned, masters []uint32, parts int) CutCensus {
	vertices := make([]int64, parts)
	c := CutCensus{
		Down: model.Split{Vertices: vertices, Alpha: make([]uint32, parts*parts)}, Up: model.Split{Vertices: vertices, Alpha: make([]uint32, parts*parts)},
		Mirrors: make([]int64, parts), Edges: make([]int64, parts),
	}
	all := newReplicas(g.Vertices, parts)
	all.addPlaced(g, assigned, c.Edges)
	gathering := all
	if g.Directed {
		gathering = newReplicas(g.Vertices, parts)
		for i, e := range g.EdgeList() {
			gathering.of(g.Index[e.To]).Add(assigned[i])
		}
		shard.Merge(g.Comm, gathering.bits, bitset.Union)
	}
	var holders []uint32
	for _, v := range g.Order {
		master := masters[v]
		vertices[master]++
		holders = all.of(g.Index[v]).AppendTo(holders[:0], 0)
		for _, part := range holders {
			if part == master {
				continue
			}
			c.Mirrors[part]++
			c.Down.Alpha[int(master)*parts+int(part)]++
			if gathering.of(g.Index[v]).Has(part) {
				c.Up.Alpha[int(part)*parts+int(master)]++
			}
		}
	}
	shard.SumEach(g.Comm, vertices)
	shard.SumEach(g.Comm, c.Mirrors)
	shard.SumEach(g.Comm, c.Down.Alpha)
	shard.SumEach(g.Comm, c.Up.Alpha)
	return c
}

// Quality returns the measures of an edge partition.
func (c CutCensus) Quality() results.Quality {
	vertices := sum(c.Down.Vertices)
	return results.Quality{Balance: balance(c.Edges), ReplicationFactor: ratio(vertices+sum(c.Mirrors), vertices)}
}

// Steps returns the two supersteps of an iteration in which every vertex gathers a word. A
// scheme that broadcasts carries each rank's partial sums as its block.
func (c CutCensus) Steps(route comm.Route, wordBytes int) []model.Step {
	up := c.Up.Step(route, wordBytes)
	for from := range up.Blocks {
		up.Blocks[from] = 0
		for to := range up.Blocks {
			up.Blocks[from] += up.Sent(from, to)
		}
	}
	return []model.Step{c.Down.Step(route, wordBytes), up}
}
