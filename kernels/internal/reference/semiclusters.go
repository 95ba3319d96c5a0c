package reference

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"graphmeter/internal/graph/whole"
)

// A Choice is some vertices with their score.
type Choice struct {
	Members []int
	Score   float64
}

// Settings has the settings of [Semiclusters].
type Settings struct {
	Boundary                     float64
	Size, Kept, Sent, Iterations int
}

// Semiclusters lists all candidates of each vertex in each iteration, scores each from nothing, and
// sorts them. Weights count in the unit that the manual defines.
func Semiclusters(g *whole.Graph, c Settings) [][]Choice {
	unit, kept, sent := unit(g, c.Size), make([][]Choice, len(g.Out)), make([][]Choice, len(g.Out))
	for v := range g.Out {
		kept[v], sent[v] = []Choice{{[]int{v}, 1}}, []Choice{{[]int{v}, 1}}
	}
	for range c.Iterations {
		next := make([][]Choice, len(g.Out))
		for v, neighbours := range g.Neighbours {
			for _, w := range neighbours {
				for _, old := range sent[w] {
					if next[v] = append(next[v], old); !slices.Contains(old.Members, v) && len(old.Members) < c.Size {
						members := slices.Sorted(slices.Values(append([]int{v}, old.Members...)))
						next[v] = append(next[v], Choice{members, clusterScore(g, members, c.Boundary, unit)})
					}
				}
			}
			for _, candidate := range next[v] {
				if slices.Contains(candidate.Members, v) {
					kept[v] = append(kept[v], candidate)
				}
			}
			kept[v], next[v] = bestClusters(kept[v], c.Kept), bestClusters(next[v], c.Sent)
		}
		sent = next
	}
	for v, list := range kept {
		if len(list) > 1 {
			kept[v] = slices.DeleteFunc(list, isAlone)
		}
	}
	return kept
}

func isAlone(c Choice) bool { return len(c.Members) == 1 }

func bestClusters(all []Choice, limit int) []Choice {
	slices.SortFunc(all, func(a, b Choice) int {
		return cmp.Or(cmp.Compare(b.Score, a.Score), slices.Compare(a.Members, b.Members))
	})
	all = slices.CompactFunc(all, func(a, b Choice) bool { return slices.Equal(a.Members, b.Members) })
	alone := slices.DeleteFunc(slices.Clone(all), func(c Choice) bool { return !isAlone(c) })
	all = append(slices.DeleteFunc(all, isAlone), alone...)
	return all[:min(limit, len(all))]
}

func unit(g *whole.Graph, clusterSize int) float64 {
	heaviest, degree := 1e-280, 0
	for _, arcs := range g.Out {
		degree = max(degree, len(arcs))
		for _, arc := range arcs {
			heaviest = max(heaviest, math.Abs(arc.Weight))
		}
	}
	return math.Pow(2, float64(math.Ilogb(heaviest)+1+bits.Len(uint(degree*min(clusterSize, len(g.Out))))-62))
}

func clusterScore(g *whole.Graph, members []int, factor, unit float64) float64 {
	var inner, boundary int64
	for _, v := range members {
		for _, arc := range g.Out[v] {
			if weight := int64(math.Round(arc.Weight / unit)); !slices.Contains(members, arc.To) {
				boundary += weight
			} else if v < arc.To {
				inner += weight
			}
		}
	}
	return (float64(inner) - float64(factor*float64(boundary))) * unit / float64(len(members)*(len(members)-1)/2)
}
