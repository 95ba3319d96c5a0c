package main

import (
	"math"
	"slices"

	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// shortestPaths returns the distances from the first vertex.
func shortestPaths(g *spmd.Graph) ([]float64, error) {
	result, err := vertex.Run(g, vertex.Program[float64, float64]{
		Start: slices.Repeat([]float64{math.Inf(1)}, len(g.Owned())), Combiner: vertex.Min[float64](),
		Compute: func(v *vertex.Vertex[float64, float64], offers []float64) {
			if v.Superstep() == 0 && v.ID() == 0 {
				offers = []float64{0}
			}
			if len(offers) > 0 && offers[0] < v.Value {
				v.Value = offers[0]
				for e := range v.Edges() {
					v.SendAlong(e, v.Value+e.Weight)
				}
			}
			v.VoteToHalt()
		},
	})
	if err != nil {
		return nil, err
	}
	return result.Values, nil
}
