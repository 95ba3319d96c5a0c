package kernels_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"graphmeter/internal/fragment/graphtest"
	"graphmeter/kernels"
)

// mesh is a lattice with holes and some diagonals: long fronts, many components, and triangles.
func mesh(random *rand.Rand, side int) *graphtest.Graph {
	g := graphtest.NewGraph(side * side)
	for v := range side*side - side - 1 {
		for _, step := range []int{1, side, side + 1} {
			if random.IntN(5) > 3*(step/(side+1)) || v < side {
				g.Add(v, v+step)
			}
		}
	}
	random.Shuffle(len(g.Edges), func(i, j int) { g.Edges[i], g.Edges[j] = g.Edges[j], g.Edges[i] })
	return g
}

func TestSparsePathsAgreeWithTheTwins(t *testing.T) {
	var random *rand.Rand
	side := 300
	if testing.Short() {
		side = 160
	}
	small := func() float64 { return float64(random.IntN(100)) }
	for name, c := range map[string]struct {
		shape  func(*graphtest.Graph)
		weight func() float64
	}{
		"mesh":                  {func(*graphtest.Graph) {}, small},
		"one way":               {func(g *graphtest.Graph) { g.Directed = true }, func() float64 { return random.Float64() }},
		"rows of one length":    {func(g *graphtest.Graph) { *g = *graphtest.Grid(side) }, small},
		"weights of 15 decades": {func(*graphtest.Graph) {}, func() float64 { return math.Pow(10, 15*random.Float64()) }},
		"ids without locality":  {func(g *graphtest.Graph) { shuffle(random, g) }, small},
		"no giant component":    {func(g *graphtest.Graph) { g.Edges = g.Edges[:len(g.Edges)/3] }, small},
		"a hub ends the patches": {func(g *graphtest.Graph) {
			for range 12_000 {
				g.Add(side/2, g.N)
				g.Add(g.N, random.IntN(side*side/2)+side*side/2)
				g.N++
			}
		}, small},
		"a dense spot": {func(g *graphtest.Graph) {
			for range 600 {
				g.Add(side*side/2+random.IntN(40), side*side/2+random.IntN(40))
			}
		}, small},
	} {
		random = rand.New(rand.NewPCG(3, 3))
		g := mesh(random, side)
		c.shape(g)
		for e := range g.Edges {
			g.Edges[e].Weight = c.weight()
		}
		for _, algorithm := range []string{"pr", "bfs", "sssp", "wcc", "bc", "tc"} {
			if err := agree(graphtest.Launch{Ranks: 1, Threads: 3}, g, kernel(algorithm), kernels.Defaults()); err != nil {
				t.Errorf("%s, %s: %v", name, algorithm, err)
			}
		}
		p := kernels.Defaults()
		p.Parents, p.Target = true, g.Name(side*side/3)
		for _, algorithm := range []string{"bfs", "sssp"} {
			if err := agree(graphtest.Launch{Ranks: 1, Threads: 3}, g, kernel(algorithm), p); err != nil {
				t.Errorf("%s, %s to a target: %v", name, algorithm, err)
			}
		}
	}
}

func shuffle(random *rand.Rand, g *graphtest.Graph) {
	order := random.Perm(g.N)
	for i, e := range g.Edges {
		g.Edges[i].From, g.Edges[i].To = int64(order[e.From]), int64(order[e.To])
	}
}
