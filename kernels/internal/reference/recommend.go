package reference

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"graphmeter/internal/graph/whole"
	"graphmeter/internal/machine/seeded"
)

// Recommender returns the function that ranks all items that a user has not bought, by the
// formulas as they stand.
func Recommender(g *whole.Graph, score string, hubCap int) func(user int) []Choice {
	var scoreOf func(bought []int, item int) float64
	if strings.HasSuffix(score, "paths") {
		scoreOf = byPaths(g, score != "paths", hubCap)
	} else {
		scoreOf = byNeighbours(g, score)
	}
	return func(user int) (ranking []Choice) {
		for item := g.Users; item < len(g.Out); item++ {
			if bought := g.Neighbours[user]; !slices.Contains(bought, item) {
				ranking = append(ranking, Choice{[]int{item}, scoreOf(bought, item)})
			}
		}
		slices.SortStableFunc(ranking, func(a, b Choice) int {
			if math.Abs(a.Score-b.Score) <= 1e-14*a.Score { // equal, but for rounding
				return 0
			}
			return cmp.Compare(b.Score, a.Score)
		})
		return ranking
	}
}

func byNeighbours(g *whole.Graph, score string) func(bought []int, item int) float64 {
	related := make([]map[int]bool, len(g.Out))
	for item := g.Users; item < len(g.Out); item++ {
		related[item] = map[int]bool{}
		for _, buyer := range g.In[item] {
			for _, other := range g.Neighbours[buyer] {
				related[item][other] = true
			}
		}
	}
	return func(bought []int, item int) (sum float64) {
		shared := slices.DeleteFunc(slices.Clone(bought), func(c int) bool { return !related[item][c] })
		switch score {
		case "common":
			return float64(len(shared))
		case "jaccard":
			return float64(len(shared)) / float64(len(bought)+len(related[item])-len(shared))
		case "preferential":
			return float64(len(bought)) * float64(len(g.In[item]))
		}
		for _, c := range shared {
			sum += 1 / math.Log(float64(len(g.In[c])))
		}
		return sum
	}
}

// byPaths rounds a user's damping as the manual says.
func byPaths(g *whole.Graph, damped bool, hubCap int) func(bought []int, item int) float64 {
	leads := make([]map[int]float64, len(g.Out))
	for c := g.Users; c < len(g.Out); c++ {
		sums := map[int]float64{}
		for _, buyer := range g.In[c] {
			items, weight := g.Neighbours[buyer], 1.0
			if damped {
				weight = math.Round(0x1p32/math.Sqrt(float64(len(items)))) / 0x1p32
			}
			for _, other := range items {
				if other != c && len(items) <= hubCap {
					sums[other] += weight
				}
			}
		}
		lot := func(item int) uint32 { return seeded.Shuffled(uint32(item-g.Users), uint32(c-g.Users)) }
		strongest := slices.SortedFunc(maps.Keys(sums), func(a, b int) int { return cmp.Or(cmp.Compare(sums[b], sums[a]), cmp.Compare(lot(b), lot(a))) })
		for _, weak := range strongest[min(hubCap, len(strongest)):] {
			delete(sums, weak)
		}
		leads[c] = sums
	}
	return func(bought []int, item int) (sum float64) {
		for _, c := range bought {
			if damped {
				sum += leads[c][item] / math.Sqrt(float64(len(g.In[c])))
			} else {
				sum += leads[c][item]
			}
		}
		return sum
	}
}
