package partition

import (
	"math"

	"graphmeter/internal/graph/csr"
)

// gridEdges lays the parts out in a rectangle and hashes each vertex to a cell (Jain,
// Liao and Willke, 2013). An edge goes where the row of one end meets the column of
// the other, so a vertex has replicas in one row and one column at most. A prime
// number of parts makes a single row.
func gridEdges(t *task) []uint32 {
	columns := uint32(math.Ceil(math.Sqrt(float64(t.parts))))
	for uint32(t.parts)%columns != 0 {
		columns++
	}
	return t.eachEdge(func(e csr.Arc) uint32 {
		a, b := t.hash(e.From), t.hash(e.To)
		if coin := t.random(e.From).Fork(uint64(t.Index[e.To])); coin.Below(2) == 0 {
			a, b = b, a
		}
		return a/columns*columns + b%columns
	})
}
