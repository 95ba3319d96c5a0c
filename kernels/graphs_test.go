package kernels_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/engine"
	"graphmeter/internal/partition"
	"graphmeter/internal/reference"
	"graphmeter/io/edges"
)

// A graph has the vertices 0 to n−1, and knows each by an id in the same order.
type graph struct {
	n        int
	edges    []edges.Edge
	directed bool
	id       func(v int64) int64
}

func newGraph(n int) *graph { return &graph{n: n, id: func(v int64) int64 { return v }} }

func (g *graph) add(from, to int) {
	g.edges = append(g.edges, edges.Edge{From: int64(from), To: int64(to), Weight: 1})
}

func (g *graph) name(v int) string { return strconv.FormatInt(g.id(int64(v)), 10) }

func path(n int) *graph {
	g := newGraph(n)
	for v := 1; v < n; v++ {
		g.add(v-1, v)
	}
	return g
}

func star(n int) *graph {
	g := newGraph(n)
	for v := range n {
		g.add(n/2, v)
	}
	return g
}

func grid(side int) *graph {
	g := newGraph(side * side)
	for v := range g.n {
		if v%side > 0 {
			g.add(v-1, v)
		}
		if v >= side {
			g.add(v-side, v)
		}
	}
	return g
}

func complete(n int) *graph {
	g := newGraph(n)
	for v := range n {
		for w := range v {
			g.add(v, w)
		}
	}
	return g
}

// scattered has loops, repeats, and some vertices of high degree.
func scattered(random *rand.Rand, n, m int) *graph {
	g := newGraph(n)
	for range m {
		g.add(random.IntN(n), random.IntN(n)>>random.IntN(3))
	}
	return g
}

func drawGraph(t *rapid.T) *graph {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	var g *graph
	switch n := rapid.IntRange(1, 150).Draw(t, "n"); rapid.SampledFrom(
		[]string{"one edge", "path", "star", "grid", "sparse", "medium", "dense"}).Draw(t, "shape") {
	case "one edge":
		g = path(2)
	case "path":
		g = path(n)
	case "star":
		g = star(n)
	case "grid":
		g = grid(n%12 + 1)
	case "sparse":
		g = scattered(random, n, n*3/4)
	case "medium":
		g = scattered(random, n, n*8)
	case "dense":
		g = scattered(random, n%18+1, 200)
	}
	weigh := map[string]func() float64{
		"unit":      func() float64 { return 1 },
		"zero":      func() float64 { return 0 },
		"small":     func() float64 { return float64(random.IntN(4)) },
		"real":      random.Float64,
		"far-flung": func() float64 { return math.Pow(10, 60*random.Float64()-30) },
	}[rapid.SampledFrom([]string{"unit", "zero", "small", "real", "far-flung"}).Draw(t, "weights")]
	for i := range g.edges {
		g.edges[i].Weight = weigh()
	}
	g.directed = rapid.Bool().Draw(t, "directed")
	step, first := rapid.SampledFrom([]int64{1, 3, 1 << 23, 1 << 55}).Draw(t, "step"), rapid.Int64Range(-2, 9).Draw(t, "first")
	g.id = func(v int64) int64 { return (first + v) * step }
	return g
}

func (g *graph) reference() *reference.Graph {
	out := make([][]reference.Arc, g.n)
	for _, e := range g.edges {
		out[e.From] = append(out[e.From], reference.Arc{To: int(e.To), Weight: e.Weight})
	}
	return reference.NewGraph(out, g.directed)
}

// A launch is one of the ways to run that must not change an answer.
type launch struct {
	ranks, threads int
	route          comm.Route
	partition      string
}

func drawLaunch(t *rapid.T) launch {
	l := launch{
		ranks:     rapid.SampledFrom([]int{1, 2, 3, 5, 16}).Draw(t, "ranks"),
		threads:   rapid.IntRange(1, 3).Draw(t, "threads"),
		partition: rapid.SampledFrom(append(partition.Names(partition.Vertex), "range", "range")).Draw(t, "partition"),
	}
	l.route.Scheme = rapid.SampledFrom(comm.Schemes()).Draw(t, "scheme")
	l.route.Form = rapid.SampledFrom(comm.Forms()).Draw(t, "form")
	l.route.DedicatedMaster = l.ranks > 1 && rapid.Bool().Draw(t, "dedicated master")
	return l
}

// run deals the graph to the ranks and calls body with each rank's fragment.
func (l launch) run(g *graph, needs engine.Needs, body func(*engine.Fragment) error) error {
	return local.Run(l.ranks, func(c *comm.Comm) error {
		share := &edges.List{Directed: g.directed}
		for i := c.Rank(); i < len(g.edges); i += c.Size() {
			e := g.edges[i]
			share.Edges = append(share.Edges, edges.Edge{From: g.id(e.From), To: g.id(e.To), Weight: e.Weight})
		}
		for v := c.Rank(); v < g.n; v += c.Size() {
			share.Vertices = append(share.Vertices, g.id(int64(v)))
		}
		slices.Reverse(share.Vertices)
		f, err := engine.Load(c, share, engine.Options{Needs: needs, Partition: l.partition, DedicatedMaster: l.route.DedicatedMaster})
		if err != nil {
			return err
		}
		defer f.Free()
		return body(f)
	}, comm.WithThreads(l.threads))
}
