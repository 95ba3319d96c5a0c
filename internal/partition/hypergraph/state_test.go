package hypergraph

import (
	"slices"
	"testing"

	"graphmeter/internal/machine/seeded"
)

func TestGainsStayExactThroughMoves(t *testing.T) {
	const n, k = 40, 5
	random, b := seeded.Stream(1), NewBuilder(slices.Repeat([]int64{1}, n))
	for range 60 {
		pins := make([]uint32, 1+random.Below(9))
		for i := range pins {
			pins[i] = random.Below(n)
		}
		b.Add(pins, nil, int32(1+random.Below(3)))
		b.Add(pins[:min(2, len(pins))], nil, 1)
	}
	h, limits := b.Build(), slices.Repeat([]int64{n}, k)
	s := newState(h, make([]uint32, n), limits)
	for range 500 {
		v := random.Below(n)
		s.move(v, int(s.parts[v]+1+random.Below(k-1))%k)
		fresh := newState(h, s.parts, limits)
		if s.cost != h.cost(s.parts, k) || !slices.Equal(s.freed, fresh.freed) || !slices.Equal(s.added, fresh.added) {
			t.Fatalf("the cost is %d, want %d; or the gains have drifted", s.cost, h.cost(s.parts, k))
		}
	}
}
