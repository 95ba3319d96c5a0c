package kernels

import (
	"math"
	"slices"

	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// A narrowSweep is Brandes's method for a sparse graph on one rank, while its levels are too small to share.
// Their vertices lie all over memory, so it visits them once, and notes the arcs of shortest paths by
// the order of arrival. The sums then run straight through that list, and back.
type narrowSweep struct {
	f      *fragment.Fragment
	places []uint32 // by vertex: its place in the order of arrival, from 1
	links  []csr.Arc
	// amounts is by place: the count of paths, to its level's scale, and at last the dependency.
	amounts []float64
	levels  []narrowLevel
	firsts  []uint32 // how many rows end before each arc of a level
}

type narrowLevel struct {
	start, end uint32
	links      []csr.Arc // to the next
	shrink     float64
}

func newNarrowSweep(f *fragment.Fragment, arena *mem.Arena) *narrowSweep {
	return &narrowSweep{f: f, places: mem.In[uint32](arena, f.Local()), links: mem.In[csr.Arc](arena, int(f.Edges)+1), amounts: mem.In[float64](arena, f.Local()+1)}
}

// add is that of [brandes]. At a wide level it gives up, and has changed nothing.
func (s *narrowSweep) add(centrality []float64, source uint32, weight float64) (isDone bool, _ error) {
	team := s.f.Team()
	par.Fill(team, s.places, 0)
	if !s.search(source) {
		return false, nil
	}
	par.Fill(team, s.amounts, 0)
	if err := s.countPaths(); err != nil {
		return true, err
	}
	s.sumDependencies()
	team.For(len(centrality), par.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			centrality[v] += weight * s.amounts[s.places[v]]
		}
	})
	return true, nil
}

func (s *narrowSweep) search(source uint32) (isNarrow bool) {
	out, level, next, around, links := s.f.Out, []uint32{source}, []uint32(nil), []uint32(nil), s.links
	s.places[source], s.levels = 1, s.levels[:0]
	for start := uint32(1); 0 < len(level) && len(level) < widestPatch; level, next = next, level {
		end := start + uint32(len(level))
		around = out.AppendRows(around[:0], level)
		s.f.Did(len(around), len(level))
		next = slices.Grow(next[:0], len(around))[:len(around)]
		found, linked := s.link(next, links, around, level, start)
		s.levels = append(s.levels, narrowLevel{start, end, links[:linked], 1})
		start, next, links = end, next[:found], links[linked:]
	}
	return len(level) == 0
}

// link places the new vertices around a level, and lists the arcs that lead to them. No branch depends on the graph.
func (s *narrowSweep) link(next []uint32, links []csr.Arc, around, level []uint32, start uint32) (found, linked int) {
	places, end := s.places, start+uint32(len(level))
	s.firsts = append(s.firsts[:0], make([]uint32, len(around)+1)...)
	firsts, at := s.firsts, 0
	for _, u := range level {
		at += s.f.Out.Degree(u)
		firsts[at]++
	}
	from := start
	for i, v := range around {
		from += firsts[i]
		isNew := oneIf(places[v] == 0)
		place := places[v] | (end+uint32(found))&-uint32(isNew)
		places[v], next[found], links[linked] = place, v, csr.Arc{From: from, To: place}
		found, linked = found+isNew, linked+oneIf(place >= end)
	}
	return found, linked
}

func (s *narrowSweep) countPaths() error {
	paths := s.amounts
	paths[1] = 1
	for depth, l := range s.levels {
		own := paths[l.start:l.end]
		most, fewest := uint64(0), uint64(math.MaxUint64)
		for _, count := range mem.Cast[uint64](own) { // floats that are not negative order as their bits do
			most, fewest = max(most, count), min(fewest, count)
		}
		if math.Float64frombits(fewest) < fewestPaths {
			return errPathRange
		}
		if math.Float64frombits(most) > mostPaths {
			s.levels[depth].shrink = shrinkStep
		}
		shrink := s.levels[depth].shrink
		for _, link := range l.links {
			paths[link.To] += shrink * paths[link.From]
		}
	}
	return nil
}

func (s *narrowSweep) sumDependencies() {
	var sums, values []float64
	for _, l := range slices.Backward(s.levels[1:]) {
		own := s.amounts[l.start:l.end]
		sums = append(sums[:0], make([]float64, len(own))...)
		for _, link := range l.links {
			sums[link.From-l.start] += values[link.To-l.end]
		}
		for i, paths := range own {
			own[i] = paths * l.shrink * sums[i]
			sums[i] = (1 + own[i]) / paths
		}
		sums, values = values, sums
	}
	s.amounts[1] = 0
}
