package main

import (
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// components labels each vertex with the least that it is connected to.
func components(g *spmd.Graph) ([]spmd.ID, error) {
	result, err := vertex.Run(g, vertex.Program[spmd.ID, spmd.ID]{
		Start: g.Owned(), Combiner: vertex.Min[spmd.ID](),
		Compute: func(v *vertex.Vertex[spmd.ID, spmd.ID], least []spmd.ID) {
			if v.Superstep() == 0 {
				v.SendToNeighbours(v.Value)
			} else if least[0] < v.Value {
				v.Value = least[0]
				v.SendToNeighbours(v.Value)
			}
			v.VoteToHalt()
		},
	})
	if err != nil {
		return nil, err
	}
	return result.Values, nil
}
