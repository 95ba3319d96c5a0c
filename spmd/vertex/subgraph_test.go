package vertex_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/internal/fragment/graphtest"
	"graphmeter/internal/partition"
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// In this program a vertex starts at 100 times its ID, and takes what its in-neighbours offer if that is less.
func relaxing(g *spmd.Graph) (*vertex.Result[float64], error) {
	var start []float64
	for _, id := range g.Owned() {
		start = append(start, 100*float64(id))
	}
	return vertex.RunSubgraph(g, vertex.Subgraph[float64]{
		Start: start, Merge: vertex.Min[float64](),
		Compute: func(f *vertex.Fragment[float64], changed []uint32) {
			for ; len(changed) > 0; changed = changed[1:] {
				for w, weight := range f.Edges(changed[0]) {
					if offer := f.Values[changed[0]] + weight; offer < f.Values[w] {
						f.Values[w], changed = offer, append(changed, w)
					}
				}
			}
		},
	})
}

func TestSubgraphsAgreeWithASerialMethodOnEveryFamilyOfPartitions(t *testing.T) {
	for _, family := range []partition.Family{partition.Vertex, partition.Edge, partition.Hybrid} {
		t.Run(string(family), rapid.MakeCheck(func(t *rapid.T) {
			g := graphtest.DrawGraph(t)
			arcs, want := arcsOf(g), make([]float64, g.N)
			for v := range want {
				want[v] = 100 * float64(v)
			}
			for range g.N {
				for from := range arcs {
					for to, weight := range arcs[from] {
						want[to] = min(want[to], want[from]+weight)
					}
				}
			}
			if got, err := onGraph(graphtest.DrawLaunch(t, family), g, relaxing); err != nil || !slices.Equal(got, want) {
				t.Fatalf("got %v, %v; want %v", got, err, want)
			}
		}))
	}
}

func TestACopyThatLosesTheMergeHearsOfIt(t *testing.T) {
	_, err := onGraph(graphtest.Launch{Ranks: 2, Threads: 1}, graphtest.Path(6), func(g *spmd.Graph) (*vertex.Result[int], error) {
		var heard [][]int
		result, err := vertex.RunSubgraph(g, vertex.Subgraph[int]{Merge: vertex.Min[int](), Compute: func(f *vertex.Fragment[int], changed []uint32) {
			last := uint32(len(f.Values) - 1)
			if heard = append(heard, []int{len(changed), f.Values[last]}); len(heard) == 1 && !slices.Contains(g.Owned(), f.ID(last)) {
				f.Values[last] = 7
			}
		}})
		if len(heard) != 2 || !slices.Equal(heard[1], []int{1, 0}) || result.Supersteps != 2 {
			t.Errorf("a rank had these changes and values of its copy: %v", heard)
		}
		return result, err
	})
	if err != nil {
		t.Error(err)
	}
}

func TestASubgraphEndsDespiteNaN(t *testing.T) {
	got, err := onGraph(graphtest.Launch{Ranks: 3, Threads: 1}, graphtest.Path(6), func(g *spmd.Graph) (*vertex.Result[float64], error) {
		return vertex.RunSubgraph(g, vertex.Subgraph[float64]{Merge: vertex.Min[float64](), Compute: func(f *vertex.Fragment[float64], changed []uint32) {
			for _, v := range changed {
				f.Values[v] = math.NaN()
			}
		}})
	})
	if err != nil || len(got) != 6 || !math.IsNaN(got[3]) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestASubgraphsMistakesAreNamed(t *testing.T) {
	idle := func(*vertex.Fragment[string], []uint32) {}
	for cause, p := range map[string]vertex.Subgraph[string]{"a Compute and a Merge": {Compute: idle}, "no pointers": {Compute: idle, Merge: vertex.Min[string]()}} {
		_, err := onGraph(graphtest.Launch{Ranks: 2, Threads: 1}, graphtest.Path(4), func(g *spmd.Graph) (*vertex.Result[string], error) { return vertex.RunSubgraph(g, p) })
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}
