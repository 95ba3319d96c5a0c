package dynamic

import (
	"math/bits"

	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/simd"
)

// A table has the weights of some edges, none a loop, by open addressing. Unlike a map it can be
// asked to prefetch, and waiting for memory is most of an update.
type table struct {
	entries []entry // a power of two of them, at most two thirds used
	used    int
}

// An entry is free while its arc is zero. A deleted edge keeps its entry, with a mark in From.
type entry struct {
	arc    csr.Arc
	weight float64
}

const deleted = 1 << 31

func (t *table) first(arc csr.Arc) int { return int(hashOf(arc) & uint64(len(t.entries)-1)) }

func (t *table) prefetch(arc csr.Arc) { simd.Prefetch(mem.Cast[uint32](t.entries[t.first(arc):][:1])) }

// find returns the entry of an arc, or the free one that it would get.
func (t *table) find(arc csr.Arc) *entry {
	for i := t.first(arc); ; i = (i + 1) & (len(t.entries) - 1) {
		if e := &t.entries[i]; e.arc == (csr.Arc{}) || (e.arc.From&^deleted == arc.From && e.arc.To == arc.To) {
			return e
		}
	}
}

func (e *entry) isLive() bool { return e.arc != csr.Arc{} && e.arc.From&deleted == 0 }

// set needs room, and reports whether the edge was there.
func (t *table) set(arc csr.Arc, weight float64) (existed bool) {
	e := t.find(arc)
	if existed = e.isLive(); e.arc == (csr.Arc{}) {
		t.used++
	}
	*e = entry{arc, weight}
	return existed
}

// remove reports whether the edge was there.
func (t *table) remove(arc csr.Arc) (existed bool) {
	e := t.find(arc)
	if existed = e.isLive(); existed {
		e.arc.From |= deleted
	}
	return existed
}

// reserve makes room for that many more edges.
func (t *table) reserve(more int) {
	needed := (t.used+more)*3/2 + 1
	if needed <= len(t.entries) {
		return
	}
	old := *t
	defer old.free()
	*t = table{entries: mem.Make[entry](1 << bits.Len(uint(max(needed, len(old.entries)))))}
	for arc, weight := range old.all {
		t.set(arc, weight)
	}
}

func (t *table) all(yield func(csr.Arc, float64) bool) {
	for i := range t.entries {
		if e := &t.entries[i]; e.isLive() && !yield(e.arc, e.weight) {
			return
		}
	}
}

func (t *table) free() {
	mem.Free(t.entries)
	*t = table{}
}
