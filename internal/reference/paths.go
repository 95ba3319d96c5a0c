package reference

import (
	"container/heap"
	"math"
	"math/big"
	"slices"
)

// Hops returns distances in arcs, and −1 where there is no path.
func (g *Graph) Hops(source int) []int {
	hops, _ := g.search(source)
	return hops
}

func (g *Graph) search(source int) (hops, order []int) {
	hops, order = slices.Repeat([]int{-1}, len(g.out)), []int{source}
	hops[source] = 0
	for i := 0; i < len(order); i++ {
		for _, arc := range g.out[order[i]] {
			if hops[arc.To] < 0 {
				hops[arc.To], order = hops[order[i]]+1, append(order, arc.To)
			}
		}
	}
	return hops, order
}

// Distances is Dijkstra's method.
func (g *Graph) Distances(source int) []float64 {
	distance := slices.Repeat([]float64{math.Inf(1)}, len(g.out))
	distance[source] = 0
	for queue := (&nearest{{source, 0}}); queue.Len() > 0; {
		u := heap.Pop(queue).(Arc)
		if u.Weight > distance[u.To] {
			continue
		}
		for _, arc := range g.out[u.To] {
			if through := u.Weight + arc.Weight; through < distance[arc.To] {
				distance[arc.To] = through
				heap.Push(queue, Arc{arc.To, through})
			}
		}
	}
	return distance
}

type nearest []Arc

func (q *nearest) Len() int           { return len(*q) }
func (q *nearest) Less(i, j int) bool { return (*q)[i].Weight < (*q)[j].Weight }
func (q *nearest) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *nearest) Push(arc any)       { *q = append(*q, arc.(Arc)) }
func (q *nearest) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// Dependencies is Brandes' method, with path counts of unbounded exponent.
func (g *Graph) Dependencies(source int) []float64 {
	hops, order := g.search(source)
	paths := make([]big.Float, len(g.out))
	paths[source].SetInt64(1)
	for _, v := range order[1:] {
		for _, u := range g.in[v] {
			if hops[u] == hops[v]-1 {
				paths[v].Add(&paths[v], &paths[u])
			}
		}
	}
	dependency := make([]float64, len(g.out))
	var quotient big.Float
	for _, u := range slices.Backward(order[1:]) {
		for _, arc := range g.out[u] {
			if hops[arc.To] == hops[u]+1 {
				share, _ := quotient.Quo(&paths[u], &paths[arc.To]).Float64()
				dependency[u] += share * (1 + dependency[arc.To])
			}
		}
	}
	return dependency
}

// Betweenness estimates the textbook value from a sample of the sources.
func (g *Graph) Betweenness(sources []int) []float64 {
	scale := float64(len(g.out)) / float64(len(sources))
	if !g.directed {
		scale /= 2
	}
	sum := make([]float64, len(g.out))
	for _, source := range sources {
		for v, dependency := range g.Dependencies(source) {
			sum[v] += scale * dependency
		}
	}
	return sum
}

// Components floods from each vertex that no smaller one reaches.
func (g *Graph) Components() []int {
	labels := slices.Repeat([]int{-1}, len(g.out))
	for first := range labels {
		if labels[first] >= 0 {
			continue
		}
		labels[first] = first
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			for _, v := range g.neighbours[queue[0]] {
				if labels[v] < 0 {
					labels[v], queue = first, append(queue, v)
				}
			}
		}
	}
	return labels
}
