package main

import (
	"slices"

	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// cliques counts those of five vertices. A clique grows by a higher vertex in each superstep, and
// travels as the list of the vertices that could join it.
func cliques(g *spmd.Graph) (uint64, error) {
	const k = 5
	complete := vertex.NewAggregator(vertex.Sum[uint64]())
	result, err := vertex.Run(g, vertex.Program[[]spmd.ID, []spmd.ID]{
		Codec: vertex.Slices[spmd.ID](), Aggregators: vertex.Aggregators{complete}, Supersteps: k - 1,
		Compute: func(v *vertex.Vertex[[]spmd.ID, []spmd.ID], growing [][]spmd.ID) {
			if v.Superstep() == 0 {
				for e := range v.Edges() {
					if e.To > v.ID() {
						v.Value = append(v.Value, e.To)
					}
				}
				growing = [][]spmd.ID{v.Value}
			}
			for _, candidates := range growing {
				joiners := slices.DeleteFunc(slices.Clone(candidates), func(w spmd.ID) bool { return !slices.Contains(v.Value, w) })
				if v.Superstep() == k-2 {
					complete.Add(v, uint64(len(joiners)))
					continue
				}
				for _, joiner := range joiners {
					v.Send(joiner, joiners)
				}
			}
		},
	})
	if err != nil {
		return 0, err
	}
	return complete.Value(result), nil
}
