package partition

import "graphmeter/internal/graph/csr"

// randomEdges hashes each edge.
func randomEdges(t *task) []uint32 {
	return t.eachEdge(func(e csr.Arc) uint32 {
		random := t.random(e.From).Fork(uint64(t.Index[e.To]))
		return random.Below(uint32(t.parts))
	})
}
