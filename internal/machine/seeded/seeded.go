// Package seeded makes random-looking numbers that depend on nothing but their
// inputs, so that any rank or thread can reproduce any of them.
package seeded

import "slices"

// Hash scrambles x. It is the output function of SplitMix64 (Steele, Lea and
// Flood, 2014).
func Hash(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Shuffled scrambles x so that no two numbers meet.
func Shuffled(x, salt uint32) uint32 {
	x = (x + salt) * (Golden >> 32)
	x = (x ^ x>>15) * (Golden >> 32)
	return x ^ x>>13
}

// A Stream is a SplitMix64 sequence.
type Stream uint64

// Golden is 2^64 over the golden ratio. The top bits of its multiples spread evenly.
const Golden = 0x9e3779b97f4a7c15

// Fork returns an independent stream for each label, and leaves s as it is.
func (s Stream) Fork(label uint64) Stream { return Stream(Hash(Hash(uint64(s)+Golden) + label*Golden)) }

// Next returns 64 random bits.
func (s *Stream) Next() uint64 {
	*s += Golden
	return Hash(uint64(*s))
}

// Unit returns a number in (0, 1].
func (s *Stream) Unit() float64 { return float64(int64(s.Next()>>11)+1) / (1 << 53) }

// Below returns a number in [0, n).
func (s *Stream) Below(n uint32) uint32 { return uint32(s.Next() >> 32 * uint64(n) >> 32) }

// Permutation fills order with 0, 1, 2, … in random order.
func (s *Stream) Permutation(order []uint32) {
	for i := range order {
		j := s.Below(uint32(i + 1))
		order[i], order[j] = order[j], uint32(i)
	}
}

// Sample returns up to size distinct numbers below n, ascending. Robert
// Floyd's method draws them without a list of all.
func (s Stream) Sample(size, n int) []uint32 {
	size = min(size, n)
	drawn, sample := make(map[uint32]bool, size), make([]uint32, 0, size)
	for last := uint32(n - size); int(last) < n; last++ {
		index := s.Below(last + 1)
		if drawn[index] {
			index = last
		}
		drawn[index], sample = true, append(sample, index)
	}
	slices.Sort(sample)
	return sample
}

// Quadrants has the chances of three quadrants of a matrix, added up, in parts of 2^32. The fourth has the rest.
type Quadrants [3]int64

// NewQuadrants takes the chances of the upper left, upper right and lower left.
func NewQuadrants(a, b, c float64) Quadrants {
	return Quadrants{int64(a * (1 << 32)), int64((a + b) * (1 << 32)), int64((a + b + c) * (1 << 32))}
}

// Cell falls into a quadrant that many times, each within the last.
func (s *Stream) Cell(q *Quadrants, levels int) (row, column int64) {
	for range levels {
		draw := int64(s.Next() >> 32)
		quadrant := 3 + (draw-q[0])>>63 + (draw-q[1])>>63 + (draw-q[2])>>63
		row, column = row<<1|quadrant>>1, column<<1|quadrant&1
	}
	return row, column
}
