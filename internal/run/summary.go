package run

import (
	"cmp"
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/shard"
	"graphmeter/kernels"
	"graphmeter/results"
)

const mostShown = 10

// summarise is collective. No rank gets more than a few values from each other.
func summarise(f *fragment.Fragment, k kernels.Kernel, result kernels.Result) *results.Summary {
	c, s := f.Comm(), &results.Summary{}
	switch isSearch := traits.Of(k).Reads("target"); {
	case isSearch && k.Kind == kernels.Real:
		s.Reached, s.GreatestDistance = reach(c, result.Reals, math.Inf(1))
	case isSearch:
		s.Reached, s.GreatestDistance = reach(c, result.Integers, kernels.Unreached)
	case k.Kind == kernels.Real:
		s.Top = topScores(f, result.Reals)
	case k.Kind == kernels.Label:
		s.Groups, s.Largest = groupSizes(f, result.Integers)
	case k.Kind == kernels.Whole:
		_, deepest := reach(c, result.Integers, kernels.Unreached)
		for _, core := range result.Integers {
			if float64(core) == *deepest {
				s.CoreSize++
			}
		}
		s.DeepestCore, s.CoreSize = new(int64(*deepest)), comm.Sum(c, s.CoreSize)
	case k.Kind == kernels.Clusters || k.Kind == kernels.Items:
		s.Count = new(comm.Sum(c, entries(result.Clusters)+entries(result.Items)))
	default:
		s.Count = &result.Count
	}
	return s
}

func entries[T any](lists [][]T) (count uint64) {
	for _, list := range lists {
		count += uint64(len(list))
	}
	return count
}

func reach[T uint32 | float64](c *comm.Comm, distances []T, unreached T) (reached int64, _ *float64) {
	var greatest T
	for _, distance := range distances {
		if distance != unreached {
			if reached++; distance > greatest {
				greatest = distance
			}
		}
	}
	return comm.Sum(c, reached), new(comm.Max(c, float64(greatest)))
}

// A podium keeps the first few of all that it is shown.
type podium[T any] struct {
	kept    []T
	compare func(a, b T) int
}

func (p *podium[T]) show(item T) {
	if len(p.kept) < mostShown || p.compare(item, p.kept[mostShown-1]) < 0 {
		at, _ := slices.BinarySearchFunc(p.kept, item, p.compare)
		p.kept = slices.Insert(p.kept[:min(len(p.kept), mostShown-1)], at, item)
	}
}

// ofAll returns on rank 0 the first few of all ranks.
func (p *podium[T]) ofAll(c *comm.Comm) []T {
	all := slices.SortedFunc(slices.Values(comm.Gather(c, p.kept).Data), p.compare)
	return all[:min(len(all), mostShown)]
}

func topScores(f *fragment.Fragment, scores []float64) (top []results.Leader) {
	type entry struct {
		score float64
		index uint32
	}
	// The last bits of a sum depend on the launch, and must not decide a tie.
	const noise = 22
	level := func(e entry) uint64 { return (math.Float64bits(e.score) + 1<<(noise-1)) >> noise }
	best := podium[entry]{compare: func(a, b entry) int { return cmp.Or(cmp.Compare(level(b), level(a)), cmp.Compare(a.index, b.index)) }}
	for v, score := range scores {
		if score > 0 {
			best.show(entry{score, f.Index[v]})
		} else {
			best.show(entry{0, f.Index[v]})
		}
	}
	winners := best.ofAll(f.Comm())
	var indexes []uint32
	for _, e := range winners {
		indexes = append(indexes, e.index)
	}
	ids := f.Directory().Lookup(indexes)
	for i, e := range winners {
		top = append(top, results.Leader{ID: ids.Text(i), Value: min(e.score, math.MaxFloat64)})
	}
	return top
}

func groupSizes(f *fragment.Fragment, labels []uint32) (groups int64, _ []int64) {
	largest := podium[int64]{compare: func(a, b int64) int { return cmp.Compare(b, a) }}
	for _, size := range shard.Totals(f.Comm(), &f.Directory().Bounds, labels) {
		if size > 0 {
			groups++
			largest.show(int64(size))
		}
	}
	return comm.Sum(f.Comm(), groups), largest.ofAll(f.Comm())
}
