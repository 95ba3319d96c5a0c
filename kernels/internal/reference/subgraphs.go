package reference

import (
	"slices"

	"graphmeter/internal/graph/whole"
)

// Cliques lists the cliques of k vertices, each in one order, by merging sorted
// lists.
func Cliques(g *whole.Graph, k int) uint64 {
	all, later := make([]int, len(g.Out)), make([][]int, len(g.Out))
	for u, neighbours := range g.Neighbours {
		all[u] = u
		for _, v := range neighbours {
			if more := len(g.Neighbours[v]) - len(neighbours); more > 0 || (more == 0 && v > u) {
				later[u] = append(later[u], v)
			}
		}
	}
	var count func(candidates []int, need int) uint64
	count = func(candidates []int, need int) (total uint64) {
		if need == 1 {
			return uint64(len(candidates))
		}
		for _, v := range candidates {
			if need == k {
				total += count(later[v], need-1)
			} else {
				total += count(common(candidates, later[v]), need-1)
			}
		}
		return total
	}
	return count(all, k)
}

func common(a, b []int) (both []int) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			both, a, b = append(both, a[0]), a[1:], b[1:]
		}
	}
	return both
}

// Clustering counts the arcs among each vertex's neighbours.
func Clustering(g *whole.Graph) []float64 {
	coefficient := make([]float64, len(g.Out))
	neighbourOf := slices.Repeat([]int{-1}, len(g.Out))
	for v, neighbours := range g.Neighbours {
		for _, u := range neighbours {
			neighbourOf[u] = v
		}
		arcs := 0
		for _, u := range neighbours {
			for _, arc := range g.Out[u] {
				if neighbourOf[arc.To] == v {
					arcs++
				}
			}
		}
		if d := len(neighbours); d > 1 {
			coefficient[v] = float64(arcs) / float64(d*(d-1))
		}
	}
	return coefficient
}
