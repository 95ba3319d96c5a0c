package kernels_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/graphtest"
	"graphmeter/internal/graph/whole"
	"graphmeter/internal/run/verify"
	"graphmeter/kernels"
)

// ranks runs a kernel that gives lists, and compares it with brute force on another listing of the graph.
func ranks(l graphtest.Launch, g *graphtest.Graph, whole *whole.Graph, k kernels.Kernel, p kernels.Params, spoil func(*kernels.Result)) error {
	return l.Run(g, fragment.Needs(k.Needs), func(f *fragment.Fragment) error {
		result, err := k.Run(l.GraphOf(f), p)
		if err != nil {
			return err
		}
		if spoil != nil {
			spoil(&result)
		}
		return verify.Check(f, whole, k, p, result)
	})
}

// summed returns the graph in which parallel edges have added their weights.
func summed(g *graphtest.Graph) *whole.Graph {
	weights, out := map[[2]int64][]float64{}, make([][]whole.Arc, g.N)
	for _, e := range g.Edges {
		ends := [2]int64{min(e.From, e.To), max(e.From, e.To)}
		weights[ends] = append(weights[ends], e.Weight)
	}
	for ends, parallel := range weights {
		sum := 0.0
		for _, weight := range slices.Sorted(slices.Values(parallel)) {
			sum += weight
		}
		out[ends[0]] = append(out[ends[0]], whole.Arc{To: int(ends[1]), Weight: sum})
	}
	return whole.New(out, false)
}

func TestSemiclustersAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, l, p := graphtest.DrawGraph(t), graphtest.DrawLaunch(t), kernels.Defaults()
		g.Directed, l.SumWeights = false, true
		p.Boundary = rapid.SampledFrom([]float64{0, 0.1, 0.5, 1}).Draw(t, "f")
		few := rapid.IntRange(1, 5)
		p.ClusterSize, p.Kept, p.Sent, p.Iterations = few.Draw(t, "size"), few.Draw(t, "kept"), few.Draw(t, "sent"), rapid.IntRange(0, 7).Draw(t, "iterations")
		if err := ranks(l, g, summed(g), kernel("semicluster"), p, nil); err != nil {
			t.Fatal(err)
		}
	})
}

// sides returns the graph that has the sources of the edges as users, and then their targets as items.
func sides(g *graphtest.Graph) *whole.Graph {
	var users, items []int64
	for _, e := range g.Edges {
		users, items = append(users, e.From), append(items, e.To)
	}
	users, items = slices.Compact(slices.Sorted(slices.Values(users))), slices.Compact(slices.Sorted(slices.Values(items)))
	out := make([][]whole.Arc, len(users)+len(items))
	for _, e := range g.Edges {
		user := slices.Index(users, e.From)
		out[user] = append(out[user], whole.Arc{To: len(users) + slices.Index(items, e.To)})
	}
	sided := whole.New(out, true)
	sided.Users = len(users)
	return sided
}

func TestRecommendationsAgreeWithBruteForce(t *testing.T) {
	for _, score := range []string{"common", "jaccard", "preferential", "adamic-adar", "paths", "damped-paths"} {
		t.Run(score, rapid.MakeCheck(func(t *rapid.T) {
			g, p := graphtest.DrawGraph(t), kernels.Defaults()
			g.Add(0, 0) // a user and an item of the same id
			p.Score, p.Top = score, rapid.SampledFrom([]int{1, 3, 200}).Draw(t, "top")
			p.HubCap = rapid.SampledFrom([]int{0, 2, 5}).Draw(t, "cap")
			defer kernels.SetStepsInAWave(rapid.SampledFrom([]int{1 << 20, 50}).Draw(t, "wave"))()
			if err := ranks(graphtest.DrawLaunch(t), g, sides(g), kernel("recommend"), p, nil); err != nil {
				t.Fatal(err)
			}
		}))
	}
}

func TestEveryRankHasUsersToWorkFor(t *testing.T) {
	g := graphtest.Complete(40)
	if err := (graphtest.Launch{Ranks: 4, Threads: 1}).Run(g, fragment.Bipartite, func(f *fragment.Fragment) error {
		if users := slices.DeleteFunc(slices.Clone(f.Index[:f.Owned]), func(index uint32) bool { return index >= f.Users }); len(users) < 9 {
			return fmt.Errorf("a rank has %d of %d users", len(users), f.Users)
		}
		return nil
	}); err != nil {
		t.Error(err)
	}
}

// On a ring all scores tie.
func TestVerificationRejectsTiesInTheWrongOrder(t *testing.T) {
	g, l := graphtest.Path(8), graphtest.Launch{Ranks: 1, Threads: 1}
	g.Add(7, 0)
	p := kernels.Defaults()
	p.ClusterSize = 2
	for name, whole := range map[string]*whole.Graph{"semicluster": summed(g), "recommend": sides(g)} {
		err := ranks(l, g, whole, kernel(name), p, func(r *kernels.Result) {
			for _, list := range r.Clusters {
				slices.Reverse(list)
			}
			for _, list := range r.Items {
				slices.Reverse(list)
			}
		})
		if err == nil || !strings.Contains(err.Error(), "failed verification") {
			t.Errorf("%s: reversed lists gave %v", name, err)
		}
	}
}
