package partition

import (
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/network/shard"
)

const unplaced = math.MaxUint32

// A vertexStream places vertices one at a time, in the order of their ids, each
// where most of its neighbours are for the least penalty. It keeps a part for each
// vertex and a load for each part, and nothing else.
type vertexStream struct {
	*task
	// neighbours are those that pull a vertex towards their parts.
	neighbours []*csr.Adjacency
	weigh      func(v uint32) int64
	// score rates a part for vertex v, which has that many neighbours there. Without
	// it, a vertex takes the part of its hash if that has room.
	score func(v, part uint32, neighbours int, l *loads) float64
}

// run returns the parts by local id. A later pass starts with empty parts, but
// knows where the last left each neighbour (Nishimura and Ugander, 2013).
//
// Vertices too heavy for the slack go first: all others then fit the lightest part.
func (s vertexStream) run(passes int, total int64) []uint32 {
	assigned, limit := slices.Repeat([]uint32{unplaced}, len(s.Index)), s.limit(total)
	slack, tally := limit-total/int64(s.parts), newTally(s.parts)
	for range passes {
		l := newLoads(s.parts, limit)
		for _, heavy := range []bool{true, false} {
			due := slices.DeleteFunc(slices.Clone(s.Order), func(v uint32) bool { return s.weigh(v) > max(slack, 1) != heavy })
			for rank, count := range comm.AllGather(s.Comm, len(due)) {
				if count == 0 {
					continue
				}
				if rank == s.Comm.Rank() {
					for _, v := range due {
						assigned[v] = s.place(v, tally.count(v, s.neighbours, assigned), l)
					}
				} else {
					clear(l.of)
				}
				shard.SumEach(s.Comm, l.of)
				l.recount()
				s.Publish(assigned)
			}
		}
	}
	return assigned
}

func (s vertexStream) place(v uint32, around *tally, l *loads) uint32 {
	weight := s.weigh(v)
	if weight == 0 && len(around.parts) == 0 {
		return s.hash(v) // or all such would pile up in one part
	}
	best := l.lightest()
	if s.score == nil {
		if l.fits(s.hash(v), weight) {
			best = s.hash(v)
		}
		l.add(best, weight)
		return best
	}
	bestScore := s.score(v, best, around.in[best], l)
	for _, part := range around.parts {
		score := s.score(v, part, around.in[part], l)
		if l.fits(part, weight) && (score > bestScore || (score == bestScore && lighter(l, part, best))) {
			best, bestScore = part, score
		}
	}
	l.add(best, weight)
	return best
}

func lighter(l *loads, a, b uint32) bool { return l.of[a] < l.of[b] || (l.of[a] == l.of[b] && a < b) }

// A tally counts the neighbours of one vertex by part.
type tally struct {
	in    []int
	parts []uint32 // those that have any, in no order that ranks would agree on
}

func newTally(parts int) *tally { return &tally{in: make([]int, parts)} }

func (t *tally) reset() {
	for _, part := range t.parts {
		t.in[part] = 0
	}
	t.parts = t.parts[:0]
}

func (t *tally) add(part uint32) {
	if t.in[part]++; t.in[part] == 1 {
		t.parts = append(t.parts, part)
	}
}

func (t *tally) count(v uint32, sides []*csr.Adjacency, assigned []uint32) *tally {
	t.reset()
	for _, side := range sides {
		for _, u := range side.Row(v) {
			if assigned[u] != unplaced {
				t.add(assigned[u])
			}
		}
	}
	return t
}
