package partition

import (
	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/graph/csr"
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
	Mirrors, Arcs []int64
}

func newCutCensus(parts int) CutCensus {
	vertices := make([]int64, parts)
	split := func() model.Split { return model.Split{Vertices: vertices, Alpha: make([]uint32, parts*parts)} }
	return CutCensus{split(), split(), make([]int64, parts), make([]int64, parts)}
}

func (c CutCensus) sumUp(g *Graph) CutCensus {
	shard.SumEach(g.Comm, c.Down.Vertices)
	shard.SumEach(g.Comm, c.Mirrors)
	shard.SumEach(g.Comm, c.Down.Alpha)
	shard.SumEach(g.Comm, c.Up.Alpha)
	return c
}

// TakeCutCensus counts for a part at each of [Graph.EdgeList], and a master for each owned
// vertex. It is collective.
func TakeCutCensus(g *Graph, assigned, masters []uint32, parts int) CutCensus {
	c := newCutCensus(parts)
	all := newReplicas(g.Vertices, parts)
	all.addPlaced(g, assigned, c.Arcs)
	for part := range c.Arcs {
		if !g.Directed {
			c.Arcs[part] *= 2
		}
	}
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
		c.Down.Vertices[master]++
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
	return c.sumUp(g)
}

// TakeCheckerboardCensus counts for a part at each local id, and arcs where the row of one end meets the
// column of the other. It is collective.
func TakeCheckerboardCensus(g *Graph, assigned []uint32, parts int) CutCensus {
	c, grid, around := newCutCensus(parts), shard.NewGrid(parts), newTally(parts)
	inRow, inColumn := newTally(parts), newTally(parts)
	// Without direction one row serves both ways, and a vertex gathers where its own arcs are.
	feeding, gathering := inRow, inColumn
	if !g.Directed {
		feeding, gathering = inColumn, inRow
	}
	for _, v := range g.Order {
		own := int(assigned[v])
		c.Down.Vertices[own]++
		inRow.reset()
		around.count(v, []*csr.Adjacency{g.Out}, assigned)
		for _, part := range around.parts {
			holder := uint32(grid.Crossing(own, int(part)))
			inRow.add(holder)
			c.Arcs[holder] += int64(around.in[part])
		}
		inColumn.reset()
		around.count(v, []*csr.Adjacency{g.In}, assigned)
		for _, part := range around.parts {
			inColumn.add(uint32(grid.Crossing(int(part), own)))
		}
		for _, holder := range feeding.parts {
			if int(holder) != own {
				c.Mirrors[holder]++
				c.Down.Alpha[own*parts+int(holder)]++
			}
		}
		for _, holder := range gathering.parts {
			if int(holder) != own {
				c.Mirrors[holder]++
				c.Up.Alpha[int(holder)*parts+own]++
			}
		}
	}
	shard.SumEach(g.Comm, c.Arcs)
	return c.sumUp(g)
}

// Quality returns the measures of an edge partition.
func (c CutCensus) Quality() results.Quality {
	vertices := sum(c.Down.Vertices)
	return results.Quality{Balance: balance(c.Arcs), ReplicationFactor: ratio(vertices+sum(c.Mirrors), vertices)}
}

// Steps returns the two supersteps of an iteration in which every vertex gathers a word. A
// scheme that broadcasts carries each rank's partial sums as its block.
func (c CutCensus) Steps(route comm.Route, wordBytes int) []model.Step {
	return []model.Step{c.Down.Step(route, wordBytes), c.Up.SenderBlocks().Step(route, wordBytes)}
}
