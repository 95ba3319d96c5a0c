package main

import (
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// pageRank makes ten rounds, and spreads the rank of sinks over all vertices.
func pageRank(g *spmd.Graph) ([]float64, error) {
	const rounds, damping = 10, 0.85
	n, sunk := float64(g.Vertices()), vertex.NewAggregator(vertex.Sum[float64]())
	result, err := vertex.Run(g, vertex.Program[float64, float64]{
		Combiner: vertex.Sum[float64](), Aggregators: vertex.Aggregators{sunk}, Supersteps: rounds + 1,
		Compute: func(v *vertex.Vertex[float64, float64], shares []float64) {
			if v.Value = 1 / n; v.Superstep() > 0 {
				v.Value = (1 - damping + damping*sunk.Value(v)) / n
			}
			for _, share := range shares {
				v.Value += damping * share
			}
			if v.Degree() > 0 {
				v.SendToNeighbours(v.Value / float64(v.Degree()))
			} else {
				sunk.Add(v, v.Value)
			}
		},
	})
	if err != nil {
		return nil, err
	}
	return result.Values, nil
}
