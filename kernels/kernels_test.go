package kernels_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/fragment/graphtest"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/partition"
	"graphmeter/internal/run/verify"
	"graphmeter/kernels"
	"graphmeter/spmd"
)

func kernel(name string) kernels.Kernel {
	selected, err := kernels.Select(name)
	if err != nil {
		panic(err)
	}
	return selected[0]
}

// unranked returns the kernels that give no lists; those have tests of their own.
func unranked() []kernels.Kernel {
	return slices.DeleteFunc(kernels.Table(), func(k kernels.Kernel) bool { return k.Kind == kernels.Clusters || k.Kind == kernels.Items })
}

// agree runs a kernel, and compares it with its twin on the edges as listed.
func agree(l graphtest.Launch, g *graphtest.Graph, k kernels.Kernel, p kernels.Params) error {
	whole := g.Reference()
	return l.Run(g, traits.Of(k).NeedsFor(p), func(f *fragment.Fragment) error {
		if int(f.Vertices) != g.N || int(f.Edges) != whole.Edges() || int(f.Edges+f.Loops+f.Merged) != len(g.Edges) {
			return fmt.Errorf("loaded %+v, want %d vertices and %d of %d edges", f.Summary, g.N, whole.Edges(), len(g.Edges))
		}
		result, err := k.Run(l.GraphOf(f), p)
		if err != nil {
			return err
		}
		return verify.Check(f, whole, k, p, result)
	})
}

func TestKernelsAgreeWithTheirTwins(t *testing.T) {
	for _, k := range unranked() {
		t.Run(k.Name, rapid.MakeCheck(func(t *rapid.T) {
			g, p := graphtest.DrawGraph(t), kernels.Defaults()
			p.Source = g.Name(rapid.IntRange(0, g.N-1).Draw(t, "source"))
			p.Sources = rapid.SampledFrom([]int{0, 0, 3}).Draw(t, "sources")
			if g.N < 20 && p.Sources > 0 {
				p.Sources = kernels.AllSources
			}
			p.Iterations = rapid.IntRange(0, 12).Draw(t, "iterations")
			p.Tolerance = rapid.SampledFrom([]float64{0, 0.0123}).Draw(t, "tolerance")
			p.K = rapid.IntRange(1, 10).Draw(t, "k")
			p.Method = rapid.SampledFrom([]string{"afforest", "sv"}).Draw(t, "method")
			p.UseWeights, p.Parents = rapid.Bool().Draw(t, "use weights"), rapid.Bool().Draw(t, "parents")
			p.Resolution, p.Seed = rapid.SampledFrom([]float64{1, 0.3, 4}).Draw(t, "resolution"), rapid.Uint64Range(1, 3).Draw(t, "seed")
			vertex := rapid.Map(rapid.IntRange(0, g.N-1), g.Name)
			p.Restart = strings.Join(rapid.SliceOfN(vertex, 0, 3).Draw(t, "restart"), ",")
			if rapid.Bool().Draw(t, "plain") {
				p.Restart = ""
			} else {
				p.Target = vertex.Draw(t, "target")
			}
			l := graphtest.DrawLaunch(t)
			if k.CheckEdgePartition() == nil && rapid.IntRange(0, 2).Draw(t, "cut") == 0 {
				l = graphtest.DrawLaunch(t, partition.Edge, partition.Hybrid, partition.Arc, partition.Arc)
			}
			if rapid.Bool().Draw(t, "rows made in loading") {
				l.Needs = traits.Of(k).Rows
			}
			if err := agree(l, g, k, p); err != nil {
				t.Fatal(err)
			}
		}))
	}
}

// Small graphs fit one task, so only these have threads race each other.
func TestKernelsAgreeOnGraphsThatKeepThreadsBusy(t *testing.T) {
	random, edges := rand.New(rand.NewPCG(7, 7)), 200_000
	if testing.Short() {
		edges = 50_000
	}
	for i, l := range []graphtest.Launch{
		{Ranks: 1, Threads: 4},
		{Ranks: 2, Threads: 3},
		{Ranks: 2, Threads: 5},
		{Ranks: 3, Threads: 2, Route: comm.Route{Scheme: comm.Ring}, Partition: "hash"},
		{Ranks: 2, Threads: 3, Partition: "dbh"},
	} {
		g := graphtest.Scattered(random, 20_000, edges)
		for v := range 150 { // lists of seniors that take several words
			for w := range v {
				if random.IntN(3) == 0 {
					g.Add(v, w)
				}
			}
		}
		g.Directed = i%2 == 1
		for e := range g.Edges {
			g.Edges[e].Weight = float64(random.IntN(100))
		}
		for _, k := range unranked() {
			if err := agree(l, g, k, kernels.Defaults()); err != nil && (l.Partition != "dbh" || k.CheckEdgePartition() == nil) {
				t.Errorf("%+v: %v", l, err)
			}
		}
		p := kernels.Defaults()
		p.Method, p.UseWeights, p.Restart, p.Parents, p.Target = "sv", true, "5,7000,19999", true, "12345"
		for _, name := range []string{"wcc", "pr", "bfs", "sssp"} {
			if err := agree(l, g, kernel(name), p); err != nil {
				t.Errorf("%+v: %v", l, err)
			}
		}
	}
}

// diamonds is a chain in which the number of shortest paths doubles at each link.
//
//	  1   4
//	 / \ / \
//	0   3   6 …
//	 \ / \ /
//	  2   5
func diamonds(links int) *graphtest.Graph {
	g := graphtest.NewGraph(3*links + 1)
	for v := 0; v < 3*links; v += 3 {
		g.Add(v, v+1)
		g.Add(v, v+2)
		g.Add(v+1, v+3)
		g.Add(v+2, v+3)
	}
	return g
}

