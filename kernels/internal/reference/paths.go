package reference

import (
	"container/heap"
	"math"
	"math/big"
	"slices"

	"graphmeter/internal/graph/whole"
)

// Hops returns distances in arcs, and −1 where there is no path.
func Hops(g *whole.Graph, source int) []int {
	hops, _ := search(g, source)
	return hops
}

func search(g *whole.Graph, source int) (hops, order []int) {
	hops, order = slices.Repeat([]int{-1}, len(g.Out)), []int{source}
	hops[source] = 0
	for i := 0; i < len(order); i++ {
		for _, arc := range g.Out[order[i]] {
			if hops[arc.To] < 0 {
				hops[arc.To], order = hops[order[i]]+1, append(order, arc.To)
			}
		}
	}
	return hops, order
}

// Distances is Dijkstra's method.
func Distances(g *whole.Graph, source int) []float64 {
	distance := slices.Repeat([]float64{math.Inf(1)}, len(g.Out))
	distance[source] = 0
	for queue := (&nearest{{To: source}}); queue.Len() > 0; {
		u := heap.Pop(queue).(whole.Arc)
		if u.Weight > distance[u.To] {
			continue
		}
		for _, arc := range g.Out[u.To] {
			if through := u.Weight + arc.Weight; through < distance[arc.To] {
				distance[arc.To] = through
				heap.Push(queue, whole.Arc{To: arc.To, Weight: through})
			}
		}
	}
	return distance
}

type nearest []whole.Arc

func (q *nearest) Len() int           { return len(*q) }
func (q *nearest) Less(i, j int) bool { return (*q)[i].Weight < (*q)[j].Weight }
func (q *nearest) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *nearest) Push(arc any)       { *q = append(*q, arc.(whole.Arc)) }
func (q *nearest) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// Dependencies is Brandes' method, with path counts of unbounded exponent.
func Dependencies(g *whole.Graph, source int) []float64 {
	hops, order := search(g, source)
	paths := make([]big.Float, len(g.Out))
	paths[source].SetInt64(1)
	for _, v := range order[1:] {
		for _, u := range g.In[v] {
			if hops[u] == hops[v]-1 {
				paths[v].Add(&paths[v], &paths[u])
			}
		}
	}
	dependency := make([]float64, len(g.Out))
	var quotient big.Float
	for _, u := range slices.Backward(order[1:]) {
		for _, arc := range g.Out[u] {
			if hops[arc.To] == hops[u]+1 {
				share, _ := quotient.Quo(&paths[u], &paths[arc.To]).Float64()
				dependency[u] += share * (1 + dependency[arc.To])
			}
		}
	}
	return dependency
}

// Betweenness estimates the textbook value from a sample of the sources.
func Betweenness(g *whole.Graph, sources []int) []float64 {
	scale := float64(len(g.Out)) / float64(len(sources))
	if !g.Directed {
		scale /= 2
	}
	sum := make([]float64, len(g.Out))
	for _, source := range sources {
		for v, dependency := range Dependencies(g, source) {
			sum[v] += scale * dependency
		}
	}
	return sum
}

// Components floods from each vertex that no smaller one reaches.
func Components(g *whole.Graph) []int {
	labels := slices.Repeat([]int{-1}, len(g.Out))
	for first := range labels {
		if labels[first] >= 0 {
			continue
		}
		labels[first] = first
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			for _, v := range g.Neighbours[queue[0]] {
				if labels[v] < 0 {
					labels[v], queue = first, append(queue, v)
				}
			}
		}
	}
	return labels
}

// StrongComponents labels each vertex with the least one that it both reaches and is reached from, by
// Kosaraju's two searches.
func StrongComponents(g *whole.Graph) []int {
	var finished []int
	seen := make([]bool, len(g.Out))
	next := make([]int, len(g.Out)) // the first arc not yet followed
	for root := range g.Out {
		if seen[root] {
			continue
		}
		seen[root] = true
		for path := []int{root}; len(path) > 0; {
			u := path[len(path)-1]
			if next[u] == len(g.Out[u]) {
				finished, path = append(finished, u), path[:len(path)-1]
				continue
			}
			v := g.Out[u][next[u]].To
			if next[u]++; !seen[v] {
				seen[v], path = true, append(path, v)
			}
		}
	}
	labels, placed := make([]int, len(g.Out)), make([]bool, len(g.Out))
	for _, root := range slices.Backward(finished) {
		if placed[root] {
			continue
		}
		placed[root] = true
		members := []int{root}
		for i := 0; i < len(members); i++ {
			for _, v := range g.In[members[i]] {
				if !placed[v] {
					placed[v], members = true, append(members, v)
				}
			}
		}
		least := slices.Min(members)
		for _, v := range members {
			labels[v] = least
		}
	}
	return labels
}
