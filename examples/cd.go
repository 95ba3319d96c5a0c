package main

import (
	"slices"

	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// coreness lowers each vertex's estimate to the greatest h that h neighbours reach, until none falls.
func coreness(g *spmd.Graph) ([]int, error) {
	fallen := vertex.NewAggregator(vertex.Sum[int]())
	result, err := vertex.Run(g, vertex.Program[int, int]{
		Aggregators: vertex.Aggregators{fallen},
		Stop:        func(s vertex.Scope) bool { return fallen.Value(s) == 0 },
		Compute: func(v *vertex.Vertex[int, int], estimates []int) {
			h := v.Degree()
			slices.Sort(estimates)
			for _, estimate := range estimates {
				if estimate < h {
					h--
				}
			}
			if h != v.Value {
				fallen.Add(v, 1)
			}
			v.Value = h
			v.SendToNeighbours(h)
		},
	})
	if err != nil {
		return nil, err
	}
	return result.Values, nil
}
