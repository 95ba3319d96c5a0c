package main

import (
	"slices"

	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// labelPropagation makes ten rounds, in which each vertex takes its neighbours' commonest label.
func labelPropagation(g *spmd.Graph) ([]spmd.ID, error) {
	const rounds = 10
	result, err := vertex.Run(g, vertex.Program[spmd.ID, spmd.ID]{
		Start: g.Owned(), Supersteps: rounds + 1,
		Compute: func(v *vertex.Vertex[spmd.ID, spmd.ID], labels []spmd.ID) {
			slices.Sort(labels)
			longest, first := 0, 0
			for i, label := range labels {
				if label != labels[first] {
					first = i
				}
				if run := i - first + 1; run > longest {
					v.Value, longest = label, run
				}
			}
			v.SendToNeighbours(v.Value)
		},
	})
	if err != nil {
		return nil, err
	}
	return result.Values, nil
}
