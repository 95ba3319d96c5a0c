package main

import (
	"container/heap"
	"math"
	"slices"

	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// subgraphPaths is shortestPaths by Dijkstra's method on each rank, which goes on from the distances that others have lowered.
func subgraphPaths(g *spmd.Graph) ([]float64, error) {
	start := slices.Repeat([]float64{math.Inf(1)}, len(g.Owned()))
	if source := slices.Index(g.Owned(), 0); source >= 0 {
		start[source] = 0
	}
	result, err := vertex.RunSubgraph(g, vertex.Subgraph[float64]{
		Start: start, Merge: vertex.Min[float64](),
		Compute: func(f *vertex.Fragment[float64], changed []uint32) {
			var open queue
			for _, v := range changed {
				if !math.IsInf(f.Values[v], 1) {
					heap.Push(&open, tentative{v, f.Values[v]})
				}
			}
			for len(open) > 0 {
				next := heap.Pop(&open).(tentative)
				if next.distance > f.Values[next.vertex] {
					continue
				}
				for w, weight := range f.Edges(next.vertex) {
					if through := next.distance + weight; through < f.Values[w] {
						f.Values[w] = through
						heap.Push(&open, tentative{w, through})
					}
				}
			}
		},
	})
	if err != nil {
		return nil, err
	}
	return result.Values, nil
}

type tentative struct {
	vertex   uint32
	distance float64
}

// A queue is a heap of tentative distances, the nearest first.
type queue []tentative

func (q *queue) Len() int           { return len(*q) }
func (q *queue) Less(i, j int) bool { return (*q)[i].distance < (*q)[j].distance }
func (q *queue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *queue) Push(v any)         { *q = append(*q, v.(tentative)) }

func (q *queue) Pop() (last any) {
	last, *q = (*q)[len(*q)-1], (*q)[:len(*q)-1]
	return last
}
