package hypergraph

import (
	"math"
	"math/bits"
)

// A state is a partition into at most mostAtOnce parts, with what each move would gain.
//
// Moving v to part p frees its own part from the nets in which v is the last pin
// there, and adds p to those of its nets that do not touch p yet.
type state struct {
	*Hypergraph
	k             int
	parts         []uint32
	loads, limits []int64
	cost          int64

	counts []int32 // by net and part: pins
	totals []int32 // by vertex: weight of its nets
	freed  []int32 // by vertex: weight of the nets in which it is the last of its part
	added  []int32 // by vertex and part: weight of its nets that do not touch the part

	// queue holds the vertices that may move. A key may be above the true gain, which
	// is checked when the vertex comes first.
	queue  *Queue
	clock  int64
	locked []bool
	// watching says that moves keep the queue up to date.
	watching bool
}

const mostAtOnce = 32

func newState(h *Hypergraph, parts []uint32, limits []int64) *state {
	n, k := len(h.weights), len(limits)
	s := &state{
		Hypergraph: h, k: k, parts: parts, loads: make([]int64, k), limits: limits,
		counts: make([]int32, len(h.netWeights)*k), totals: make([]int32, n), freed: make([]int32, n), added: make([]int32, n*k),
		queue: NewQueue(n), locked: make([]bool, n),
	}
	touched := make([]uint32, len(h.netWeights))
	for net, weight := range h.netWeights {
		for _, v := range h.pins.of(uint32(net)) {
			s.counts[net*k+int(parts[v])]++
			touched[net] |= 1 << parts[v]
		}
		s.cost += int64(weight) * int64(bits.OnesCount32(touched[net])-1)
	}
	for v, own := range parts {
		s.loads[own] += h.weights[v]
		added, total := s.added[v*k:][:k], int32(0)
		for _, net := range h.nets.of(uint32(v)) {
			weight := h.netWeights[net]
			if total += weight; s.counts[int(net)*k+int(own)] == 1 {
				s.freed[v] += weight
			}
			for rest := touched[net]; rest != 0; rest &= rest - 1 {
				added[bits.TrailingZeros32(rest)] -= weight
			}
		}
		s.totals[v] = total
		for part := range added {
			added[part] += total
		}
	}
	return s
}

func (s *state) room(part int) int64 { return s.limits[part] - s.loads[part] }

// excess returns how much the parts hold beyond their limits.
func (s *state) excess() (total int64) {
	for part := range s.k {
		total += max(0, -s.room(part))
	}
	return total
}

// bestMove returns the part, among those with at least that much room, that v gains
// most by moving to; the emptier on a tie. It is −1 if there is none.
func (s *state) bestMove(v uint32, room int64) (to int, gain int64) {
	to, least := -1, int32(math.MaxInt32)
	for part, added := range s.added[int(v)*s.k:][:s.k] {
		if added <= least && uint32(part) != s.parts[v] && s.room(part) >= room && (added < least || s.room(part) > s.room(to)) {
			to, least = part, added
		}
	}
	return to, int64(s.freed[v]) - int64(least)
}

func (s *state) move(v uint32, to int) {
	from, k := int(s.parts[v]), s.k
	s.cost -= int64(s.freed[v] - s.added[int(v)*k+to])
	s.parts[v], s.freed[v] = uint32(to), 0
	s.loads[from] -= s.weights[v]
	s.loads[to] += s.weights[v]
	for _, net := range s.nets.of(v) {
		counts, weight := s.counts[int(net)*k:][:k], s.netWeights[net]
		switch counts[from]--; counts[from] {
		case 0:
			for _, u := range s.pins.of(net) {
				s.added[int(u)*k+from] += weight
			}
		case 1:
			u := s.pinIn(net, from, v)
			s.freed[u] += weight
			s.promote(u, weight)
		}
		switch counts[to]++; counts[to] {
		case 1:
			s.freed[v] += weight
			for _, u := range s.pins.of(net) {
				s.added[int(u)*k+to] -= weight
				s.offer(u, to)
			}
		case 2:
			s.freed[s.pinIn(net, to, v)] -= weight
		}
	}
}

// pinIn returns the one pin of a net, besides v, that is in the part.
func (s *state) pinIn(net uint32, part int, v uint32) uint32 {
	for _, u := range s.pins.of(net) {
		if s.parts[u] == uint32(part) && u != v {
			return u
		}
	}
	panic("the pin counts are wrong")
}

// promote notes that every move of u gains that much more.
func (s *state) promote(u uint32, by int32) {
	if !s.watching || s.locked[u] {
		return
	}
	if key, queued := s.queuedGain(u); queued {
		s.enqueue(u, key+int64(by))
	} else if to, gain := s.bestMove(u, s.weights[u]); to >= 0 {
		s.enqueue(u, gain)
	}
}

// offer notes that the move of u to one part gains more.
func (s *state) offer(u uint32, to int) {
	if s.watching && !s.locked[u] {
		gain := int64(s.freed[u] - s.added[int(u)*s.k+to])
		if key, queued := s.queuedGain(u); !queued || gain > key {
			s.enqueue(u, gain)
		}
	}
}

// Among equal gains the vertex touched last comes first. Moves then stay together,
// and can carry a whole stretch of the border over a hill.
const clockBits = 31

func (s *state) enqueue(v uint32, gain int64) {
	s.clock++
	s.queue.Set(v, gain<<clockBits|s.clock%(1<<clockBits))
}

func (s *state) queuedGain(v uint32) (gain int64, queued bool) {
	key, queued := s.queue.Key(v)
	return key >> clockBits, queued
}
