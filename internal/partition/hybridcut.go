package partition

import "graphmeter/internal/graph/csr"

// hybridCut is PowerLyra's (Chen et al., 2015). A vertex of low in-degree keeps its
// in-edges in the part of its hash; those of any other follow their sources.
func hybridCut(t *task) []uint32 {
	follows := leaderOf(t)
	return t.eachEdge(func(e csr.Arc) uint32 { return t.hash(follows(e)) })
}

// leaderOf returns the function that gives the end whose part an edge takes. An
// undirected edge is taken to lead to its end of lower degree.
func leaderOf(t *task) func(csr.Arc) uint32 {
	inDegrees := t.everywhere(func(v uint32) uint32 { return uint32(t.In.Degree(v)) })
	return func(e csr.Arc) uint32 {
		if !t.Directed && inDegrees[e.From] < inDegrees[e.To] {
			e.From, e.To = e.To, e.From
		}
		if int(inDegrees[e.To]) > t.Threshold {
			return e.From
		}
		return e.To
	}
}