func TestBetweennessWhenPathCountsPassFloat64(t *testing.T) {
	for ranks := 1; ranks <= 2; ranks++ {
		passFloat64(t, graphtest.Launch{Ranks: ranks, Threads: 1})
	}
}

func passFloat64(t *testing.T, l graphtest.Launch) {
	for name, g := range map[string]*graphtest.Graph{"grid": graphtest.Grid(50), "diamonds": diamonds(2500)} {
		if err := agree(l, g, kernel("bc"), kernels.Defaults()); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	// Beside the diamonds runs a plain path: 1 and 2^2500 at the same distance.
	g := diamonds(2500)
	g.Add(0, g.N)
	for range 5000 {
		g.Add(g.N, g.N+1)
		g.N++
	}
	g.N++
	if err := agree(l, g, kernel("bc"), kernels.Defaults()); err == nil || !strings.Contains(err.Error(), "float64") {
		t.Errorf("counts that no scale fits gave %v", err)
	}
}

func answer(l graphtest.Launch, g *graphtest.Graph, name string, p kernels.Params) (result kernels.Result, traffic payload.Traffic, err error) {
	err = l.Run(g, traits.Of(kernel(name)).NeedsFor(p), func(f *fragment.Fragment) error {
		x := engine.NewExchange(f, l.Route, payload.Count)
		own, err := kernel(name).Run((*spmd.Graph)(x.Handle()), p)
		if f.Comm().Rank() == 0 {
			result, traffic = own, x.Traffic()
		}
		return err
	})
	return result, traffic, err
}

func TestCliqueCountsAreExactOrRefused(t *testing.T) {
	l, p := graphtest.Launch{Ranks: 2, Threads: 1}, kernels.Defaults()
	for _, c := range []struct {
		n, k int
		want uint64 // n choose k
	}{{100, 5, 75_287_520}, {67, 33, 14_226_520_737_620_288_370}, {70, 70, 1}, {70, 71, 0}} {
		p.K = c.k
		if result, _, err := answer(l, graphtest.Complete(c.n), "kc", p); err != nil || result.Count != c.want {
			t.Errorf("%d-cliques of K%d: %d, %v; want %d", c.k, c.n, result.Count, err, c.want)
		}
	}
	p.K = 34
	if _, _, err := answer(l, graphtest.Complete(68), "kc", p); err == nil || !strings.Contains(err.Error(), "64 bits") {
		t.Errorf("68 choose 34 gave %v", err)
	}
}

func TestComponentsTakeFewRoundsWhateverTheDiameter(t *testing.T) {
	_, traffic, err := answer(graphtest.Launch{Ranks: 4, Threads: 1, Partition: "hash"}, graphtest.Path(20_000), "wcc", kernels.Defaults())
	if err != nil || traffic.Supersteps > 50 {
		t.Errorf("%d supersteps, %v", traffic.Supersteps, err)
	}
}

func TestStrongComponentsTakeNoSuperstepEach(t *testing.T) {
	const cycles = 5000
	for _, backwards := range []bool{false, true} {
		g := graphtest.Path(3 * cycles) // a chain of triangles
		for v := 0; v < g.N; v += 3 {
			g.Add(v+2, v)
		}
		for e := range g.Edges {
			if edge := &g.Edges[e]; backwards {
				edge.From, edge.To = edge.To, edge.From
			}
		}
		g.Directed = true
		l := graphtest.Launch{Ranks: 4, Threads: 1}
		if _, traffic, err := answer(l, g, "scc", kernels.Defaults()); err != nil || traffic.Supersteps > cycles/25 {
			t.Errorf("%d supersteps, %v", traffic.Supersteps, err)
		}
		if err := agree(l, g, kernel("scc"), kernels.Defaults()); err != nil {
			t.Error(err)
		}
	}
}

func TestBadWeightsStopShortestPathsAlone(t *testing.T) {
	for weight, cause := range map[float64]string{-2: "from 3 to 4 is negative", math.NaN(): "from 3 to 4 is not a number"} {
		g, l := graphtest.Path(6), graphtest.Launch{Ranks: 3, Threads: 1}
		g.Edges[3].Weight = weight
		if _, _, err := answer(l, g, "sssp", kernels.Defaults()); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("weight %v gave %v", weight, err)
		}
		if err := agree(l, g, kernel("bfs"), kernels.Defaults()); err != nil {
			t.Error(err)
		}
	}
}

func TestVerificationRejectsWrongAnswers(t *testing.T) {
	g, l := graphtest.Grid(4), graphtest.Launch{Ranks: 2, Threads: 1}
	g.Add(0, 5)
	for _, k := range unranked() {
		err := l.Run(g, fragment.Needs(k.Needs), func(f *fragment.Fragment) error {
			result, _ := k.Run(l.GraphOf(f), kernels.Defaults())
			switch result.Count++; {
			case f.Comm().Rank() == 0:
			case k.Kind == kernels.Real:
				result.Reals[0] += 1e-7
			case k.Kind == kernels.Forest:
				result.Edges = result.Edges[1:]
			case k.Kind != kernels.Count:
				result.Integers[0]++
			}
			return verify.Check(f, verify.Gather(f), k, kernels.Defaults(), result)
		})
		if err == nil || !strings.Contains(err.Error(), "failed verification") {
			t.Errorf("%s: a wrong answer gave %v", k.Name, err)
		}
	}
}
