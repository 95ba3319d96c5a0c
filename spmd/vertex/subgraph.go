package vertex

import (
	"bytes"
	"errors"
	"iter"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/mem"
	"graphmeter/spmd"
)

// A Subgraph is an algorithm that is written from the view of a whole rank (Fan et al., 2017). It runs any serial
// method on the rank's [Fragment], and then hears only of the values that other ranks have changed. So
// its supersteps grow with the borders that a path crosses, not with its edges. It runs on any partition.
//
// Each vertex has a value of type V, by default zero, which must hold no pointers.
type Subgraph[V comparable] struct {
	// Start, if not nil, has a first value for each vertex of [spmd.Graph.Owned].
	Start []V
	// Compute runs once on each rank in each superstep, and may set any of the fragment's values. changed
	// has the vertices whose values have come from outside since its last call, which at first are all.
	Compute func(f *Fragment[V], changed []uint32)
	// Merge settles between the values that the ranks have for one vertex. It chooses, as [Min] does: a
	// value that it is given twice must count once.
	Merge Combiner[V]
}

// A Fragment is one rank's share of a graph. It numbers its vertices from 0: first those of
// [spmd.Graph.Owned], then copies of the others that its edges touch. Over all ranks, the fragments have
// each edge once, or if it has no direction, once from each end.
type Fragment[V comparable] struct {
	// Values has the value of each vertex. Its entries may be set, but not the slice.
	Values []V

	x *engine.Exchange
	// agreed has the values that the vertices at the border had after the last exchange.
	agreed []V
	shared []uint32 // the owned vertices that other ranks have copies of
}

// ID returns the vertex of that number.
func (f *Fragment[V]) ID(v uint32) ID { return ID(f.x.Index[v]) }

// Edges yields the target and the weight of each of this rank's edges that leave a vertex.
func (f *Fragment[V]) Edges(v uint32) iter.Seq2[uint32, float64] {
	return func(yield func(uint32, float64) bool) {
		out := f.x.Out
		if v >= f.x.Held() {
			return
		}
		for i, w := range out.Row(v) {
			if !yield(w, out.Weight(out.Offsets[v]+uint64(i))) {
				return
			}
		}
	}
}

// RunSubgraph runs a program until no value at a border changes. It is collective, and all ranks return the same error.
func RunSubgraph[V comparable](g *spmd.Graph, p Subgraph[V]) (*Result[V], error) {
	defer blameProgram()
	x := (*engine.Handle)(g).Exchange()
	switch {
	case p.Compute == nil || p.Merge.combine == nil:
		return nil, errors.New("a Subgraph needs a Compute and a Merge")
	case !mem.IsPlain[V]():
		return nil, errors.New("the values of a Subgraph must hold no pointers")
	}
	f := &Fragment[V]{Values: make([]V, x.Local()), x: x, shared: x.SortDistinct(append([]uint32(nil), x.Shared.Data...))}
	result := &Result[V]{Values: f.Values[:x.Owned:x.Owned]}
	if err := result.start(x, p.Start); err != nil {
		return nil, err
	}
	engine.Publish(x, f.Values)
	f.agreed = append(f.agreed, f.Values...)
	for changed, goesOn := firstIDs(x.Local()), true; goesOn; result.Supersteps++ {
		p.Compute(f, changed)
		changed = f.exchange(p.Merge)
		goesOn = comm.Any(x.Comm(), len(changed) > 0)
	}
	return result, nil
}

// exchange has the owners merge what was set at the border, and returns the vertices whose values that changes here.
func (f *Fragment[V]) exchange(merge Combiner[V]) (changed []uint32) {
	x := f.x
	var copies, owned []uint32
	for v := x.Owned; int(v) < x.Local(); v++ {
		if !same(f.Values[v], f.agreed[v]) {
			copies = append(copies, v)
		}
	}
	for _, v := range f.shared {
		if !same(f.Values[v], f.agreed[v]) {
			owned = append(owned, v)
		}
	}
	engine.Reduce(x, f.Values, copies, nil, func(_ int, vertices []uint32, theirs []V) {
		for i, v := range vertices {
			if merged := merge.combine(f.Values[v], theirs[i]); !same(merged, f.Values[v]) {
				f.Values[v], changed = merged, append(changed, v)
			}
		}
		owned = append(owned, vertices...) // also if the copy has lost, since it must hear that
	})
	owned = x.Distinct(owned)
	for _, v := range owned {
		f.agreed[v] = f.Values[v]
	}
	for _, v := range engine.PublishChanged(x, f.agreed, owned, nil)[len(owned):] {
		if !same(f.Values[v], f.agreed[v]) {
			f.Values[v], changed = f.agreed[v], append(changed, v)
		}
	}
	return x.SortDistinct(changed)
}

// same takes a NaN for itself, or a program that has one would never end.
func same[V comparable](a, b V) bool {
	return a == b || bytes.Equal(mem.Bytes([]V{a}), mem.Bytes([]V{b}))
}
