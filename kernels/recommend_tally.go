package kernels

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/seeded"
)

// An itemTally is one thread's sums by item.
type itemTally struct {
	sums   []uint64
	items  []uint32 // whose sums are not 0
	sorter bitset.Set
	keys   []uint64
	cuts   int
}

func (t *itemTally) add(item uint32, weight uint64) {
	if t.sums[item] == 0 {
		t.items = append(t.items, item)
	}
	t.sums[item] += weight
}

func (t *itemTally) keepFirst(n int) {
	for _, item := range t.items[n:] {
		t.sums[item] = 0
	}
	t.items = t.items[:n]
}

// keepStrongest settles ties by lot, since the smaller ids would else be favoured by every item alike.
func (t *itemTally) keepStrongest(n int, salt uint32) {
	if len(t.items) <= n {
		return
	}
	t.cuts, t.keys = t.cuts+1, t.keys[:0]
	for _, item := range t.items {
		t.keys = append(t.keys, t.sums[item])
	}
	least := nthGreatest(t.keys, n)
	stronger := 0
	t.keys = t.keys[:0]
	for _, item := range t.items {
		if t.sums[item] > least {
			stronger++
		} else if t.sums[item] == least {
			t.keys = append(t.keys, uint64(seeded.Shuffled(item, salt)))
		}
	}
	leastLot, kept := uint32(nthGreatest(t.keys, n-stronger)), 0
	for i, item := range t.items {
		if t.sums[item] > least || (t.sums[item] == least && seeded.Shuffled(item, salt) >= leastLot) {
			t.items[i], t.items[kept] = t.items[kept], item
			kept++
		}
	}
	t.keepFirst(kept)
}

// nthGreatest counts from 1, and spoils the keys. It settles a byte at a time, which repeats cannot slow down.
func nthGreatest(keys []uint64, n int) uint64 {
	for {
		differing := uint64(0)
		for _, key := range keys {
			differing |= key ^ keys[0]
		}
		if differing == 0 {
			return keys[0]
		}
		var counts [256]int
		shift, digit := max(bits.Len64(differing)-8, 0), byte(255)
		for _, key := range keys {
			counts[byte(key>>shift)]++
		}
		for ; n > counts[digit]; digit-- {
			n -= counts[digit]
		}
		keys = slices.DeleteFunc(keys, func(key uint64) bool { return byte(key>>shift) != digit })
	}
}

func (t *itemTally) encode() (data []byte) {
	t.sorter.Sort(t.items)
	last := uint32(0)
	for _, item := range t.items {
		data, last = binary.AppendUvarint(binary.AppendUvarint(data, uint64(item-last)), t.sums[item]), item
	}
	return data
}

func (t *itemTally) addEncoded(data []byte) {
	for item := uint32(0); len(data) > 0; {
		gap, n := binary.Uvarint(data)
		sum, m := binary.Uvarint(data[n:])
		item, data = item+uint32(gap), data[n+m:]
		t.add(item, sum)
	}
}
