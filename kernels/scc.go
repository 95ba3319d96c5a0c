package kernels

import (
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/par"
)

// strongComponents labels each vertex with the smallest index in its strongly connected component.
//
// It goes in the steps of Slota, Rajamanickam and Madduri (2014). A search each way from one hub finds the
// giant component. Trimming removes the vertices that no cycle can pass. While what is left is more than
// a rank's share, it is split into classes that no component spans; then one rank finishes it serially. No
// step takes a superstep for each component.
func strongComponents(x *engine.Exchange, p Params) (Result, error) {
	if !x.Directed {
		return components(x, p)
	}
	s := &strong{x: x, labels: make([]uint32, x.Owned), class: make([]uint64, x.Local())}
	// A sparse graph may be deep, and a search takes a superstep wherever a path changes ranks.
	if x.Edges > min(serialArcs, sparseDegree*x.Vertices) {
		s.takeGiant()
	}
	share := max(x.Edges/int64(x.Comm().Size()), serialArcs)
	for s.trim() > share {
		s.split()
	}
	s.finish()
	return Result{Integers: s.labels}, nil
}

// serialArcs are quicker to gather than to split, whatever a rank's share. Tests lower it.
var serialArcs = int64(1 << 22)

const sparseDegree = 4

type strong struct {
	x      *engine.Exchange
	labels []uint32
	// class is the same for all vertices of a component that has no label yet. It goes by local id.
	class []uint64
}

// labelled is the class of the vertices that are done.
const labelled = math.MaxUint64

func (s *strong) label(v, label uint32) { s.labels[v], s.class[v] = label, labelled }

// open returns the owned vertices that have no label yet.
func (s *strong) open() (vertices []uint32) {
	for v, class := range s.class[:s.x.Owned] {
		if class != labelled {
			vertices = append(vertices, uint32(v))
		}
	}
	return vertices
}

// takeGiant labels what both reaches the vertex with the most paths through it, and is reached from it.
func (s *strong) takeGiant() {
	x := s.x
	paths := func(v uint32) uint64 {
		return min(uint64(x.In.Degree(v))*uint64(x.Out.Degree(v)), math.MaxUint32)<<32 | uint64(x.Index[v])
	}
	var most uint64
	for v := range x.Owned {
		most = max(most, paths(v))
	}
	var hub []uint32
	if v := slices.Index(x.Index[:x.Owned], uint32(comm.Max(x.Comm(), most))); v >= 0 {
		hub = []uint32{uint32(v)}
	}
	reversed, turned := *x, *x.Fragment
	reversed.Fragment, turned.Out, turned.In = &turned, x.In, x.Out
	forward, backward := hopsFrom(x, engine.NewWave(x), hub, noGoal), hopsFrom(&reversed, engine.NewWave(&reversed), hub, noGoal)

	least := uint32(Unreached)
	for v := range x.Owned {
		if max(forward[v], backward[v]) != Unreached {
			least = min(least, x.Index[v])
		}
	}
	least = comm.Min(x.Comm(), least)
	for v := range x.Owned {
		if s.class[v] = pair(min(forward[v]+1, 1), min(backward[v]+1, 1)); s.class[v] == pair(1, 1) {
			s.label(v, least)
		}
	}
}

func pair(high, low uint32) uint64 { return uint64(high)<<32 | uint64(low) }

// trim labels the vertices that no arc of their class leads to, or from, for as long as a round
// finds many. It returns about how many arcs are left.
func (s *strong) trim() (arcs int64) {
	const worthwhileShare = 16
	x, open := s.x, s.open()
	within := func(a *csr.Adjacency, v uint32) bool {
		return slices.ContainsFunc(a.Row(v), func(w uint32) bool { return s.class[w] == s.class[v] })
	}
	engine.Publish(x, s.class)
	for lone := par.NewPrivate[[]uint32](x.Team()); ; {
		x.Team().For(len(open), engine.GrainFor(int(x.Owned), len(x.Out.Targets)), func(worker, lo, hi int) {
			for _, v := range open[lo:hi] {
				if !within(x.Out, v) || !within(x.In, v) {
					*lone.Of(worker) = append(*lone.Of(worker), v)
				}
			}
		})
		trimmed := par.Drain(nil, lone)
		for _, v := range trimmed {
			s.label(v, x.Index[v])
		}
		most := engine.Note{int64(len(trimmed)), int64(len(open))}
		engine.PublishChanged(x, s.class, trimmed, &most)
		open = slices.DeleteFunc(open, func(v uint32) bool { return s.class[v] == labelled })
		if worthwhileShare*most[0] <= most[1] {
			break
		}
	}
	for _, v := range open {
		arcs += int64(x.Out.Degree(v))
	}
	return comm.Sum(x.Comm(), arcs)
}
