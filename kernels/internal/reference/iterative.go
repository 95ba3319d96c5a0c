// Package reference has a plain serial twin of each kernel. The twins use other,
// simpler methods and share no code with the kernels, so agreement is evidence.
package reference

import (
	"math"
	"slices"

	"graphmeter/internal/graph/whole"
)

// A Surfer jumps to one of Restart, or to any vertex if that is empty.
type Surfer struct {
	Iterations         int
	Damping, Tolerance float64
	UseWeights         bool
	Restart            []int
}

// PageRank pushes rank along each arc.
func PageRank(g *whole.Graph, s Surfer) []float64 {
	landing := slices.Repeat([]float64{1 / float64(len(g.Out))}, len(g.Out))
	if len(s.Restart) > 0 {
		clear(landing)
	}
	for _, v := range s.Restart {
		landing[v] = 1 / float64(len(s.Restart))
	}
	weigh := func(arc whole.Arc) float64 {
		if s.UseWeights {
			return arc.Weight
		}
		return 1
	}
	rank := landing
	for range s.Iterations {
		next, sunk := make([]float64, len(rank)), 0.0
		for u, arcs := range g.Out {
			outflow := 0.0
			for _, arc := range arcs {
				outflow += weigh(arc)
			}
			if outflow == 0 {
				sunk += rank[u]
				continue
			}
			for _, arc := range arcs {
				next[arc.To] += rank[u] * (weigh(arc) / outflow)
			}
		}
		change := 0.0
		for v := range next {
			next[v] = (1-s.Damping)*landing[v] + s.Damping*(next[v]+sunk*landing[v])
			change += math.Abs(next[v] - rank[v])
		}
		if rank = next; change < s.Tolerance {
			break
		}
	}
	return rank
}

// LabelPropagation sorts the labels around each vertex and takes the longest run.
func LabelPropagation(g *whole.Graph, iterations int) []int {
	labels := make([]int, len(g.Out))
	for v := range labels {
		labels[v] = v
	}
	for range iterations {
		next := slices.Clone(labels)
		for v := range labels {
			votes := g.Around(v)
			for i, w := range votes {
				votes[i] = labels[w]
			}
			slices.Sort(votes)
			longest, run := 0, 0
			for i, label := range votes {
				if i > 0 && label != votes[i-1] {
					run = 0
				}
				if run++; run > longest {
					longest, next[v] = run, label
				}
			}
		}
		if slices.Equal(labels, next) {
			break
		}
		labels = next
	}
	return labels
}

// Coreness lowers each vertex's estimate, at first its degree, until it has that
// many neighbours with an estimate as high.
func Coreness(g *whole.Graph) []int {
	core := make([]int, len(g.Out))
	for v := range core {
		core[v] = len(g.Neighbours[v])
	}
	for changed := true; changed; {
		changed = false
		for v, neighbours := range g.Neighbours {
			counts := make([]int, core[v]+1)
			for _, w := range neighbours {
				counts[min(core[w], core[v])]++
			}
			for support := counts[core[v]]; support < core[v]; support += counts[core[v]] {
				core[v]--
				changed = true
			}
		}
	}
	return core
}
