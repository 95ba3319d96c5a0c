package partition

import "graphmeter/internal/graph/csr"

// greedyEdges is PowerGraph's rule (Gonzalez et al., 2012): the lightest part that has
// both ends, else one end, else any.
func greedyEdges(t *task) []uint32 {
	s := newEdgeStream(t)
	return s.run(func(e csr.Arc) uint32 { return s.best(e, 1, 1, 1) })
}
