// Package clique counts the cliques of a small graph that is held as bits.
package clique

import (
	"math"
	"math/bits"
	"slices"

	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/simd"
)

// TooMany stands for any count that does not fit 64 bits.
const TooMany = math.MaxUint64

// Add returns a+b, or TooMany.
func Add(a, b uint64) uint64 {
	sum, carry := bits.Add64(a, b, 0)
	return sum | -carry
}

// A Matrix is a graph in which each edge is listed at its higher end, so a search that goes down needs
// ever fewer words. It keeps its memory from one graph to the next.
type Matrix struct {
	size, words int
	rows        []uint64
	stack       []uint64 // a set of candidates for each depth
}

// Reset makes it a graph of that many vertices and no edges.
func (m *Matrix) Reset(size int) {
	m.size, m.words = size, bitset.Words(size)
	m.rows = slices.Grow(m.rows[:0], size*m.words)[:size*m.words]
	clear(m.rows)
}

// Join adds an edge.
func (m *Matrix) Join(v, w uint32) { m.Row(int(max(v, w))).Add(min(v, w)) }

// Row returns the neighbours that are listed at v.
func (m *Matrix) Row(v int) bitset.Set { return m.rows[v*m.words:][:m.words] }

// Listing costs in proportion to the cliques two sizes down, which explode as k
// grows. Pivoting costs more for each step, but hardly depends on k.
const largestListed = 6

// Count returns the number of cliques of k ≥ 2 vertices, or TooMany. It may
// change the matrix.
func (m *Matrix) Count(k int) uint64 {
	depths := k
	if k > largestListed {
		depths = 2 * (m.size + 1)
	}
	m.stack = slices.Grow(m.stack[:0], depths*m.words)[:depths*m.words]
	all := m.stack[:m.words]
	for i := range all {
		all[i] = ^uint64(0) >> max(0, 64*(i+1)-m.size)
	}
	switch {
	case k > largestListed:
		m.symmetrise()
		return m.pivot(m.stack, k, 0)
	case m.words == 1:
		return listInWord(m.rows, all[0], k)
	default:
		return m.list(all, m.stack[m.words:], k)
	}
}

// list counts the cliques of need vertices among the candidates. stack is scratch space.
func (m *Matrix) list(candidates, stack []uint64, need int) (count uint64) {
	if need == 2 {
		return uint64(simd.CountJoined(m.rows, m.words, candidates))
	}
	for i, word := range candidates {
		for lower := candidates[:i+1]; word != 0; word &= word - 1 {
			if intersect(stack, lower, m.Row(i*64+bits.TrailingZeros64(word))) >= need-1 {
				count += m.list(stack[:i+1], stack[i+1:], need-1)
			}
		}
	}
	return count
}

// listInWord is list for at most 64 vertices.
func listInWord(rows []uint64, candidates uint64, need int) (count uint64) {
	for rest := candidates; rest != 0; rest &= rest - 1 {
		common := candidates & rows[bits.TrailingZeros64(rest)]
		if size := bits.OnesCount64(common); need == 2 {
			count += uint64(size)
		} else if size >= need-1 {
			count += listInWord(rows, common, need-1)
		}
	}
	return count
}

// intersect stores what a and b have in common, and returns how much that is.
func intersect(common, a, b []uint64) (size int) {
	for i, word := range a {
		common[i] = word & b[i]
		size += bits.OnesCount64(common[i])
	}
	return size
}
