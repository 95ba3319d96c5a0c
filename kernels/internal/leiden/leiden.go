// Package leiden finds communities of high modularity by the method of Traag, Waltman and van Eck (2019).
//
// On each level vertices move to the community that gains most. Then each community is split into parts,
// which grow from single vertices along edges, and the parts become the vertices of the next level. Large
// levels get only a few sweeps, since there vertices see too little to choose well. In the end the first level's
// vertices move again, between the communities that the last level has found.
//
// Three things make the answer the same for any ranks and threads. Vertices decide in turns that a hash
// of their ids deals out, and all of a turn see the same state. Weights are whole numbers, whose sums do not depend on
// their order. And ties go to the smallest id.
package leiden

import (
	"math"
	"math/bits"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
)

// Settings decide the answer.
type Settings struct {
	Resolution float64
	Seed       uint64
	// Small is the most arcs of a level that one rank takes over.
	Small int64
}

// A search is what all levels have in common.
type search struct {
	Settings
	top     *engine.Exchange
	team    *par.Team
	tallies par.Private[tally]
	// weight is that of all arcs.
	weight float64
}

// A level is this rank's share of a graph. Local ids are as in a fragment.
type level struct {
	*search
	rows
	// x is nil if no other rank has a share.
	x     *engine.Exchange
	owned uint32
	// index has the least index of the first level that each local vertex stands for.
	index []uint32
	// strength is the weight of the first level's arcs that leave or lie within each owned vertex.
	strength []float64
	isSmall  bool
	random   seeded.Stream
}

// The labels of a level's random streams. Sweeps and passes count up from theirs.
const forMoving, forRefining, forNextLevel, forPasses, forPolish = 0, 100, 101, 102, 200

// Communities returns a number for each local vertex, which is the same within a community. The last moves may
// have left one in pieces. The rows must have each arc both ways. It is collective.
func Communities(x *engine.Exchange, a *csr.Adjacency, settings Settings) []uint32 {
	s := &search{Settings: settings, top: x, team: x.Team(), tallies: par.NewPrivate[tally](x.Team())}
	l := &level{search: s, rows: rowsOf(a, x.Owned), owned: x.Owned, index: x.Index, random: seeded.Stream(settings.Seed)}
	if x.Comm().Size() > 1 {
		l.x = x
	}
	if a.Weighted() {
		l.scale = wholeScale(x, a)
	}
	l.strength = mem.OnHeap[float64](int(x.Owned))
	x.ForOwned(a, func(worker int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			l.strength[v] = s.tallies.Of(worker).rowWeight(&l.rows, v)
		}
	})
	if s.weight = comm.Sum(x.Comm(), sum(l.strength)); s.weight == 0 {
		return x.Index
	}
	labels := l.solve(nil)
	start := make([]name, len(labels))
	for v, slot := range x.SlotsOf(labels) {
		start[v] = name{slot, labels[v]}
	}
	communities := l.newGrouping(start)
	if l.sum(l.arcs()) > l.Small {
		l.improve(communities, forPolish, mostSweeps)
	}
	return communities.of
}

// wholeScale returns the power of two that brings the weights as near as is safe to where a float64 stops counting exactly.
func wholeScale(x *engine.Exchange, a *csr.Adjacency) float64 {
	arcs, heaviest := int(a.Offsets[x.Owned]), 0.0
	for _, most := range par.Map(x.Team(), arcs, 8*par.Grain, func(lo, hi int) (most float64) {
		for arc := lo; arc < hi; arc++ {
			if weight := a.Weight(uint64(arc)); weight > most {
				most = weight
			}
		}
		return most
	}) {
		heaviest = max(heaviest, most)
	}
	_, exponent := math.Frexp(comm.Max(x.Comm(), heaviest))
	return math.Ldexp(1, 52-bits.Len(uint(comm.Sum(x.Comm(), arcs)))-exponent)
}

// solve returns the least index in each owned vertex's community. The vertices start in
// those communities, or alone. It frees the rows if they are the level's own.
func (l *level) solve(start []name) []uint32 {
	defer l.free()
	if !l.isSmall && l.sum(l.arcs()) <= l.Small {
		return l.solveOnOneRank(start)
	}
	communities, sweeps := l.newGrouping(start), uint64(largeSweeps)
	if l.isSmall {
		sweeps = mostSweeps
	}
	l.improve(communities, forMoving, sweeps)
	parts := l.refine(communities)
	founders, joiners := l.foundersOf(parts)
	if l.sum(joiners) == 0 {
		return slices.Clone(l.index[:l.owned])
	}
	coarse, start, leave := l.contract(parts, communities, founders)
	l.free()
	above := coarse.solve(start)
	leave()
	return parts.handDown(founders, above)
}

// foundersOf leaves out the vertices without arcs, which are done.
func (l *level) foundersOf(parts *grouping) (founders []uint32, joiners int64) {
	for v, part := range parts.of[:l.owned] {
		if part != uint32(v) {
			joiners++
		} else if !l.isEmpty(part) {
			founders = append(founders, part)
		}
	}
	return founders, joiners
}

func (l *level) sum(own int64) int64 {
	if l.x == nil {
		return own
	}
	return comm.Sum(l.x.Comm(), own)
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
