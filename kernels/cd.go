package kernels

import (
	"math"
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// coreness returns, for each vertex, the largest k for which it is in a subgraph
// of minimum degree k, ignoring direction (Matula and Beck, 1983).
//
// For each k in turn it peels the vertices that have k neighbours left. Where the ranks have so few edges
// that their time would go into supersteps, it peels twice instead; see corenessByBands.
func coreness(x *engine.Exchange, _ Params) (Result, error) {
	var arena mem.Arena
	defer arena.Free()
	core := make([]uint32, x.Owned)
	p := newPeeler(x, x.Both, &arena)
	if paysToBand(x) {
		corenessByBands(p, core, &arena)
	} else {
		p.peelAll(core, func(least int32) int32 { return least })
	}
	return Result{Integers: core}, nil
}

// peelAll adds to each vertex's value the k at which it goes. nextK is told the fewest neighbours that
// any vertex has left. A rank peels until it has no more, while its mirrors add up what they lose; those
// sums then go to the owners.
func (p *peeler) peelAll(values []uint32, nextK func(least int32) int32) {
	for {
		for len(p.bucket) > 0 {
			for _, v := range p.bucket {
				values[v] += uint32(p.k)
			}
			p.peel()
		}
		// The next k counts only if no rank has losses to report.
		note := engine.Note{int64(len(p.mirrors))}
		if len(p.mirrors) == 0 {
			note[1] = -int64(p.leastLeft())
		}
		engine.Reduce(p.x, p.left, p.mirrors, &note, p.subtract)
		for _, v := range p.mirrors {
			p.left[v] = 0
		}
		switch p.mirrors = p.mirrors[:0]; {
		case note[0] > 0:
		case -note[1] == math.MaxInt32:
			return
		default:
			p.begin(nextK(int32(-note[1])))
		}
	}
}

type peeler struct {
	x    *engine.Exchange
	rows *csr.Adjacency
	k    int32
	// left counts an owned vertex's neighbours that are not peeled. It goes on
	// falling after the vertex is peeled, which saves a test for each edge.
	// A mirror counts down from 0.
	left    []int32
	alive   []uint32 // includes every owned vertex that is not peeled
	bucket  []uint32 // to be peeled next
	mirrors []uint32 // those below 0

	// Each thread counts down one range of vertices, so none needs atomics.
	lanes           []uint32
	fallen, touched par.Private[[]uint32]
}

func newPeeler(x *engine.Exchange, rows *csr.Adjacency, arena *mem.Arena) *peeler {
	p := &peeler{
		x: x, rows: rows, k: -1, left: mem.In[int32](arena, x.Local()), alive: mem.In[uint32](arena, int(x.Owned)),
		fallen: par.NewPrivate[[]uint32](x.Team()), touched: par.NewPrivate[[]uint32](x.Team()),
	}
	for v := range x.Owned {
		p.left[v], p.alive[v] = int32(rows.Degree(v)), v
	}
	p.lanes = csr.Lanes(rows, uint32(x.Local()), x.Team().Size())
	return p
}

// leastLeft returns the next k on this rank, and forgets the peeled vertices.
// A vertex is scanned once for each k up to its own, so at most its degree.
func (p *peeler) leastLeft() int32 {
	least, alive, n := int32(math.MaxInt32), p.alive, 0
	for _, v := range alive {
		left := p.left[v]
		peeled := (left - p.k - 1) >> 31 // all ones if so
		least = min(least, (left|peeled)&math.MaxInt32)
		alive[n] = v
		n += int(1 + peeled)
	}
	p.alive = alive[:n]
	p.x.Did(len(alive), 0)
	return least
}

func (p *peeler) begin(k int32) {
	p.k = k
	for _, v := range p.alive {
		if p.left[v] <= k {
			p.bucket = append(p.bucket, v)
		}
	}
}

// peel removes the bucket, and refills it with the vertices that fall to k.
func (p *peeler) peel() {
	p.x.Did(p.rows.EstimateArcs(p.bucket), len(p.bucket))
	lanes := p.lanes
	if len(p.bucket) < engine.GrainFor(p.rows.Rows(), len(p.rows.Targets)) {
		lanes = []uint32{0, uint32(p.x.Local())}
	}
	p.x.Team().Each(len(lanes)-1, func(worker, lane int) {
		fallen, touched := *p.fallen.Of(worker), *p.touched.Of(worker)
		for i, u := range p.bucket {
			p.rows.PrefetchAfter(p.bucket, i)
			row := csr.Within(p.rows.Row(u), lanes[lane], lanes[lane+1])
			owned := len(p.x.OwnedPart(row))
			fallen = countDown(p.left, row[:owned], p.k, fallen)
			touched = countDown(p.left, row[owned:], -1, touched)
		}
		*p.fallen.Of(worker), *p.touched.Of(worker) = fallen, touched
	})
	p.bucket, p.mirrors = par.Drain(p.bucket[:0], p.fallen), par.Drain(p.mirrors, p.touched)
}

// countDown takes one from each vertex of the row, and appends those that reach goal.
func countDown(left []int32, row []uint32, goal int32, reached []uint32) []uint32 {
	n := len(reached)
	reached = slices.Grow(reached, len(row))[:n+len(row)]
	for _, v := range row {
		if left[v]--; left[v] == goal {
			reached[n] = v
			n++
		}
	}
	return reached[:n]
}

// subtract applies the losses that another rank's mirrors have summed.
func (p *peeler) subtract(_ int, vertices []uint32, losses []int32) {
	for i, v := range vertices {
		before := p.left[v]
		if p.left[v] += losses[i]; before > p.k && p.left[v] <= p.k {
			p.bucket = append(p.bucket, v)
		}
	}
}
