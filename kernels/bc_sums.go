package kernels

import (
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// levelSums adds up values along the edges between two levels. Either level can
// find those edges in its rows. In a small world one level has most of all edges,
// and its neighbours spare it that work in both sweeps.
type levelSums struct {
	f      *fragment.Fragment
	team   *par.Team
	lanes  []uint32
	totals []float64 // by owned vertex, while sources push
}

func newLevelSums(f *fragment.Fragment, arena *mem.Arena) levelSums {
	return levelSums{f, f.Team(), csr.Lanes(f.Out, f.Owned, f.Team().Size()), mem.In[float64](arena, int(f.Owned))}
}

// pushCost is what an arc costs in a push, if it costs 1 in a pull.
const pushCost = 2

// sum sets sums[i] to the values of the sources that neighbour targets[i]. Targets
// are owned, and no other neighbour of theirs has a value.
func (s levelSums) sum(sums []float64, targets []uint32, toSources *csr.Adjacency, sources []uint32, toTargets *csr.Adjacency, values []float64) {
	pushed, pulled := toTargets.EstimateArcs(sources), toSources.EstimateArcs(targets)
	s.f.Did(min(pushCost*pushed, pulled), len(targets))
	if pushCost*pushed/(len(s.lanes)-1) >= pulled/s.team.Size() {
		s.pull(sums, targets, toSources, values, engine.GrainFor(len(targets), pulled))
		return
	}
	for _, v := range targets {
		s.totals[v] = 0
	}
	s.push(sources, toTargets, values)
	for i, v := range targets {
		sums[i] = s.totals[v]
	}
}

func (s levelSums) pull(sums []float64, targets []uint32, a *csr.Adjacency, values []float64, grain int) {
	s.team.For(len(targets), grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			row := a.Row(targets[i])
			if len(row) >= simd.Short {
				a.PrefetchAfter(targets, i)
			}
			sums[i] = simd.GatherSum(values, row)
		}
	})
}

// push also adds to vertices of other levels, whose totals nobody reads.
func (s levelSums) push(sources []uint32, a *csr.Adjacency, values []float64) {
	s.team.Each(len(s.lanes)-1, func(_, lane int) {
		totals := s.totals
		for i, u := range sources {
			a.PrefetchAfter(sources, i)
			value := values[u]
			for _, v := range csr.Within(a.Row(u), s.lanes[lane], s.lanes[lane+1]) {
				totals[v] += value
			}
		}
	})
}
