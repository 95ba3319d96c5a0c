package partition

import (
	"math/bits"
	"slices"

	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/shard"
)

// replicas has, for each vertex of the whole graph by index, the set of parts that
// hold one of its edges.
type replicas struct {
	bits  []uint64
	words int
}

func newReplicas(vertices int64, parts int) replicas {
	return replicas{make([]uint64, int(vertices)*bitset.Words(parts)), bitset.Words(parts)}
}

func (r replicas) of(index uint32) bitset.Set { return r.bits[int(index)*r.words:][:r.words] }

// addPlaced adds the edges that have a part, on all ranks. It is collective.
func (r replicas) addPlaced(g *Graph, assigned []uint32, loads []int64) {
	for i, e := range g.EdgeList() {
		if part := assigned[i]; part != unplaced {
			r.of(g.Index[e.From]).Add(part)
			r.of(g.Index[e.To]).Add(part)
			loads[part]++
		}
	}
	shard.SumEach(g.Comm, loads)
	shard.Merge(g.Comm, r.bits, bitset.Union)
}

// An edgeStream places edges one at a time, in the order of their ids. It keeps the
// replicas and loads, and no edge.
type edgeStream struct {
	*task
	replicas replicas
	loads    *loads
	heaviest int64
	assigned []uint32
}

func newEdgeStream(t *task) *edgeStream {
	return &edgeStream{
		task: t, replicas: newReplicas(t.Vertices, t.parts), loads: newLoads(t.parts, t.limit(t.Edges)),
		assigned: slices.Repeat([]uint32{unplaced}, len(t.EdgeList())),
	}
}

// run offers each edge without a part to choose, which may leave it unplaced.
func (s *edgeStream) run(choose func(e csr.Arc) uint32) []uint32 {
	s.relay(func() {
		s.loads.recount()
		s.heaviest = slices.Max(s.loads.of)
		for i, e := range s.EdgeList() {
			if s.assigned[i] != unplaced {
				continue
			}
			if part := choose(e); part != unplaced {
				s.assigned[i] = part
				s.replicas.of(s.Index[e.From]).Add(part)
				s.replicas.of(s.Index[e.To]).Add(part)
				s.loads.add(part, 1)
				s.heaviest = max(s.heaviest, s.loads.of[part])
			}
		}
	}, mem.Bytes(s.replicas.bits), mem.Bytes(s.loads.of))
	return s.assigned
}

// best returns the part with room that scores most: each end's pull if it is there
// already, and up to balance for being empty.
func (s *edgeStream) best(e csr.Arc, fromPull, toPull, balance float64) uint32 {
	from, to, l := s.replicas.of(s.Index[e.From]), s.replicas.of(s.Index[e.To]), s.loads
	best := l.lightest()
	perEdge := balance / float64(1+s.heaviest-l.of[best])
	score := func(part uint32) float64 {
		score := perEdge * float64(s.heaviest-l.of[part])
		if from.Has(part) {
			score += fromPull
		}
		if to.Has(part) {
			score += toPull
		}
		return score
	}
	bestScore := score(best)
	for word := range from {
		for rest := from[word] | to[word]; rest != 0; rest &= rest - 1 {
			if part := uint32(word*64 + bits.TrailingZeros64(rest)); l.fits(part, 1) && score(part) > bestScore {
				best, bestScore = part, score(part)
			}
		}
	}
	return best
}
