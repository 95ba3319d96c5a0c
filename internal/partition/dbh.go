package partition

import "graphmeter/internal/graph/csr"

// degreeHash is degree-based hashing (Xie et al., 2014): an edge follows its end of
// lower degree, so it is the hubs that are cut.
func degreeHash(t *task) []uint32 {
	degrees := t.degrees()
	return t.eachEdge(func(e csr.Arc) uint32 {
		if degrees[e.From] < degrees[e.To] {
			return t.hash(e.From)
		}
		return t.hash(e.To)
	})
}
