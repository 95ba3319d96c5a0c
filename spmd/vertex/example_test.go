package vertex_test

import (
	"fmt"
	"log"
	"slices"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/io/edges"
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// onThreeRanks runs a program on this graph, and prints its values:
//
//	10 – 20 – 40 – 50
//	  \  /
//	   30
func onThreeRanks[V any](options spmd.Options, run func(*spmd.Graph) (*vertex.Result[V], error)) {
	err := local.Run(3, func(c *comm.Comm) error {
		var list edges.List
		if c.Rank() == 0 {
			for _, ends := range [][2]int64{{10, 20}, {10, 30}, {20, 30}, {20, 40}, {40, 50}} {
				list.Edges = append(list.Edges, edges.Edge{From: ends[0], To: ends[1], Weight: 1})
			}
		}
		g, err := spmd.Load(c, &list, options)
		if err != nil {
			return err
		}
		defer g.Free()
		result, err := run(g)
		if err != nil {
			return err
		}
		if all := spmd.Gather(g, result.Values); c.Rank() == 0 {
			fmt.Println(all)
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
}

// Each vertex learns the greatest degree among its neighbours.
func ExampleRun() {
	onThreeRanks(spmd.Options{}, func(g *spmd.Graph) (*vertex.Result[int], error) {
		return vertex.Run(g, vertex.Program[int, int]{
			Combiner: vertex.Max[int](),
			Compute: func(v *vertex.Vertex[int, int], greatest []int) {
				if v.Superstep() == 0 {
					v.SendToNeighbours(v.Degree())
				} else {
					v.Value = greatest[0]
				}
				v.VoteToHalt()
			},
		})
	})
	// Output: [3 2 3 3 2]
}

// Each vertex finds its share of all ends of edges.
func ExampleAggregator() {
	onThreeRanks(spmd.Options{}, func(g *spmd.Graph) (*vertex.Result[float64], error) {
		ends := vertex.NewAggregator(vertex.Sum[int]())
		return vertex.Run(g, vertex.Program[float64, struct{}]{
			Aggregators: vertex.Aggregators{ends}, Supersteps: 2,
			Compute: func(v *vertex.Vertex[float64, struct{}], _ []struct{}) {
				if ends.Add(v, v.Degree()); v.Superstep() == 1 {
					v.Value = float64(v.Degree()) / float64(ends.Value(v))
				}
			},
		})
	})
	// Output: [0.2 0.3 0.2 0.2 0.1]
}

// Each vertex counts those that are two steps away, itself among them.
func ExampleSlices() {
	onThreeRanks(spmd.Options{}, func(g *spmd.Graph) (*vertex.Result[int], error) {
		return vertex.Run(g, vertex.Program[int, []vertex.ID]{
			Codec: vertex.Slices[vertex.ID](),
			Compute: func(v *vertex.Vertex[int, []vertex.ID], lists [][]vertex.ID) {
				if v.Superstep() == 0 {
					var neighbours []vertex.ID
					for e := range v.Edges() {
						neighbours = append(neighbours, e.To)
					}
					v.SendToNeighbours(neighbours)
				}
				reached := slices.Concat(lists...)
				slices.Sort(reached)
				v.Value = len(slices.Compact(reached))
				v.VoteToHalt()
			},
		})
	})
	// Output: [4 4 4 3 2]
}

// All vertices of degree 2 report to the one named 50.
func ExampleVertex_Send() {
	onThreeRanks(spmd.Options{}, func(g *spmd.Graph) (*vertex.Result[int], error) {
		counter, _ := g.Find("50")
		return vertex.Run(g, vertex.Program[int, bool]{
			Compute: func(v *vertex.Vertex[int, bool], reports []bool) {
				if v.Value = len(reports); v.Superstep() == 0 && v.Degree() == 2 {
					v.Send(counter, true)
				}
				v.VoteToHalt()
			},
		})
	})
	// Output: [0 0 0 0 3]
}

// On an edge partition, leaves fall off until the cycle is left.
func ExampleRunGAS() {
	onThreeRanks(spmd.Options{Partition: "hdrf"}, func(g *spmd.Graph) (*vertex.Result[int], error) {
		return vertex.RunGAS(g, vertex.GAS[int, int]{
			Sum: vertex.Sum[int](), // of the neighbours that stay, whose value is 1
			Apply: func(v *vertex.Master[int], staying int, _ bool) {
				if v.Superstep() == 0 {
					v.Value = 1
					v.Signal()
				} else if staying < 2 {
					v.Value = 0
					v.Scatter()
				}
			},
			Scatter: func(_ int, _ float64, target int) bool { return target == 1 },
		})
	})
	// Output: [1 1 1 0 0]
}
