package clique

import (
	"math/bits"

	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/simd"
)

// symmetrise lists every edge at both ends.
func (m *Matrix) symmetrise() {
	for v := range m.size {
		for w := range m.Row(v).All {
			m.Row(int(w)).Add(uint32(v))
		}
	}
}

// pivot counts cliques without listing them (Jain and Seshadhri, 2020). They
// take need vertices from the candidates at the front of stack, and from free
// vertices that are adjacent to each other and to every candidate.
func (m *Matrix) pivot(stack []uint64, need, free int) uint64 {
	candidates, strangers, deeper := stack[:m.words], stack[m.words:2*m.words], stack[2*m.words:]
	size := simd.CountCommon(candidates, candidates)
	switch {
	case size+free < need:
		return 0
	case size == 0 || need == 1:
		return binomial(size+free, need)
	}
	pivot := m.bestConnected(candidates)
	intersect(deeper, candidates, m.Row(pivot))
	count := m.pivot(deeper, need, free+1)

	// Any other clique has a candidate that is not adjacent to the pivot.
	candidates[pivot/64] &^= 1 << (pivot % 64)
	for i, word := range m.Row(pivot) {
		strangers[i] = candidates[i] &^ word
	}
	for i, word := range strangers {
		for ; word != 0 && count != TooMany; word &= word - 1 {
			intersect(deeper, candidates, m.Row(i*64+bits.TrailingZeros64(word)))
			count = Add(count, m.pivot(deeper, need-1, free))
			candidates[i] &^= word & -word
		}
	}
	return count
}

func (m *Matrix) bestConnected(candidates []uint64) (best int) {
	most := -1
	for v := range bitset.Set(candidates).All {
		if degree := simd.CountCommon(candidates, m.Row(int(v))); degree > most {
			best, most = int(v), degree
		}
	}
	return best
}

// binomial returns n choose k for k ≤ n, or TooMany.
func binomial(n, k int) uint64 {
	result := uint64(1)
	for i := range uint64(min(k, n-k)) {
		high, low := bits.Mul64(result, uint64(n)-i)
		if high > i {
			return TooMany
		}
		result, _ = bits.Div64(high, low, i+1)
	}
	return result
}
