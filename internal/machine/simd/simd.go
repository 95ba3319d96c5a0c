// Package simd holds the innermost loops of the kernels.
//
// Each loop has a twin in plain Go, in this file, which says what it does. On
// amd64 the exported name leads to the best assembly that the processor can run,
// and elsewhere to the twin. The assembly checks no bounds: every index must be
// valid, and below 2^31.
package simd

import (
	"math"
	"math/bits"
	"sync/atomic"
)

// Short is the length below which a caller does better with a plain loop.
const Short = 8

func gatherSum(values []float64, indexes []uint32) float64 {
	sum := 0.0
	for _, i := range indexes {
		sum += values[i]
	}
	return sum
}

func sumRows(sums, values []float64, indexes []uint32, starts, ends []uint64) {
	for i := range sums {
		sums[i] = gatherSum(values, indexes[starts[i]:ends[i]])
	}
}

func sumEvenRows(sums, values []float64, indexes []uint32, length int) {
	for i := range sums {
		sums[i] = gatherSum(values, indexes[i*length:][:length])
	}
}

// ColumnBits makes a tile's values 4 MiB, which the last cache holds and the processor can map.
const ColumnBits = 19

func sumTile(sums, values []float64, arcs []uint32) {
	for _, arc := range arcs {
		sums[arc>>ColumnBits] += values[arc%(1<<ColumnBits)]
	}
}

func gather(into, values, indexes []uint32) {
	for at, i := range indexes {
		into[at] = values[i]
	}
}

func countEqual(list []uint32, value uint32) int {
	count := 0
	for _, other := range list {
		if other == value {
			count++
		}
	}
	return count
}

func ascends(list []uint32) bool {
	for i := 1; i < len(list); i++ {
		if list[i-1] >= list[i] {
			return false
		}
	}
	return true
}

func countMembers(set []uint64, candidates []uint32) int {
	count := 0
	for _, i := range candidates {
		count += int(set[i/64] >> (i % 64) & 1)
	}
	return count
}

func countJoined(rows []uint64, stride int, set []uint64) (count int) {
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			count += CountCommon(set[:i+1], rows[(64*i+bits.TrailingZeros64(word))*stride:])
		}
	}
	return count
}

func anyMember(set []uint64, candidates []uint32) bool {
	for _, i := range candidates {
		if set[i/64]>>(i%64)&1 != 0 {
			return true
		}
	}
	return false
}

func filter(into []uint32, set []uint64, candidates []uint32, bit uint32) int {
	n := 0
	for _, i := range candidates {
		into[n] = i
		n += int(uint32(atomic.LoadUint64(&set[i/64])>>(i%64))&1 ^ bit ^ 1)
	}
	return n
}

func shorter(into []uint32, distances []uint64, targets []uint32, weights []float32, from float64) int {
	n := 0
	for i, v := range targets {
		if math.Float64bits(from+float64(weights[i])) < atomic.LoadUint64(&distances[v]) {
			into[n] = uint32(i)
			n++
		}
	}
	return n
}

func placesWithin(into, list []uint32, lo, hi uint32) (n int) {
	for i, entry := range list {
		if into[n] = uint32(i); entry-lo < hi-lo {
			n++
		}
	}
	return n
}

func tokens(values []uint32, stops []byte, text []byte) int {
	n, value, digits := 0, uint32(0), 0
	for _, b := range text {
		if b-'0' <= 9 {
			if value, digits = 10*value+uint32(b-'0'), digits+1; digits == 64 {
				break
			}
			continue
		}
		if values[n], stops[n] = value, b; digits < 1 || digits > 8 {
			stops[n] = 0
		}
		n, value, digits = n+1, 0, 0
	}
	return n
}

// CountCommon returns how many bits are in both a and b.
func CountCommon(a, b []uint64) int {
	count := 0
	for i, word := range a {
		count += bits.OnesCount64(word & b[i])
	}
	return count
}

// HasLeadingZero reports whether a run of two or more digits in text begins with 0.
func HasLeadingZero(text []byte) bool {
	found, from := leadingZeroInside(text)
	return found || hasLeadingZero(text[:min(2, len(text))], 0) || hasLeadingZero(text, from)
}

// hasLeadingZero looks at the runs that begin at from or later.
func hasLeadingZero(text []byte, from int) bool {
	for at := from; at+1 < len(text); at++ {
		if text[at] == '0' && text[at+1]-'0' <= 9 && (at == 0 || text[at-1]-'0' > 9) {
			return true
		}
	}
	return false
}
