package partition

import (
	"graphmeter/internal/graph/csr"
)

// ginger (Chen et al., 2015) is the hybrid cut with Fennel in place of the hash: a
// vertex goes where its neighbours are, and weighs the edges that will follow it.
func ginger(t *task) []uint32 {
	follows, weights := leaderOf(t), make([]int64, len(t.Order))
	for _, v := range t.Order {
		for i, side := range t.sides() {
			for _, u := range side.Row(v) {
				e := csr.Arc{From: v, To: u}
				if (t.Directed && i == 0) || (!t.Directed && t.Index[u] < t.Index[v]) {
					e = csr.Arc{From: u, To: v}
				}
				if follows(e) == v {
					weights[v]++
				}
			}
		}
	}
	weigh := func(v uint32) int64 { return weights[v] }
	homes := vertexStream{t, t.sides(), weigh, fennelScore(t, weigh, t.Edges)}.run(t.Passes, t.Edges)

	// One vertex may lead more edges than a part can take.
	s := newEdgeStream(t)
	return s.run(func(e csr.Arc) uint32 {
		if part := homes[follows(e)]; s.loads.fits(part, 1) {
			return part
		}
		return s.best(e, 1, 1, 1)
	})
}
