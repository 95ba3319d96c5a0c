package csr

import (
	"math/bits"
	"slices"

	"graphmeter/internal/machine/mem"
)

// A sorter is one thread's space for sorting buckets.
type sorter struct{ keys, weights mem.Buffer }

// Counters for this many bits stay in the first cache.
const digitBits = 11

type histogram [1 << digitBits]int

func digit(key uint64, shift uint) uint64 { return key >> (shift & 63) % (1 << digitBits) }

// sort orders a bucket's arcs by least-significant-digit radix sort, merges parallel
// ones, and stores how many each row has.
func (s *sorter) sort(b *bucket, sizes []uint32, weighing Weighing) {
	keys, weights := b.keys, b.weights
	spareKeys, spareWeights := mem.Borrow[uint64](&s.keys, len(keys)), mem.Borrow[float64](&s.weights, len(weights))
	var counts, next histogram
	base := uint64(b.firstRow) << b.columnBits // fewer digits are left without it
	for i := range keys {
		keys[i] -= base
		counts[digit(keys[i], 0)]++
	}
	for shift := uint(0); shift < b.columnBits+uint(bits.Len32(b.rows-1)); shift += digitBits {
		at := 0
		for d, count := range &counts {
			counts[d], at = at, at+count
		}
		if len(weights) > 0 {
			places := counts
			moveWeights(spareWeights, weights, keys, &places, shift)
		}
		moveKeys(spareKeys, keys, &counts, &next, shift)
		counts, next = next, histogram{}
		keys, spareKeys, weights, spareWeights = spareKeys, keys, spareWeights, weights
	}
	if weighing == Summed {
		sumRuns(keys, weights)
	}
	b.merge(keys, weights, sizes)
}

// sumRuns gives parallel arcs their sum. It adds in ascending order, since the order in
// which they came depends on the ranks and threads.
func sumRuns(keys []uint64, weights []float64) {
	for start, end := 0, 1; start < len(keys); start, end = end, end+1 {
		for end < len(keys) && keys[end] == keys[start] {
			end++
		}
		if run := weights[start:end]; len(run) > 1 {
			slices.Sort(run)
			sum := 0.0
			for _, weight := range run {
				sum += weight
			}
			for i := range run {
				run[i] = sum
			}
		}
	}
}

// moveKeys also counts the next digit.
func moveKeys(into, keys []uint64, places, next *histogram, shift uint) {
	for _, key := range keys {
		place := &places[digit(key, shift)]
		into[*place] = key
		*place++
		next[digit(key, shift+digitBits)]++
	}
}

func moveWeights(into, weights []float64, keys []uint64, places *histogram, shift uint) {
	for i, key := range keys {
		place := &places[digit(key, shift)]
		into[*place] = weights[i]
		*place++
	}
}

// merge stores sorted arcs in the bucket, once each at its lightest, and counts them by row.
func (b *bucket) merge(keys []uint64, weights []float64, sizes []uint32) {
	kept, columnBits := b.keys, b.columnBits&63
	n, last := 0, ^uint64(0)
	for i, key := range keys {
		if key != last {
			if kept[n], last = key, key; len(weights) > 0 {
				b.weights[n] = weights[i]
			}
			n++
			sizes[key>>columnBits]++
		} else if len(weights) > 0 {
			b.weights[n-1] = min(b.weights[n-1], weights[i])
		}
	}
	if b.keys = kept[:n]; b.weights != nil {
		b.weights = b.weights[:n]
	}
}
