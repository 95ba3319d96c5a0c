package gen

import (
	"fmt"
	"math"

	"graphmeter/comm"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/seeded"
	"graphmeter/io/edges"
)

// RMAT is the recursive matrix generator (Chakrabarti, Zhan and Faloutsos, 2004),
// whose degrees follow a power law. Each edge falls Scale times into one of four
// quadrants of the adjacency matrix. Ids are shuffled, so they do not show degree.
type RMAT struct {
	// The graph has 2^Scale vertices, and EdgeFactor times as many edges before
	// loops and repeats go.
	Scale, EdgeFactor int
	// A, B and C are the chances of three quadrants; the fourth has the rest.
	A, B, C float64
	Seed    uint64
}

// Validate names a setting that is out of range.
func (g RMAT) Validate() error {
	const largestScale, largestFactor = 30, 1 << 16
	switch {
	case g.Scale < 1 || g.Scale > largestScale:
		return fmt.Errorf("the scale is %d; it must be from 1 to %d", g.Scale, largestScale)
	case g.EdgeFactor < 1 || g.EdgeFactor > largestFactor:
		return fmt.Errorf("the edge factor is %d; it must be from 1 to %d", g.EdgeFactor, largestFactor)
	case !(min(g.A, g.B, g.C) >= 0 && g.A+g.B+g.C <= 1):
		return fmt.Errorf("the chances %v, %v and %v must be at least 0 and add up to at most 1", g.A, g.B, g.C)
	}
	return nil
}

// Info describes the graph.
func (g RMAT) Info() edges.Info {
	n := math.Ldexp(1, g.Scale)
	return info("rmat", int(n), n*float64(g.EdgeFactor))
}

// Read generates this rank's share of the edges.
func (g RMAT) Read(c *comm.Comm, sink edges.Sink) error {
	if err := g.Validate(); err != nil {
		return err
	}
	n, out := 1<<g.Scale, newEmitter(c, sink, g.Seed)
	out.vertices(c, n)
	names := mem.Make[uint32](n)
	defer mem.Free(names)
	draw := g.drawer(names)
	lo, hi := share(c, n*g.EdgeFactor)
	out.emit(lo, hi, func(b *batch, lo, hi int) {
		for edge := lo; edge < hi; edge++ {
			b.join(draw(edge))
		}
	})
	return nil
}

// drawer returns the function that gives the ends of each edge. It needs room for the vertices' names.
func (g RMAT) drawer(names []uint32) func(edge int) (u, v uint32) {
	shuffle, streams := seeded.Stream(g.Seed).Fork(forOrder), seeded.Stream(g.Seed).Fork(forEdges)
	shuffle.Permutation(names)
	quadrants := seeded.NewQuadrants(g.A, g.B, g.C)
	return func(edge int) (u, v uint32) {
		random := streams.Fork(uint64(edge))
		row, column := random.Cell(&quadrants, g.Scale)
		return names[row], names[column]
	}
}

// Updates returns the function that gives each update of a valid graph's stream, as McColl et al.
// (2014) make it. One in 16 deletes an edge that an earlier update inserted, and the others insert
// one that is drawn as the graph's are.
func (g RMAT) Updates() func(i int) (_ edges.Edge, deletes bool) {
	n, seed := 1<<g.Scale, seeded.Stream(g.Seed)
	draw, weights, choices := g.drawer(make([]uint32, n)), seed.Fork(forWeights), seed.Fork(forDeletions)
	isDeletion := func(i int) (seeded.Stream, bool) {
		random := choices.Fork(uint64(i))
		deletes := random.Below(16) == 0 && i > 0
		return random, deletes
	}
	return func(i int) (edges.Edge, bool) {
		random, deletes := isDeletion(i)
		insertion := i
		for again := deletes; again; _, again = isDeletion(insertion) {
			insertion = int(random.Next() % uint64(i))
		}
		u, v := draw(n*g.EdgeFactor + insertion)
		return weighted(weights, u, v), deletes
	}
}
