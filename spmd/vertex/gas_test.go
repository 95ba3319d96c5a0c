package vertex_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/internal/fragment/graphtest"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/partition"
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// In this program too, every edge that is gathered or scattered changes all that follows.

func gather(source uint64, weight float64) uint64 {
	return seeded.Hash(source + math.Float64bits(weight))
}

func scatter(source uint64, weight float64, target uint64) bool {
	return gather(source+3*target, weight)%2 == 0
}

func apply(old, sum uint64, gathered bool, id, degree int) (value uint64, signals, scatters bool) {
	if value = seeded.Hash(old + 3*sum + uint64(id+1000*degree)); gathered {
		value++
	}
	return value, value%7 == 0, value%3 == 0
}

func simulateGAS(g *graphtest.Graph, bothWays bool) []uint64 {
	arcs, values, active := arcsOf(g), make([]uint64, g.N), slices.Repeat([]bool{true}, g.N)
	eachArc := func(visit func(from, to int, weight float64)) {
		for from := range arcs {
			for to, weight := range arcs[from] {
				if visit(from, to, weight); bothWays && g.Directed {
					visit(to, from, weight)
				}
			}
		}
	}
	for step := range supersteps {
		sums, gathered, scatters := make([]uint64, g.N), make([]bool, g.N), make([]bool, g.N)
		eachArc(func(from, to int, weight float64) {
			if step > 0 {
				sums[to], gathered[to] = sums[to]+gather(values[from], weight), true
			}
		})
		for v := range g.N {
			if active[v] {
				values[v], active[v], scatters[v] = apply(values[v], sums[v], gathered[v], v, len(arcs[v]))
			}
		}
		eachArc(func(from, to int, weight float64) {
			active[to] = active[to] || (scatters[from] && scatter(values[from], weight, values[to]))
		})
	}
	return values
}

func TestGASAgreesWithASerialOneOnEveryFamilyOfPartitions(t *testing.T) {
	for _, family := range []partition.Family{partition.Vertex, partition.Edge, partition.Hybrid} {
		t.Run(string(family), rapid.MakeCheck(func(t *rapid.T) {
			g, bothWays := graphtest.DrawGraph(t), rapid.Bool().Draw(t, "both ways")
			got, err := onGraph(graphtest.DrawLaunch(t, family), g, func(g *spmd.Graph) (*vertex.Result[uint64], error) {
				return vertex.RunGAS(g, vertex.GAS[uint64, uint64]{
					Gather: gather, Sum: vertex.Sum[uint64](), Scatter: scatter, BothWays: bothWays, Supersteps: supersteps,
					Apply: func(v *vertex.Master[uint64], sum uint64, gathered bool) {
						var signals, scatters bool
						if v.Value, signals, scatters = apply(v.Value, sum, gathered, int(v.ID()), v.Degree()); signals {
							v.Signal()
						}
						if scatters {
							v.Scatter()
						}
					},
				})
			})
			if want := simulateGAS(g, bothWays); err != nil || !slices.Equal(got, want) {
				t.Fatalf("got %v, %v; want %v", got, err, want)
			}
		}))
	}
}
