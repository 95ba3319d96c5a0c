package gen

import (
	"fmt"

	"graphmeter/comm"
	"graphmeter/io/edges"
)

// Grid is a square lattice, numbered row by row. Like a road map, it has low
// degrees and a great diameter.
type Grid struct {
	Side int
	Seed uint64
}

// Validate names a setting that is out of range.
func (g Grid) Validate() error {
	const longest = 46_340 // its square is the last within the limit
	if g.Side < 1 || g.Side > longest {
		return fmt.Errorf("the side is %d; it must be from 1 to %d", g.Side, longest)
	}
	return nil
}

// Info describes the graph.
func (g Grid) Info() edges.Info { return info("grid", g.Side*g.Side, float64(2*g.Side*(g.Side-1))) }

// Read generates this rank's share of the edges.
func (g Grid) Read(c *comm.Comm, sink edges.Sink) error {
	if err := g.Validate(); err != nil {
		return err
	}
	out := newEmitter(c, sink, g.Seed)
	out.vertices(c, g.Side*g.Side)
	lo, hi := share(c, g.Side*g.Side)
	out.emit(lo, hi, func(b *batch, lo, hi int) {
		for v := lo; v < hi; v++ {
			if v%g.Side > 0 {
				b.join(uint32(v-1), uint32(v))
			}
			if v >= g.Side {
				b.join(uint32(v-g.Side), uint32(v))
			}
		}
	})
	return nil
}
