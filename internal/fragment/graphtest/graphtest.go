// Package graphtest draws graphs and launches for property tests.
package graphtest

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/whole"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/partition"
	"graphmeter/io/edges"
	"graphmeter/spmd"
)

// The same cases on every run; -rapid.seed gives others.
func init() { _ = flag.Set("rapid.seed", "1") }

// A Graph has the vertices 0 to n−1, and knows each by an id in the same order.
type Graph struct {
	N        int
	Edges    []edges.Edge
	Directed bool
	ID       func(v int64) int64
}

// NewGraph has n vertices and no edges.
func NewGraph(n int) *Graph { return &Graph{N: n, ID: func(v int64) int64 { return v }} }

// Add adds an edge of weight 1.
func (g *Graph) Add(from, to int) {
	g.Edges = append(g.Edges, edges.Edge{From: int64(from), To: int64(to), Weight: 1})
}

// Name returns the id of a vertex as text.
func (g *Graph) Name(v int) string { return strconv.FormatInt(g.ID(int64(v)), 10) }

// Path has the diameter n−1.
func Path(n int) *Graph {
	g := NewGraph(n)
	for v := 1; v < n; v++ {
		g.Add(v-1, v)
	}
	return g
}

// Star has its hub in the middle, with a loop.
func Star(n int) *Graph {
	g := NewGraph(n)
	for v := range n {
		g.Add(n/2, v)
	}
	return g
}

// Grid is a square lattice.
func Grid(side int) *Graph {
	g := NewGraph(side * side)
	for v := range g.N {
		if v%side > 0 {
			g.Add(v-1, v)
		}
		if v >= side {
			g.Add(v-side, v)
		}
	}
	return g
}

// Complete has every edge.
func Complete(n int) *Graph {
	g := NewGraph(n)
	for v := range n {
		for w := range v {
			g.Add(v, w)
		}
	}
	return g
}

// Scattered has loops, repeats, and some vertices of high degree.
func Scattered(random *rand.Rand, n, m int) *Graph {
	g := NewGraph(n)
	for range m {
		g.Add(random.IntN(n), random.IntN(n)>>random.IntN(3))
	}
	return g
}

// DrawGraph draws a shape, weights, a direction and ids.
func DrawGraph(t *rapid.T) *Graph {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	var g *Graph
	switch n := rapid.IntRange(1, 150).Draw(t, "n"); rapid.SampledFrom(
		[]string{"one edge", "path", "star", "grid", "sparse", "medium", "dense"}).Draw(t, "shape") {
	case "one edge":
		g = Path(2)
	case "path":
		g = Path(n)
	case "star":
		g = Star(n)
	case "grid":
		g = Grid(n%12 + 1)
	case "sparse":
		g = Scattered(random, n, n*3/4)
	case "medium":
		g = Scattered(random, n, n*8)
	case "dense":
		g = Scattered(random, n%18+1, 200)
	}
	weigh := map[string]func() float64{
		"unit":      func() float64 { return 1 },
		"zero":      func() float64 { return 0 },
		"small":     func() float64 { return float64(random.IntN(4)) },
		"real":      random.Float64,
		"far-flung": func() float64 { return math.Pow(10, 60*random.Float64()-30) },
	}[rapid.SampledFrom([]string{"unit", "zero", "small", "real", "far-flung"}).Draw(t, "weights")]
	for i := range g.Edges {
		g.Edges[i].Weight = weigh()
	}
	g.Directed = rapid.Bool().Draw(t, "directed")
	step, first := rapid.SampledFrom([]int64{1, 3, 1 << 23, 1 << 55}).Draw(t, "step"), rapid.Int64Range(-2, 9).Draw(t, "first")
	g.ID = func(v int64) int64 { return (first + v) * step }
	return g
}

// Reference returns the graph for the serial twins.
func (g *Graph) Reference() *whole.Graph {
	out := make([][]whole.Arc, g.N)
	for _, e := range g.Edges {
		out[e.From] = append(out[e.From], whole.Arc{To: int(e.To), Weight: e.Weight})
	}
	return whole.New(out, g.Directed)
}

// A Launch is one of the ways to run that must not change an answer.
type Launch struct {
	Ranks, Threads int
	Route          comm.Route
	Partition      string
	SumWeights     bool
	// Needs is loaded beside what a test asks for.
	Needs fragment.Needs
}

// DrawLaunch draws one with a partition of some families, or of vertices.
func DrawLaunch(t *rapid.T, families ...partition.Family) Launch {
	methods := partition.Names(families...)
	if families == nil {
		methods = append(partition.Names(partition.Vertex), "range", "range")
	}
	l := Launch{
		Ranks:     rapid.SampledFrom([]int{1, 2, 3, 5, 16, 19}).Draw(t, "ranks"),
		Threads:   rapid.IntRange(1, 3).Draw(t, "threads"),
		Partition: rapid.SampledFrom(methods).Draw(t, "partition"),
	}
	l.Route.Scheme = rapid.SampledFrom(comm.Schemes()).Draw(t, "scheme")
	l.Route.Form = rapid.SampledFrom(comm.Forms()).Draw(t, "form")
	l.Route.DedicatedMaster = l.Ranks > 1 && rapid.Bool().Draw(t, "dedicated master")
	return l
}

// Run deals the graph to the ranks and calls body with each rank's fragment.
func (l Launch) Run(g *Graph, needs fragment.Needs, body func(*fragment.Fragment) error) error {
	return local.Run(l.Ranks, func(c *comm.Comm) error {
		f, err := fragment.Load(c, g.Share(c), l.Options(needs))
		if err != nil {
			return err
		}
		defer f.Free()
		return body(f)
	}, comm.WithThreads(l.Threads))
}

// Options returns how the launch loads a graph.
func (l Launch) Options(needs fragment.Needs) fragment.Options {
	return fragment.Options{Needs: needs | l.Needs, Partition: l.Partition, DedicatedMaster: l.Route.DedicatedMaster, SumWeights: l.SumWeights}
}

// GraphOf returns a fragment as users see it, with its counters at zero. It is collective.
func (l Launch) GraphOf(f *fragment.Fragment) *spmd.Graph {
	return (*spmd.Graph)(engine.NewExchange(f, l.Route, payload.Count).Handle())
}

// Share returns one rank's edges and vertices.
func (g *Graph) Share(c *comm.Comm) *edges.List {
	share := &edges.List{Directed: g.Directed}
	for i := c.Rank(); i < len(g.Edges); i += c.Size() {
		e := g.Edges[i]
		share.Edges = append(share.Edges, edges.Edge{From: g.ID(e.From), To: g.ID(e.To), Weight: e.Weight})
	}
	for v := c.Rank(); v < g.N; v += c.Size() {
		share.Vertices = append(share.Vertices, g.ID(int64(v)))
	}
	slices.Reverse(share.Vertices)
	return share
}
