package partition

import (
	"sync/atomic"

	"graphmeter/comm"
)

// spinner is balanced label propagation (Martella et al., 2017). From a random start,
// each vertex wishes for the part with the greatest share of its neighbours, less
// the part's fullness. Chance decides among more wishes than a part has room for.
func spinner(t *task) []uint32 {
	const mostRounds, patience, worthGoingOn = 300, 10, 1.001
	m, sides := newMover(t, balancedAtRandom(t)), t.sides()
	best, bestRound := int64(0), 0
	for round := 0; round < mostRounds && round-bestRound < patience; round++ {
		var inside atomic.Int64 // ends of edges that are not cut
		m.round(func(v uint32, around *tally) (wish, bool) {
			own := m.assigned[v]
			inside.Add(int64(around.count(v, sides, m.assigned).in[own]))
			to, random := m.favourite(v, around), t.random(v).Fork(uint64(round))
			// Neighbours that all moved at once could swap for ever.
			return wish{v, to, uint8(random.Next())}, to != own && random.Below(4) > 0
		})
		if score := comm.Sum(t.Comm, inside.Load()); float64(score) > worthGoingOn*float64(best) {
			best, bestRound = score, round
		}
	}
	return m.assigned[:len(t.Order)]
}

// balancedAtRandom is the hash partition, but for vertices that would overflow.
func balancedAtRandom(t *task) []uint32 {
	return vertexStream{task: t, weigh: t.weight}.run(1, t.totalWeight())
}

func (m *mover) favourite(v uint32, around *tally) uint32 {
	score := func(part uint32) float64 {
		return float64(around.in[part])/float64(m.degree(v)) - float64(m.loads.of[part])/float64(m.loads.limit)
	}
	own := m.assigned[v]
	best := own
	for _, part := range around.parts {
		if score(part) > score(best) || (score(part) == score(best) && best != own && part < best) {
			best = part
		}
	}
	return best
}
