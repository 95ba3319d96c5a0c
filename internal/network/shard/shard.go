// Package shard divides a range of numbers among ranks.
package shard

import "math/bits"

// Bounds gives each rank a contiguous range of the numbers below some n.
type Bounds struct {
	starts []uint32 // by rank, and then n
	hints  []int32  // the owner of the first number of each cell
	shift  uint
}

// New returns the bounds in which rank r has [starts[r], starts[r+1]).
func New(starts []uint32) Bounds {
	n := starts[len(starts)-1]
	// With several cells to a rank, most lookups need no second step.
	const inCache = 12
	rankBits := bits.Len(uint(len(starts)))
	b := Bounds{starts: starts, shift: uint(max(0, bits.Len32(n)-min(rankBits+6, max(rankBits+1, inCache))))}
	b.hints = make([]int32, 0, n>>b.shift+1)
	rank := 0
	for first := uint64(0); first < uint64(n); first += 1 << b.shift {
		for uint32(first) >= starts[rank+1] {
			rank++
		}
		b.hints = append(b.hints, int32(rank))
	}
	return b
}

// BySize returns the bounds in which each rank has that many numbers.
func BySize(sizes []int) Bounds {
	starts := make([]uint32, len(sizes)+1)
	for rank, size := range sizes {
		starts[rank+1] = starts[rank] + uint32(size)
	}
	return New(starts)
}

// Even returns the bounds in which the ranks' shares of n differ by at most one.
func Even(n, ranks int) Bounds {
	starts := make([]uint32, ranks+1)
	for rank := range starts {
		starts[rank] = uint32(n * rank / ranks)
	}
	return New(starts)
}

// Ranks returns the number of ranges.
func (b *Bounds) Ranks() int { return len(b.starts) - 1 }

// Start returns a rank's first number; Start(Ranks()) is n.
func (b *Bounds) Start(rank int) uint32 { return b.starts[rank] }

// Size returns how many numbers a rank has.
func (b *Bounds) Size(rank int) int { return int(b.starts[rank+1] - b.starts[rank]) }

// Owner returns the rank that has i.
func (b *Bounds) Owner(i uint32) int {
	rank := int(b.hints[i>>(b.shift&31)])
	for i >= b.starts[rank+1] {
		rank++
	}
	return rank
}
