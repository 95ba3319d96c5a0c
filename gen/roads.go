package gen

import (
	"math"
	"math/bits"

	"graphmeter/comm"
	"graphmeter/internal/machine/seeded"
	"graphmeter/io/edges"
)

// Roads is like a road map: planar and connected, with about 1.3 edges a vertex. Vertices lie near the
// points of a lattice, about 1,000 apart, and a weight is the rounded length of its edge. They are
// numbered along a Hilbert curve, so a range of ids is a compact region.
type Roads struct {
	Vertices int
	Seed     uint64
}

// A vertex has two earlier neighbours on the lattice, in the mean. It always joins one, and each other by this chance.
const loopChance = 0.3

// Validate names a setting that is out of range.
func (g Roads) Validate() error { return checkVertices(g.Vertices) }

// Info describes the graph.
func (g Roads) Info() edges.Info {
	return info("roads", g.Vertices, (1+loopChance)*float64(g.Vertices))
}

// Read generates this rank's share of the edges.
func (g Roads) Read(c *comm.Comm, sink edges.Sink) error {
	if err := g.Validate(); err != nil {
		return err
	}
	out, curve := newEmitter(c, sink, g.Seed), hilbert((bits.Len(uint(g.Vertices-1))+1)/2)
	out.vertices(c, g.Vertices)
	lo, hi := share(c, g.Vertices)
	choices := seeded.Stream(g.Seed).Fork(forEdges)
	out.emit(max(lo, 1), max(hi, 1), func(b *batch, lo, hi int) {
		for v := lo; v < hi; v++ {
			at, random := curve.point(v), choices.Fork(uint64(v))
			earlier := make([]point, 0, 4)
			for _, p := range [...]point{{at.x - 1, at.y}, {at.x + 1, at.y}, {at.x, at.y - 1}, {at.x, at.y + 1}} {
				if curve.has(p) && curve.place(p) < v {
					earlier = append(earlier, p)
				}
			}
			sure := int(random.Below(uint32(len(earlier))))
			for i, p := range earlier {
				if random.Unit() <= loopChance || i == sure {
					b.Edges = append(b.Edges, edges.Edge{From: int64(curve.place(p)), To: int64(v), Weight: g.length(p, at)})
				}
			}
		}
	})
	return nil
}

func (g Roads) length(a, b point) float64 {
	const spacing = 1000
	const stray = 0.7 // in all; below 1, so that no edges cross
	position := func(p point) (x, y float64) {
		random := seeded.Stream(g.Seed).Fork(forWeights).Fork(uint64(p.x)<<32 | uint64(p.y))
		return float64(p.x) + float64(stray*random.Unit()), float64(p.y) + float64(stray*random.Unit())
	}
	ax, ay := position(a)
	bx, by := position(b)
	return math.Round(spacing * math.Hypot(ax-bx, ay-by))
}

type point struct{ x, y int }

// A hilbert curve of some order fills a square whose side is two to that power.
type hilbert int

func (h hilbert) has(p point) bool { return uint(p.x|p.y)>>h == 0 }

// turn mirrors a point of a lower quadrant, in which the curve runs across. It undoes itself.
func turn(p point, side, right, up int) point {
	switch {
	case up == 1:
		return p
	case right == 1:
		return point{side - 1 - p.y, side - 1 - p.x}
	}
	return point{p.y, p.x}
}

func (h hilbert) point(place int) (p point) {
	for side := 1; side < 1<<h; side, place = 2*side, place/4 {
		right, up := place>>1&1, (place^place>>1)&1
		p = turn(p, side, right, up)
		p = point{p.x + side*right, p.y + side*up}
	}
	return p
}

func (h hilbert) place(p point) (place int) {
	for level := int(h) - 1; level >= 0; level-- {
		side, right, up := 1<<level, p.x>>level, p.y>>level
		place = 4*place + (3*right ^ up)
		p = turn(point{p.x & (side - 1), p.y & (side - 1)}, side, right, up)
	}
	return place
}
