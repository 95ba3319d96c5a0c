package partition

import "math"

// fennel (Tsourakakis et al., 2014) takes from the neighbours in a part what the
// vertex adds to the convex cost α·load^1.5.
func fennel(t *task) []uint32 { return fennelPasses(t, t.Passes)[:len(t.Order)] }

func fennelPasses(t *task, passes int) []uint32 {
	total := t.totalWeight()
	return vertexStream{t, t.sides(), t.weight, fennelScore(t, t.weight, total)}.run(passes, total)
}

// fennelScore has α = m·√k / total^1.5, at which even parts cost as much as all edges.
func fennelScore(t *task, weigh func(uint32) int64, total int64) func(v, part uint32, neighbours int, l *loads) float64 {
	slope := 1.5 * float64(t.Edges) * math.Sqrt(float64(t.parts)) / math.Pow(float64(max(total, 1)), 1.5)
	return func(v, part uint32, neighbours int, l *loads) float64 {
		return float64(neighbours) - slope*float64(weigh(v))*math.Sqrt(float64(l.of[part]))
	}
}
