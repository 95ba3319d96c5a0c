package partition

import (
	"math/bits"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/par"
)

// refineVolume lowers the Σα of a partition, given by local id, across the ranks.
//
// Each round the owner of a net tells its pins which parts it touches, and which by a
// single pin. From that a vertex knows exactly what its move would gain, if it moved
// alone. Moves that are made together can spoil each other; then the round is undone,
// and fewer vertices take part in the next.
func refineVolume(t *task, assigned []uint32) []uint32 {
	const mostRounds, fewestTakingPart = 100, 1.0 / 64
	m, nets := newMover(t, assigned), newNetMasks(t)
	volume, takingPart := nets.update(assigned), 0.5
	for round := 0; round < mostRounds && takingPart >= fewestTakingPart; round++ {
		before := slices.Clone(assigned)
		m.round(func(v uint32, touching *tally) (wish, bool) {
			random := t.random(v).Fork(uint64(round))
			if random.Unit() > takingPart {
				return wish{}, false
			}
			to, gain := nets.bestMove(m, v, touching)
			// Moves that gain nothing lead off a plateau; they get what room is left.
			const spread = 32
			return wish{v, to, uint8(spread*(7-min(bits.Len(uint(gain)), 7)) + int(random.Below(spread)))}, gain >= 0 && to != assigned[v]
		})
		switch after := nets.update(assigned); {
		case after > volume:
			copy(assigned, before)
			m.weighParts()
			nets.update(assigned)
			takingPart /= 2
		case after == volume:
			takingPart /= 2
		default:
			volume = after
		}
	}
	return assigned
}

// netMasks has a bit for each part, by word and then by the local id of a net's vertex.
type netMasks struct {
	*task
	touched, single [][]uint32
}

func newNetMasks(t *task) *netMasks {
	n := &netMasks{task: t}
	for range (t.parts + 31) / 32 {
		n.touched, n.single = append(n.touched, make([]uint32, len(t.Index))), append(n.single, make([]uint32, len(t.Index)))
	}
	return n
}

// update returns Σα.
func (n *netMasks) update(assigned []uint32) (volume int64) {
	csr.ForRows(n.Team, n.In, 0, uint32(len(n.Order)), func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			for word := range n.touched {
				n.touched[word][v], n.single[word][v] = 0, 0
			}
			n.pin(v, assigned[v])
			for _, u := range n.In.Row(v) {
				n.pin(v, assigned[u])
			}
		}
	})
	for word, touched := range n.touched {
		n.Publish(touched)
		n.Publish(n.single[word])
		volume += par.Sum(n.Team, len(n.Order), par.Grain, func(lo, hi int) (parts int64) {
			for _, mask := range touched[lo:hi] {
				parts += int64(bits.OnesCount32(mask))
			}
			return parts
		})
	}
	return comm.Sum(n.Comm, volume) - n.Vertices
}

func (n *netMasks) pin(net, part uint32) {
	touched, single, bit := &n.touched[part/32][net], &n.single[part/32][net], uint32(1)<<(part%32)
	*single = *single&^bit | bit&^*touched
	*touched |= bit
}

// bestMove looks at the nets that v is in: its own, and its out-neighbours'.
func (n *netMasks) bestMove(m *mover, v uint32, touching *tally) (to uint32, gain int) {
	own, freed := m.assigned[v], 0
	touching.reset()
	visit := func(net uint32) {
		freed += int(n.single[own/32][net] >> (own % 32) & 1)
		for word, touched := range n.touched {
			for rest := touched[net]; rest != 0; rest &= rest - 1 {
				touching.add(uint32(word*32 + bits.TrailingZeros32(rest)))
			}
		}
	}
	visit(v)
	for _, w := range n.Out.Row(v) {
		visit(w)
	}
	to, most := own, 0
	for _, part := range touching.parts {
		if count := touching.in[part]; part != own && m.loads.fits(part, m.weight(v)) && (count > most || (count == most && lighter(m.loads, part, to))) {
			to, most = part, count
		}
	}
	return to, freed - (1 + n.Out.Degree(v) - most)
}
