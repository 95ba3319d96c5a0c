package vertex_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/graphtest"
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// onGraph runs a program on each rank, and returns all values by ID.
func onGraph[V any](l graphtest.Launch, g *graphtest.Graph, run func(*spmd.Graph) (*vertex.Result[V], error)) (all []V, err error) {
	err = l.Run(g, fragment.Weights|fragment.InEdges, func(f *fragment.Fragment) error {
		graph := l.GraphOf(f)
		result, err := run(graph)
		if err != nil {
			return err
		}
		if gathered := spmd.Gather(graph, result.Values); f.Comm().Rank() == 0 {
			all = gathered
		}
		return nil
	})
	return all, err
}

// arcsOf lists each vertex's targets with their weights.
func arcsOf(g *graphtest.Graph) []map[int]float64 {
	out := make([]map[int]float64, g.N)
	for v := range out {
		out[v] = map[int]float64{}
	}
	for _, e := range g.Edges {
		for i, ends := range [][2]int{{int(e.From), int(e.To)}, {int(e.To), int(e.From)}} {
			if old, known := out[ends[0]][ends[1]]; e.From != e.To && (i == 0 || !g.Directed) && (!known || e.Weight < old) {
				out[ends[0]][ends[1]] = e.Weight
			}
		}
	}
	return out
}

func TestMistakesAreNamed(t *testing.T) {
	type result = *vertex.Result[int]
	computing := func(compute func(*vertex.Vertex[int, int])) func(*spmd.Graph) (result, error) {
		return func(g *spmd.Graph) (result, error) {
			return vertex.Run(g, vertex.Program[int, int]{Compute: func(v *vertex.Vertex[int, int], _ []int) { compute(v) }, Supersteps: 1})
		}
	}
	apply := func(*vertex.Master[int], float64, bool) {}
	for cause, run := range map[string]func(*spmd.Graph) (result, error){
		"no Compute":            func(g *spmd.Graph) (result, error) { return vertex.Run(g, vertex.Program[int, int]{}) },
		"in the order of Owned": func(g *spmd.Graph) (result, error) { return nil, spmd.Write(g, "-", make([]int, 99)) },
		"the name of the ID 99": func(g *spmd.Graph) (result, error) { return nil, errors.New(g.Names([]spmd.ID{99})[0]) },
		"needs a Codec": func(g *spmd.Graph) (result, error) {
			return vertex.Run(g, vertex.Program[int, string]{Compute: func(*vertex.Vertex[int, string], []string) {}})
		},
		"starts from 99 values": func(g *spmd.Graph) (result, error) {
			return vertex.Run(g, vertex.Program[int, int]{Start: make([]int, 99), Compute: func(*vertex.Vertex[int, int], []int) {}})
		},
		"the graph has 6 vertices": computing(func(v *vertex.Vertex[int, int]) { v.Send(6, 0) }),
		"not among the program's":  computing(func(v *vertex.Vertex[int, int]) { vertex.NewAggregator(vertex.Max[int]()).Add(v, 1) }),
		"holds pointers":           computing(func(*vertex.Vertex[int, int]) { vertex.NewAggregator(vertex.Max[string]()) }),
		"needs a vertex partition": computing(func(*vertex.Vertex[int, int]) {}),
		"an Apply and a Sum":       func(g *spmd.Graph) (result, error) { return vertex.RunGAS(g, vertex.GAS[int, float64]{Apply: apply}) },
		"needs a Gather": func(g *spmd.Graph) (result, error) {
			return vertex.RunGAS(g, vertex.GAS[int, float64]{Apply: apply, Sum: vertex.Sum[float64]()})
		},
	} {
		l := graphtest.Launch{Ranks: 2, Threads: 2}
		if strings.Contains(cause, "partition") {
			l.Partition = "hdrf"
		}
		if _, err := onGraph(l, graphtest.Path(6), run); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want an error with %q, got %v", cause, err)
		}
	}
}

func TestAnEdgeMadeByHandLeadsToItsTarget(t *testing.T) {
	got, err := onGraph(graphtest.Launch{Ranks: 3, Threads: 1}, graphtest.Path(6), func(g *spmd.Graph) (*vertex.Result[int], error) {
		return vertex.Run(g, vertex.Program[int, int]{Supersteps: 2, Compute: func(v *vertex.Vertex[int, int], messages []int) {
			v.Value = len(messages)
			v.SendAlong(vertex.Edge{To: 3}, 1)
		}})
	})
	if !slices.Equal(got, []int{0, 0, 0, 6, 0, 0}) {
		t.Errorf("got %v, %v", got, err)
	}
}
