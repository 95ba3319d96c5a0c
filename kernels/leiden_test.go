package kernels_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"pgregory.net/rapid"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/graphtest"
	"graphmeter/kernels"
)

// communitiesOf returns the labels by vertex, and rank 0's result.
func communitiesOf(l graphtest.Launch, g *graphtest.Graph, p kernels.Params) (labels []int, result kernels.Result, err error) {
	labels = make([]int, g.N)
	err = l.Run(g, fragment.BothWays|fragment.Weights, func(f *fragment.Fragment) error {
		own, err := kernel("leiden").Run(l.GraphOf(f), p)
		for v, label := range own.Integers {
			labels[f.Index[v]] = int(label)
		}
		if f.Comm().Rank() == 0 {
			result = own
		}
		return err
	})
	return labels, result, err
}

// The twin follows the kernel's rules, so what the answer must be like is held against gonum.
func TestCommunitiesAreConnectedAndHaveTheirModularity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, p := graphtest.DrawGraph(t), kernels.Defaults()
		p.UseWeights, p.Resolution = rapid.Bool().Draw(t, "use weights"), rapid.SampledFrom([]float64{1, 0.3, 4}).Draw(t, "resolution")
		labels, result, err := communitiesOf(graphtest.DrawLaunch(t), g, p)
		if err != nil {
			t.Fatal(err)
		}
		all, within, total := simple.NewWeightedUndirectedGraph(0, 0), simple.NewUndirectedGraph(), 0.0
		for v := range g.N {
			all.AddNode(simple.Node(v))
			within.AddNode(simple.Node(v))
		}
		for _, e := range g.Edges {
			if !p.UseWeights {
				e.Weight = 1
			}
			if old := all.WeightedEdge(e.From, e.To); e.From == e.To || (old != nil && old.Weight() < e.Weight) {
				continue
			}
			all.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(e.From), T: simple.Node(e.To), W: e.Weight})
			if labels[e.From] == labels[e.To] {
				within.SetEdge(simple.Edge{F: simple.Node(e.From), T: simple.Node(e.To)})
			}
		}
		for _, e := range graph.WeightedEdgesOf(all.WeightedEdges()) {
			total += e.Weight()
		}
		pieces := topo.ConnectedComponents(within)
		for _, piece := range pieces {
			least := int64(g.N)
			for _, v := range piece {
				least = min(least, v.ID())
			}
			if labels[least] != int(least) {
				t.Fatalf("vertex %d has the label %d, and no path to that within its community", least, labels[least])
			}
		}
		want := 0.0
		if total > 0 {
			want = community.Q(all, pieces, p.Resolution)
		}
		if int(result.Count) != len(pieces) || math.Abs(result.Modularity-want) > 1e-9 {
			t.Fatalf("%d communities of modularity %v, want %d of %v", result.Count, result.Modularity, len(pieces), want)
		}
	})
}

func TestPlantedCommunitiesAreFound(t *testing.T) {
	const groups, size = 20, 100
	random, g := rand.New(rand.NewPCG(5, 5)), graphtest.NewGraph(groups*size)
	for v := range g.N {
		for range 8 {
			g.Add(v, v%groups+groups*random.IntN(size))
		}
		g.Add(v, random.IntN(g.N))
	}
	p := kernels.Defaults()
	labels, _, err := communitiesOf(graphtest.Launch{Ranks: 3, Threads: 2}, g, p)
	for v, label := range labels {
		if err != nil || label != v%groups {
			t.Fatalf("vertex %d has the label %d (%v)", v, label, err)
		}
	}
	p.Resolution = 50
	if _, finer, err := communitiesOf(graphtest.Launch{Ranks: 1, Threads: 1}, g, p); err != nil || finer.Count <= groups {
		t.Errorf("a higher resolution gave %d communities (%v)", finer.Count, err)
	}
}
