package main

import (
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// subgraphComponents is components by union-find on each rank. A lower label then goes to a whole piece at once.
func subgraphComponents(g *spmd.Graph) ([]spmd.ID, error) {
	var pieces forest
	result, err := vertex.RunSubgraph(g, vertex.Subgraph[spmd.ID]{
		Start: g.Owned(), Merge: vertex.Min[spmd.ID](),
		Compute: func(f *vertex.Fragment[spmd.ID], changed []uint32) {
			if pieces == nil {
				pieces = piecesOf(f)
			}
			for _, v := range changed {
				root := pieces.root(v)
				f.Values[root] = min(f.Values[root], f.Values[v])
			}
			for v := range f.Values {
				f.Values[v] = f.Values[pieces.root(uint32(v))]
			}
		},
	})
	if err != nil {
		return nil, err
	}
	return result.Values, nil
}

// A forest has each vertex's parent.
type forest []uint32

func piecesOf(f *vertex.Fragment[spmd.ID]) forest {
	parents := make(forest, len(f.Values))
	for v := range parents {
		parents[v] = uint32(v)
	}
	for v := range uint32(len(parents)) {
		for w := range f.Edges(v) {
			a, b := parents.root(v), parents.root(w)
			parents[max(a, b)] = min(a, b)
		}
	}
	return parents
}

func (parents forest) root(v uint32) uint32 {
	for parents[v] != v {
		parents[v] = parents[parents[v]]
		v = parents[v]
	}
	return v
}
