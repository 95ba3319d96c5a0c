package vertex

import (
	"errors"
	"reflect"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/spmd"
)

// A GAS is an algorithm in the style of gather-apply-scatter (Gonzalez et al., 2012). Since it
// touches edges one at a time, it runs on any partition: a vertex whose edges lie on several ranks
// has a master on one and mirrors on the others.
//
// Each vertex has a value of type V, by default zero, and gathers a sum of type A. Neither may hold
// pointers. In superstep 0 every vertex applies, with nothing gathered. In each later one, the
// vertices that were signalled gather and apply.
type GAS[V, A any] struct {
	// Start, if not nil, has a first value for each vertex of [spmd.Graph.Owned].
	Start []V
	// Gather is called for each in-edge of a vertex, with the value at its source. It may be nil,
	// which is faster, if that value is what to gather.
	Gather func(source V, weight float64) A
	// Sum combines what was gathered.
	Sum Combiner[A]
	// Apply sets a vertex's value. gathered is false if it has no in-edges, and in superstep 0.
	Apply func(v *Master[V], sum A, gathered bool)
	// Scatter is called for each out-edge of a vertex that asked for it, once all have applied,
	// and says whether to signal the target. A target that has a signal may be skipped. If
	// it is nil, all targets are signalled.
	Scatter func(source V, weight float64, target V) bool
	// BothWays takes each edge of a directed graph in both directions.
	BothWays    bool
	Aggregators Aggregators
	// Supersteps, if not 0, is the most to make.
	Supersteps int
	// Stop, if set, is asked after each superstep whether to end. It can read the aggregators.
	Stop func(Scope) bool
}

// A Master is the vertex that [GAS.Apply] runs for. It is valid only during that call.
type Master[V any] struct {
	// Value is kept from one superstep to the next, and the neighbours gather it.
	Value V

	place
	repeats, scatters     bool
	signalled, scatterers []uint32
	partials              []uint32
	marked                bitset.Set // signalled along edges
}

// Signal has this vertex gather and apply again in the next superstep.
func (v *Master[V]) Signal() { v.repeats = true }

// Scatter has [GAS.Scatter] called for this vertex's edges.
func (v *Master[V]) Scatter() { v.scatters = true }

// RunGAS runs a program until no vertex is signalled, or until its Supersteps or Stop end it. The
// graph must have [spmd.InEdges]. RunGAS is collective, and all ranks return the same error.
func RunGAS[V, A any](g *spmd.Graph, p GAS[V, A]) (*Result[V], error) {
	defer blameProgram()
	x := (*engine.Handle)(g).Exchange()
	switch {
	case p.Apply == nil || p.Sum.combine == nil:
		return nil, errors.New("a GAS needs an Apply and a Sum")
	case p.Gather == nil && reflect.TypeFor[V]() != reflect.TypeFor[A]():
		return nil, errors.New("a GAS needs a Gather, unless it sums the type of its values")
	case !mem.IsPlain[V]() || !mem.IsPlain[A]():
		return nil, errors.New("the values and sums of a GAS must hold no pointers")
	case !x.Has(fragment.InEdges):
		return nil, errNoInEdges
	}
	if x.Directed {
		x.Extend(fragment.MirrorRows)
	}
	in, free := x.InSide()
	defer free()
	r := newGAS(x, p, in)
	if err := r.result.start(x, p.Start); err != nil {
		return nil, err
	}
	for r.apply(); !r.result.endSuperstep(x, p.Supersteps, p.Stop) && r.scatter(); r.apply() {
		r.gather()
	}
	return r.result, nil
}
