package hypergraph

import (
	"math"
	"slices"

	"graphmeter/internal/machine/seeded"
)

// refine improves the partition by passes of Fiduccia and Mattheyses' method.
func (s *state) refine(random *seeded.Stream) {
	const mostPasses, worthAnother = 8, 500 // a pass must gain one part in that many
	s.rebalance()
	for range mostPasses {
		before := s.cost
		if s.pass(random); (before-s.cost)*worthAnother <= before {
			return
		}
	}
}

// pass makes the best move again and again, each vertex at most once and also at a
// loss, and then goes back to the best partition that it saw.
func (s *state) pass(random *seeded.Stream) {
	type step struct{ vertex, from uint32 }
	patience := min(max(len(s.parts)/20, 25), 400) // moves without a new best
	s.queueBorder(random)
	var steps []step
	best, kept := s.cost, 0
	for s.watching = true; len(steps)-kept < patience; {
		v, to, found := s.next(func(v uint32) int64 { return s.weights[v] })
		if !found {
			break
		}
		steps, s.locked[v] = append(steps, step{v, s.parts[v]}), true
		from := int(s.parts[v])
		if s.move(v, to); s.cost < best || (s.cost == best && s.room(to) >= s.room(from)) {
			best, kept = s.cost, len(steps)
		}
	}
	s.stopWatching()
	for _, undone := range slices.Backward(steps[kept:]) {
		s.move(undone.vertex, int(undone.from))
	}
}

func (s *state) stopWatching() {
	s.watching = false
	clear(s.locked)
	s.queue.Clear()
}

// queueBorder queues the vertices that have a net in another part. The random start
// varies the order of equal gains.
func (s *state) queueBorder(random *seeded.Stream) {
	n := uint32(len(s.parts))
	start := random.Below(n)
	for i := range n {
		v := (start + i) % n
		if to, gain := s.bestMove(v, s.weights[v]); to >= 0 && s.added[int(v)*s.k+to] < s.totals[v] {
			s.enqueue(v, gain)
		}
	}
}

// next takes the best move from the queue. need gives the room that a vertex needs.
func (s *state) next(need func(v uint32) int64) (v uint32, to int, found bool) {
	for s.queue.Len() > 0 {
		v, key := s.queue.First()
		to, gain := s.bestMove(v, need(v))
		if to >= 0 && gain < key>>clockBits {
			s.enqueue(v, gain)
			continue
		}
		if s.queue.Pop(); to >= 0 {
			return v, to, true
		}
	}
	return 0, 0, false
}

// rebalance empties parts that are over their limits, by the moves that lose least.
// If nothing fits, it settles for moves that lessen the excess.
func (s *state) rebalance() {
	for _, strict := range []bool{true, false, true} {
		if s.excess() == 0 {
			return
		}
		need := func(v uint32) int64 {
			switch over := -s.room(int(s.parts[v])); {
			case over <= 0 || s.weights[v] == 0:
				return math.MaxInt64
			case strict:
				return s.weights[v]
			default:
				return s.weights[v] - over + 1
			}
		}
		for v := range uint32(len(s.parts)) {
			if to, gain := s.bestMove(v, need(v)); to >= 0 {
				s.enqueue(v, gain)
			}
		}
		for s.watching = true; s.excess() > 0; {
			v, to, found := s.next(need)
			if !found {
				break
			}
			s.locked[v] = true
			s.move(v, to)
		}
		s.stopWatching()
	}
}

// grow moves vertices from part 0 to part 1, from a random one outwards, until both
// have the same room.
func (s *state) grow(random *seeded.Stream) {
	n := uint32(len(s.parts))
	seed := random.Below(n)
	s.watching = true
	for tried := uint32(0); s.room(1) > s.room(0) && tried < n; {
		v, _, found := s.next(func(v uint32) int64 { return s.weights[v] })
		if !found {
			if v, tried = (seed+tried)%n, tried+1; s.locked[v] || s.weights[v] > s.room(1) {
				continue
			}
		}
		s.locked[v] = true
		s.move(v, 1)
	}
	s.stopWatching()
}
