// Package vertex runs algorithms that are written from the view of one vertex, in the style
// of Pregel ([Program]) or of gather-apply-scatter ([GAS]), or from that of a rank's whole fragment
// ([Subgraph]). They take the graph's scheme, and are counted as any kernel is.
// docs/writing-an-algorithm.md is the guide.
//
// In the first two styles, a program's functions run on many threads at once, each for another vertex.
package vertex

import (
	"errors"
	"fmt"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/par"
	"graphmeter/spmd"
)

// An ID stands for a vertex. IDs count from 0, in the order of the vertices' names.
type ID = spmd.ID

// A Result is one rank's part of what a program leaves.
type Result[V any] struct {
	// Values has the last value of each vertex of [spmd.Graph.Owned].
	Values []V
	// Supersteps is how many were made.
	Supersteps int

	tallies tallies
}

func (r *Result[V]) scope() (tallies, int) { return r.tallies, 0 }

// A Scope is where aggregators can be reached: a vertex while it computes, or a [Result].
type Scope interface {
	scope() (_ tallies, worker int)
}

// A place is what a vertex knows in either style.
type place struct {
	x         *engine.Exchange
	tallies   tallies
	worker    int
	superstep int
	local     uint32
}

func (p *place) scope() (tallies, int) { return p.tallies, p.worker }

// ID returns this vertex.
func (p *place) ID() ID { return ID(p.x.Index[p.local]) }

// Superstep returns the number of the superstep under way, from 0.
func (p *place) Superstep() int { return p.superstep }

// Degree returns the number of edges that leave this vertex.
func (p *place) Degree() int { return p.x.OutDegree(p.local) }

// start is collective.
func (r *Result[V]) start(x *engine.Exchange, values []V) (err error) {
	if copy(r.Values, values); values != nil && len(values) != len(r.Values) {
		err = fmt.Errorf("the program starts from %d values, but the rank owns %d vertices", len(values), len(r.Values))
	}
	return x.Comm().Agree(err)
}

// endSuperstep merges the aggregators, and reports whether the program is to end. It is collective.
func (r *Result[V]) endSuperstep(x *engine.Exchange, limit int, stop func(Scope) bool) bool {
	for _, t := range r.tallies {
		t.merge(x)
	}
	r.Supersteps++
	return r.Supersteps == limit || (stop != nil && comm.Any(x.Comm(), stop(r)))
}

// forEach calls visit in parallel on ranges of some vertices, whose rows in a are the work.
func forEach(x *engine.Exchange, vertices []uint32, a *csr.Adjacency, visit func(worker int, vertices []uint32)) {
	arcs := a.EstimateArcs(vertices)
	x.Did(arcs, len(vertices))
	x.Team().For(len(vertices), engine.GrainFor(len(vertices), arcs), func(worker, lo, hi int) {
		visit(worker, vertices[lo:hi])
	})
}

// firstIDs returns the local ids below n.
func firstIDs(n int) []uint32 {
	ids := make([]uint32, n)
	for v := range ids {
		ids[v] = uint32(v)
	}
	return ids
}

var errNoInEdges = errors.New("a vertex program needs a graph that was loaded with InEdges")

// blameProgram is deferred, so that a panic in the user's functions is not taken for one of ours.
func blameProgram() {
	if cause := recover(); cause != nil {
		err := par.PanicError(cause)
		if fault, ok := errors.AsType[par.Fault](err); ok {
			err = errors.New("the vertex program panicked: " + fault.Detail)
		}
		panic(err)
	}
}
