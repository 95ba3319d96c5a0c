package leiden

import (
	"math"
	"math/bits"
	"slices"

	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/machine/simd"
)

// A tally is one thread's space for adding up the weights of arcs by the labels of their targets. It
// grows with the rows, and not with the graph.
type tally struct {
	// labels and weights are those of the row last read.
	labels  []uint32
	weights []float64
	scratch []float64

	table []entry // open addressing; empty between uses
	used  []uint32
	shift uint

	// The rows that a thread has merged wait here, until they have a place.
	targets []uint32
	sums    []float64
}

// An entry's key is the complement of a label, so never 0.
type entry struct {
	key    uint32
	weight float64
}

func (t *tally) rowWeight(r *rows, v uint32) float64 {
	if r.width == 0 {
		return float64(len(r.row(v)))
	}
	return sum(r.weightsOf(v, &t.scratch))
}

// read takes nil for labels if the targets are their own.
func (t *tally) read(r *rows, v uint32, labels []uint32) {
	row := r.row(v)
	t.labels, t.weights = slices.Grow(t.labels[:0], len(row))[:len(row)], r.weightsOf(v, &t.scratch)
	if labels == nil {
		copy(t.labels, row)
	} else {
		simd.Gather(t.labels, labels, row)
	}
}

// split returns how much of the row's weight leads to a label, and how much does not.
func (t *tally) split(r *rows, label uint32) (inside, outside float64) {
	if r.width == 0 {
		n := simd.CountEqual(t.labels, label)
		return float64(n), float64(len(t.labels) - n)
	}
	all, labels := 0.0, t.labels[:len(t.weights)]
	for i, weight := range t.weights { // a mask, since the processor could not foresee a branch
		all, inside = all+weight, inside+math.Float64frombits(math.Float64bits(weight)&-uint64(oneIf(labels[i] == label)))
	}
	return inside, all - inside
}

// begin makes room for that many labels. The table is at most a quarter full, so probes rarely collide.
func (t *tally) begin(labels int) {
	width := uint(bits.Len(uint(labels))) + 2
	if len(t.table) < 1<<width {
		t.table = make([]entry, 1<<width)
	}
	t.used, t.shift = slices.Grow(t.used[:0], labels+1), 64-width
}

// add enters the row. Whether a label is new cannot be foreseen, so no branch depends on that.
func (t *tally) add() {
	table, used, n := t.table[:1<<(64-t.shift)], t.used[:cap(t.used)], len(t.used)
	weights, shift := t.weights[:len(t.labels)], t.shift&63
	for i, label := range t.labels {
		key, at := ^label, uint64(label)*seeded.Golden>>shift
		held := table[at].key
		for ; uint64(held)*uint64(held^key) != 0; held = table[at].key {
			at = (at + 1) & uint64(len(table)-1)
		}
		used[n] = uint32(at)
		n += oneIf(held == 0)
		table[at] = entry{key, table[at].weight + weights[i]}
	}
	t.used = used[:n]
}

// take removes the entry at one of the used places.
func (t *tally) take(at uint32) (label uint32, weight float64) {
	e := t.table[at]
	t.table[at] = entry{}
	return ^e.key, e.weight
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
