package kernels_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/comm"
	"graphmeter/internal/engine"
	"graphmeter/internal/payload"
	"graphmeter/internal/verify"
	"graphmeter/kernels"
	"graphmeter/spmd"
)

// The same cases on every run; -rapid.seed gives others.
func init() { _ = flag.Set("rapid.seed", "1") }

func kernel(name string) kernels.Kernel {
	selected, err := kernels.Select(name)
	if err != nil {
		panic(err)
	}
	return selected[0]
}

func graphOf(x *engine.Exchange) *spmd.Graph { return (*spmd.Graph)(x.Handle()) }

// agree runs a kernel, and compares it with its twin on the edges as listed.
func agree(l launch, g *graph, k kernels.Kernel, p kernels.Params) error {
	whole := g.reference()
	return l.run(g, engine.Needs(k.Needs), func(f *engine.Fragment) error {
		if int(f.Vertices) != g.n || int(f.Edges) != whole.Edges() || int(f.Edges+f.Loops+f.Merged) != len(g.edges) {
			return fmt.Errorf("loaded %+v, want %d vertices and %d of %d edges", f.Summary, g.n, whole.Edges(), len(g.edges))
		}
		result, err := k.Run(graphOf(engine.NewExchange(f, l.route, payload.Count)), p)
		if err != nil {
			return err
		}
		return verify.Check(f, whole, k, p, result)
	})
}

func TestKernelsAgreeWithTheirTwins(t *testing.T) {
	for _, k := range kernels.Table() {
		t.Run(k.Name, rapid.MakeCheck(func(t *rapid.T) {
			g, p := drawGraph(t), kernels.Defaults()
			p.Source = g.name(rapid.IntRange(0, g.n-1).Draw(t, "source"))
			p.Sources = rapid.SampledFrom([]int{0, 0, 3}).Draw(t, "sources")
			if g.n < 20 && p.Sources > 0 {
				p.Sources = kernels.AllSources
			}
			p.Iterations = rapid.IntRange(0, 12).Draw(t, "iterations")
			p.Tolerance = rapid.SampledFrom([]float64{0, 0.0123}).Draw(t, "tolerance")
			p.K = rapid.IntRange(1, 10).Draw(t, "k")
			if err := agree(drawLaunch(t), g, k, p); err != nil {
				t.Fatal(err)
			}
		}))
	}
}

// Small graphs fit one task, so only these have threads race each other.
func TestKernelsAgreeOnGraphsThatKeepThreadsBusy(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for i, l := range []launch{
		{ranks: 1, threads: 4},
		{ranks: 2, threads: 3},
		{ranks: 3, threads: 2, route: comm.Route{Scheme: comm.Ring}, partition: "hash"},
	} {
		g := scattered(random, 20_000, 200_000)
		for v := range 150 { // lists of seniors that take several words
			for w := range v {
				if random.IntN(3) == 0 {
					g.add(v, w)
				}
			}
		}
		g.directed = i == 1
		for e := range g.edges {
			g.edges[e].Weight = float64(random.IntN(100))
		}
		for _, k := range kernels.Table() {
			if err := agree(l, g, k, kernels.Defaults()); err != nil {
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
func diamonds(links int) *graph {
	g := newGraph(3*links + 1)
	for v := 0; v < 3*links; v += 3 {
		g.add(v, v+1)
		g.add(v, v+2)
		g.add(v+1, v+3)
		g.add(v+2, v+3)
	}
	return g
}

func TestBetweennessWhenPathCountsPassFloat64(t *testing.T) {
	for name, g := range map[string]*graph{"grid": grid(50), "diamonds": diamonds(2500)} {
		if err := agree(launch{ranks: 2, threads: 1}, g, kernel("bc"), kernels.Defaults()); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	// Beside the diamonds runs a plain path: 1 and 2^2500 at the same distance.
	g := diamonds(2500)
	g.add(0, g.n)
	for range 5000 {
		g.add(g.n, g.n+1)
		g.n++
	}
	g.n++
	if err := agree(launch{ranks: 2, threads: 1}, g, kernel("bc"), kernels.Defaults()); err == nil || !strings.Contains(err.Error(), "float64") {
		t.Errorf("counts that no scale fits gave %v", err)
	}
}

func answer(l launch, g *graph, name string, p kernels.Params) (result kernels.Result, traffic payload.Traffic, err error) {
	err = l.run(g, engine.Needs(kernel(name).Needs), func(f *engine.Fragment) error {
		x := engine.NewExchange(f, l.route, payload.Count)
		own, err := kernel(name).Run(graphOf(x), p)
		if f.Comm().Rank() == 0 {
			result, traffic = own, x.Traffic()
		}
		return err
	})
	return result, traffic, err
}

func TestCliqueCountsAreExactOrRefused(t *testing.T) {
	l, p := launch{ranks: 2, threads: 1}, kernels.Defaults()
	for _, c := range []struct {
		n, k int
		want uint64 // n choose k
	}{{100, 5, 75_287_520}, {67, 33, 14_226_520_737_620_288_370}, {70, 70, 1}, {70, 71, 0}} {
		p.K = c.k
		if result, _, err := answer(l, complete(c.n), "kc", p); err != nil || result.Count != c.want {
			t.Errorf("%d-cliques of K%d: %d, %v; want %d", c.k, c.n, result.Count, err, c.want)
		}
	}
	p.K = 34
	if _, _, err := answer(l, complete(68), "kc", p); err == nil || !strings.Contains(err.Error(), "64 bits") {
		t.Errorf("68 choose 34 gave %v", err)
	}
}

func TestComponentsTakeFewRoundsWhateverTheDiameter(t *testing.T) {
	_, traffic, err := answer(launch{ranks: 4, threads: 1, partition: "hash"}, path(20_000), "wcc", kernels.Defaults())
	if err != nil || traffic.Supersteps > 50 {
		t.Errorf("%d supersteps, %v", traffic.Supersteps, err)
	}
}

func TestBadWeightsStopShortestPathsAlone(t *testing.T) {
	for weight, cause := range map[float64]string{-2: "from 3 to 4 is negative", math.NaN(): "from 3 to 4 is not a number"} {
		g, l := path(6), launch{ranks: 3, threads: 1}
		g.edges[3].Weight = weight
		if _, _, err := answer(l, g, "sssp", kernels.Defaults()); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("weight %v gave %v", weight, err)
		}
		if err := agree(l, g, kernel("bfs"), kernels.Defaults()); err != nil {
			t.Error(err)
		}
	}
}

func TestVerificationRejectsWrongAnswers(t *testing.T) {
	g, l := grid(4), launch{ranks: 2, threads: 1}
	g.add(0, 5)
	for _, k := range kernels.Table() {
		err := l.run(g, engine.Needs(k.Needs), func(f *engine.Fragment) error {
			result, _ := k.Run(graphOf(engine.NewExchange(f, l.route, payload.Count)), kernels.Defaults())
			switch result.Count++; {
			case f.Comm().Rank() == 0:
			case k.Kind == kernels.Real:
				result.Reals[0] += 1e-7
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
