package main

import (
	"slices"

	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// triangles has each vertex show its lower neighbours to all, so that the highest corner sees the other two.
func triangles(g *spmd.Graph) (uint64, error) {
	found := vertex.NewAggregator(vertex.Sum[uint64]())
	result, err := vertex.Run(g, vertex.Program[[]spmd.ID, []spmd.ID]{
		Codec: vertex.Slices[spmd.ID](), Aggregators: vertex.Aggregators{found}, Supersteps: 2,
		Compute: func(v *vertex.Vertex[[]spmd.ID, []spmd.ID], lists [][]spmd.ID) {
			if v.Superstep() == 0 {
				for e := range v.Edges() {
					if e.To < v.ID() {
						v.Value = append(v.Value, e.To)
					}
				}
				slices.Sort(v.Value)
				v.SendToNeighbours(append([]spmd.ID{v.ID()}, v.Value...))
			}
			for _, list := range lists {
				sender, lower := list[0], list[1:]
				for _, third := range lower {
					if _, isShared := slices.BinarySearch(v.Value, third); isShared && sender < v.ID() {
						found.Add(v, 1)
					}
				}
			}
		},
	})
	if err != nil {
		return 0, err
	}
	return found.Value(result), nil
}
