package gen

import (
	"graphmeter/comm"
	"graphmeter/io/edges"
)

// LDBC is the baseline of the paper behind [FFT]: the sampler of LDBC's generator, under the
// same degree limits and passes. A vertex tries each later one in turn, the one d places on
// with the chance max(0.95^d, 0.2), so most trials fail.
type LDBC struct {
	Vertices int
	Seed     uint64
}

// Validate names a setting that is out of range.
func (g LDBC) Validate() error { return checkVertices(g.Vertices) }

// Info describes the graph.
func (g LDBC) Info() edges.Info {
	return info("ldbc", g.Vertices, float64(FFT{Vertices: g.Vertices, Alpha: 10}.Info().Edges))
}

// Read generates this rank's share of the edges. It is collective.
func (g LDBC) Read(c *comm.Comm, sink edges.Sink) error {
	return FFT{Vertices: g.Vertices, Alpha: 1, Seed: g.Seed}.sample(c, sink, true)
}

// chances falls to its floor within this many places.
var chances = func() (chances [33]float64) {
	const base, floor = 0.95, 0.2
	for d, chance := 0, 1.0; d < len(chances); d, chance = d+1, chance*base {
		chances[d] = max(chance, floor)
	}
	return chances
}()

// try moves on to the next position whose trial succeeds, and reports whether there is one.
func (w *walk) try() bool {
	for w.at+1 < w.end {
		if w.at++; w.random.Unit() <= chances[min(w.at-w.from, len(chances)-1)] {
			return true
		}
	}
	return false
}
