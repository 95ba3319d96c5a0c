package main

import (
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

type visit struct {
	depth             int
	paths, dependency float64
}

// betweenness returns each vertex's dependency on the first. One program counts the shortest paths
// outwards, level by level, and a second hands the dependencies back.
func betweenness(g *spmd.Graph) ([]float64, error) {
	outwards, err := vertex.Run(g, vertex.Program[visit, float64]{
		Combiner: vertex.Sum[float64](),
		Compute: func(v *vertex.Vertex[visit, float64], paths []float64) {
			if v.Superstep() == 0 && v.ID() == 0 {
				paths = []float64{1}
			}
			if v.Value.paths == 0 && len(paths) > 0 {
				v.Value = visit{depth: v.Superstep(), paths: paths[0]}
				v.SendToNeighbours(paths[0])
			}
			v.VoteToHalt()
		},
	})
	if err != nil {
		return nil, err
	}
	back, err := vertex.Run(g, vertex.Program[visit, float64]{
		Start: outwards.Values, Combiner: vertex.Sum[float64](), Supersteps: outwards.Supersteps,
		Compute: func(v *vertex.Vertex[visit, float64], shares []float64) {
			if v.Value.depth != outwards.Supersteps-v.Superstep() {
				return
			}
			if len(shares) > 0 {
				v.Value.dependency = v.Value.paths * shares[0]
			}
			v.SendToNeighbours((1 + v.Value.dependency) / v.Value.paths)
		},
	})
	if err != nil {
		return nil, err
	}
	dependencies := make([]float64, len(back.Values))
	for i, visited := range back.Values {
		dependencies[i] = visited.dependency
	}
	return dependencies, nil
}
