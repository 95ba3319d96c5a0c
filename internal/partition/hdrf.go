package partition

import "graphmeter/internal/graph/csr"

// highDegreeFirst is HDRF (Petroni et al., 2015): greedy, but the end of lower degree
// pulls harder, so it is the hubs that are replicated.
func highDegreeFirst(t *task) []uint32 { return newEdgeStream(t).hdrf(t.degrees()) }

// hdrf places the edges that have no part yet. The graph is loaded, so it can use
// true degrees where the paper counts them as it goes.
func (s *edgeStream) hdrf(degrees []uint32) []uint32 {
	const lambda = 1.1 // above 1, so that an ordered stream cannot stay in one part
	return s.run(func(e csr.Arc) uint32 {
		share := float64(degrees[e.From]) / (float64(degrees[e.From]) + float64(degrees[e.To]))
		return s.best(e, 2-share, 1+share, lambda)
	})
}
