// Package gen makes synthetic graphs. A seed gives the same graph at any number
// of ranks and threads, and each rank keeps only its share of the edges.
package gen

import (
	"fmt"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
	"graphmeter/io/edges"
)

// A Generator is an [edges.Source] of an undirected graph on the vertices from 0,
// with whole weights from 1 to 100 unless it says otherwise.
type Generator interface {
	edges.Source
	// Validate names a setting that is out of range.
	Validate() error
}

type preset struct {
	name      string
	generator func(seed uint64) Generator
}

func standard(vertices int) func(uint64) Generator {
	return func(seed uint64) Generator { return FFT{Vertices: vertices, Alpha: 10, Seed: seed} }
}

func dense(vertices int) func(uint64) Generator {
	return func(seed uint64) Generator { return FFT{Vertices: vertices, Alpha: 20, Density: 9, Seed: seed} }
}

func stretched(vertices int) func(uint64) Generator {
	return func(seed uint64) Generator { return FFT{Vertices: vertices, Alpha: 80, Diameter: 100, Seed: seed} }
}

func recursive(scale int) func(uint64) Generator {
	return func(seed uint64) Generator {
		return RMAT{Scale: scale, EdgeFactor: 8, A: .55, B: .1, C: .1, Seed: seed}
	}
}

func shoppers(users int) func(uint64) Generator {
	return func(seed uint64) Generator {
		return Bipartite{Users: users, Items: 750, Mean: 45, Deviation: 15, Seed: seed}
	}
}

var presets = []preset{
	{"S6-Std", standard(60_000)}, {"S6-Dense", dense(20_000)}, {"S6-Diam", stretched(60_000)},
	{"S7-Std", standard(600_000)}, {"S7-Dense", dense(200_000)}, {"S7-Diam", stretched(600_000)},
	{"S8-Std", standard(3_600_000)}, {"S8-Dense", dense(1_200_000)}, {"S8-Diam", stretched(3_600_000)},
	{"S9-Std", standard(27_200_000)}, {"S9-Dense", dense(9_100_000)}, {"S9-Diam", stretched(27_200_000)},
	{"S9.5-Std", standard(77_000_000)}, {"S10-Std", standard(210_000_000)},
	{"rmat-tiny", recursive(10)}, {"rmat-small", recursive(15)}, {"rmat-medium", recursive(20)}, {"rmat-large", recursive(24)},
	{"bipartite", shoppers(9_000)}, {"bipartite-large", shoppers(900_000)},
}

// Presets returns the names of all presets.
func Presets() (names []string) {
	for _, p := range presets {
		names = append(names, p.name)
	}
	return names
}

// Preset returns the generator of that name, in any case.
func Preset(name string, seed uint64) (Generator, error) {
	for _, p := range presets {
		if strings.EqualFold(p.name, name) {
			return p.generator(seed), nil
		}
	}
	return nil, fmt.Errorf("unknown preset %q: choose from %s", name, strings.Join(Presets(), ", "))
}

func info(format string, vertices int, edgeCount float64) edges.Info {
	return edges.Info{Name: "the generated graph", Format: format, Vertices: int64(vertices), Edges: int64(edgeCount), Weighted: true}
}

func checkVertices(vertices int) error {
	if vertices < 1 || vertices > ids.MaxVertices {
		return fmt.Errorf("the number of vertices is %d; it must be from 1 to %d", vertices, ids.MaxVertices)
	}
	return nil
}

// The labels of a seed's independent streams.
const (
	forWeights = iota
	forLimits
	forOrder
	forEdges
	forDeletions
)

// An emitter hands a generator's output to a sink.
type emitter struct {
	team    *par.Team
	sink    edges.Sink
	weights seeded.Stream
	batches par.Private[batch]
}

type batch struct {
	edges.Batch
	weights seeded.Stream
}

func newEmitter(c *comm.Comm, sink edges.Sink, seed uint64) *emitter {
	team := par.NewTeam(c.Threads())
	return &emitter{team, sink, seeded.Stream(seed).Fork(forWeights), par.NewPrivate[batch](team)}
}

func (b *batch) join(u, v uint32) { b.Edges = append(b.Edges, weighted(b.weights, u, v)) }

// weighted gives an edge a weight that depends on its ends alone, so repeats agree.
func weighted(weights seeded.Stream, u, v uint32) edges.Edge {
	const heaviest = 100
	random := weights + seeded.Stream(uint64(min(u, v))<<32|uint64(max(u, v)))
	return edges.Edge{From: int64(u), To: int64(v), Weight: float64(1 + random.Below(heaviest))}
}

// emit calls fill in parallel on ranges of [lo, hi).
func (e *emitter) emit(lo, hi int, fill func(b *batch, lo, hi int)) {
	e.team.For(hi-lo, par.Grain, func(worker, from, to int) {
		b := e.batches.Of(worker)
		b.Reset()
		b.weights = e.weights
		fill(b, lo+from, lo+to)
		e.sink.Add(worker, &b.Batch)
	})
}

// vertices adds this rank's share of that many, so that those without edges exist.
func (e *emitter) vertices(c *comm.Comm, n int) {
	lo, hi := share(c, n)
	e.emit(lo, hi, func(b *batch, lo, hi int) {
		for v := lo; v < hi; v++ {
			b.Vertices = append(b.Vertices, int64(v))
		}
	})
}

func share(c *comm.Comm, n int) (lo, hi int) {
	return n * c.Rank() / c.Size(), n * (c.Rank() + 1) / c.Size()
}
