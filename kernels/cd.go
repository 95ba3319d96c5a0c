package kernels

import (
	"math"
	"slices"
	"sync/atomic"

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
	// left counts an owned vertex's neighbours that are not peeled. It may go on
	// falling after the vertex is peeled, which saves a test for each edge.
	// A mirror counts down from 0.
	left    []int32
	alive   []uint32 // includes every owned vertex that is not peeled
	bucket  []uint32 // to be peeled next
	mirrors []uint32 // those below 0

	// Each of a few threads counts down one range of vertices, so none needs atomics. Many have no lanes.
	lanes           []uint32
	fallen, touched par.Private[[]uint32]
}

// Every lane visits every row, so beyond this many, atomics are less work.
const mostLanes = 3

func newPeeler(x *engine.Exchange, rows *csr.Adjacency, arena *mem.Arena) *peeler {
	p := &peeler{
		x: x, rows: rows, k: -1, left: mem.In[int32](arena, x.Local()), alive: mem.In[uint32](arena, int(x.Owned)),
		fallen: par.NewPrivate[[]uint32](x.Team()), touched: par.NewPrivate[[]uint32](x.Team()),
	}
	for v := range x.Owned {
		p.left[v], p.alive[v] = int32(rows.Degree(v)), v
	}
	if threads := x.Team().Size(); threads <= mostLanes {
		p.lanes = csr.Lanes(rows, uint32(x.Local()), threads)
	}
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
	switch grain := engine.GrainFor(p.rows.Rows(), len(p.rows.Targets)); {
	case len(p.bucket) < grain:
		p.peelInLanes([]uint32{0, uint32(p.x.Local())})
	case p.lanes != nil:
		p.peelInLanes(p.lanes)
	default:
		p.peelTogether(grain)
	}
	p.bucket, p.mirrors = par.Drain(p.bucket[:0], p.fallen), par.Drain(p.mirrors, p.touched)
}

func (p *peeler) peelTogether(grain int) {
	p.x.Team().For(len(p.bucket), grain, func(worker, lo, hi int) {
		fallen, touched := p.fallen.Of(worker), p.touched.Of(worker)
		for i, u := range p.bucket[lo:hi] {
			p.rows.PrefetchAfter(p.bucket[lo:hi], i)
			row := p.rows.Row(u)
			owned := len(p.x.OwnedPart(row))
			*fallen = countDownTogether(p.left, row[:owned], p.k, p.k, *fallen)
			*touched = countDownTogether(p.left, row[owned:], math.MinInt32, -1, *touched)
		}
	})
}

// countDownTogether is countDown for threads that share the counts. It spares those that are at a floor already.
func countDownTogether(left []int32, row []uint32, floor, goal int32, reached []uint32) []uint32 {
	first, n := len(reached), len(reached)
	reached = slices.Grow(reached, len(row))[:n+len(row)]
	for _, v := range row {
		reached[n] = v
		n += oneIf(atomic.LoadInt32(&left[v]) > floor)
	}
	above, reached := reached[first:n], reached[:first]
	for _, v := range above {
		if atomic.AddInt32(&left[v], -1) == goal {
			reached = append(reached, v)
		}
	}
	return reached
}

func (p *peeler) peelInLanes(lanes []uint32) {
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
