package engine

import (
	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/wire"
)

// An Inflow sums a value over each owned vertex's in-neighbours, round after
// round. It needs [fragment.InEdges] and [fragment.TargetRows].
//
// In a scheme that broadcasts, a round shares one word for each vertex. Otherwise it sends one for
// each pair of a rank and a remote vertex that it has an edge to. In a directed graph that word is what the
// rank has added up for the vertex. In an undirected one it goes the other way, as the vertex's value, so
// that no edge is stored again for a mirror. A cut fragment does both: it expands and folds.
type Inflow struct {
	x        *Exchange
	in       InArcs
	weighted bool
	// Stretches has the bounds of the ranges in which the sums come to be done.
	Stretches []uint32
	sum       func(sums, values []float64, done Finish)

	sources, targets subborder
	// ownEnds says where the owned neighbours end in each owned vertex's row.
	ownEnds []uint64
	ownArcs int
	// even has the [csr.EvenLength] of each stretch, unless there are ownEnds.
	even    []int
	partial []float64
	tiles   *csr.Tiles
}

// A subborder is some of the mirrors, and the owned vertices whose mirrors other ranks have chosen,
// with room for their values.
type subborder struct {
	mirrors, shared     []uint32
	atMirrors, atShared comm.Parcels[float64]
}

// Hiding the transfer takes a second pass over the rows. That does not pay with this many vertices for each
// on a border, nor within a host, where the cores themselves do the copying.
const thinBorder = 16

// NewInflow plans some rounds, in memory of the arena. It is collective. The rows of In are its own until Close.
// If it is weighted, a value is multiplied by the weight of its arc.
func NewInflow(x *Exchange, rounds int, weighted bool, arena *mem.Arena) *Inflow {
	in := x.InArcs(weighted)
	flow := &Inflow{x: x, in: in, weighted: weighted, Stretches: in.Stretches(x.Owned)}
	hasRow := func(mirror uint32) bool { return in.Degree(mirror) > 0 }
	switch {
	case !weighted && paysToTile(x, rounds):
		flow.tiles, flow.sum = csr.Tile(x.Team(), x.In, x.Owned, x.Local()), flow.sumTiles
	case x.alone() || (x.link.Broadcasts() && !in.AtMirrors):
		flow.sum = flow.sumPublished
	case x.Cut:
		flow.sources, flow.targets, flow.sum = x.choose(arena, x.IsSource), x.choose(arena, hasRow), flow.expandAndFold
	case x.Directed:
		flow.findOwnEnds(arena)
		flow.targets, flow.sum = x.choose(arena, hasRow), flow.fold
	case x.isOnOneHost() || thinBorder*int64(x.Longest*x.Comm().Size()) < x.Vertices:
		flow.sum = flow.sumPublished
	default:
		flow.findOwnEnds(arena)
		flow.sources.atShared.Data, flow.partial = mem.In[float64](arena, len(x.Shared.Data)), mem.In[float64](arena, int(x.Owned))
		flow.sum = flow.sumAtReceiver
	}
	if flow.even = make([]int, len(flow.Stretches)); flow.ownEnds == nil && !weighted {
		flow.Each(func(stretch int, lo, hi uint32) { flow.even[stretch] = csr.EvenLength(x.In.Offsets[lo : hi+1]) })
	}
	return flow
}

func paysToTile(x *Exchange, rounds int) bool {
	const fewestRounds = 3 // to repay the reordering
	publishes := x.alone() || (!x.Cut && (!x.Directed || x.link.Broadcasts()))
	return publishes && rounds >= fewestRounds && x.Vertices > csr.FewestTiled && comm.Any(x.Comm(), x.In.PaysToTile(x.Owned, x.Local()))
}

// Close gives the rows back.
func (flow *Inflow) Close() {
	if flow.tiles != nil {
		flow.tiles.Restore()
	}
	flow.in.Close()
}

// A Finish is called on each stretch, in parallel, once its sums are done and while they are in cache.
type Finish func(stretch int, lo, hi uint32)

// Sum sets sums[v], for each owned v, from the values of owned vertices on all ranks. values has room
// for mirrors too.
func (flow *Inflow) Sum(sums, values []float64, done Finish) { flow.sum(sums, values, done) }

// Each calls body on every stretch, in parallel.
func (flow *Inflow) Each(body Finish) {
	flow.x.Team().Each(len(flow.Stretches)-1, func(_, i int) { body(i, flow.Stretches[i], flow.Stretches[i+1]) })
}

// choose tells the owners which mirrors take part. That is set-up, and not payload.
func (x *Exchange) choose(arena *mem.Arena, takesPart func(mirror uint32) bool) (b subborder) {
	b.mirrors, b.shared = mem.In[uint32](arena, len(x.Mirrors.Data))[:0], mem.In[uint32](arena, len(x.Shared.Data))[:0]
	mirrors, shared := make([]int, x.Comm().Size()), make([]int, x.Comm().Size())
	for _, rank := range x.Neighbours {
		for v := x.FirstMirror(rank); v < x.FirstMirror(rank+1); v++ {
			if takesPart(v) {
				b.mirrors = append(b.mirrors, v)
				mirrors[rank]++
			}
		}
	}
	ReduceSet(NewExchange(x.Fragment, comm.Route{}, payload.Count), b.mirrors, nil, func(rank int, owned []uint32) {
		b.shared, shared[rank] = append(b.shared, owned...), len(owned)
	})
	b.atMirrors = comm.Parcels[float64]{Data: mem.In[float64](arena, len(b.mirrors)), Offsets: wire.OffsetsOf(mirrors)}
	b.atShared = comm.Parcels[float64]{Data: mem.In[float64](arena, len(b.shared)), Offsets: wire.OffsetsOf(shared)}
	return b
}

func (flow *Inflow) findOwnEnds(arena *mem.Arena) {
	x, in := flow.x, flow.in.Adjacency
	flow.ownEnds = mem.In[uint64](arena, int(x.Owned))
	x.ForOwned(in, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			flow.ownEnds[v] = in.Offsets[v] + uint64(len(x.OwnedPart(in.Row(v))))
		}
	})
	for v, end := range flow.ownEnds {
		flow.ownArcs += int(end - in.Offsets[v])
	}
}

func (flow *Inflow) sumPublished(sums, values []float64, done Finish) {
	Publish(flow.x, values)
	flow.sumOwned(sums, values, done)(func() {})
}

func (flow *Inflow) sumTiles(sums, values []float64, done Finish) {
	Publish(flow.x, values)
	flow.x.Did(int(flow.x.In.Offsets[flow.x.Owned]), int(flow.x.Owned))
	flow.tiles.Sum(sums, values)
	flow.Each(done)
}

// sumAtReceiver adds up the owned neighbours while the values of the others travel.
func (flow *Inflow) sumAtReceiver(sums, values []float64, done Finish) {
	x, in := flow.x, flow.in.Adjacency
	publishThrough(x, flow.sources.atShared.Data, values, flow.sumOwned(sums, values, nil))
	x.Did(int(in.Offsets[x.Owned])-flow.ownArcs, 0)
	flow.Each(func(stretch int, lo, hi uint32) {
		flow.sumRows(flow.partial[lo:hi], values, flow.ownEnds[lo:], in.Offsets[lo+1:])
		for v := lo; v < hi; v++ {
			sums[v] += flow.partial[v]
		}
		done(stretch, lo, hi)
	})
}

func (flow *Inflow) expandAndFold(sums, values []float64, done Finish) {
	x, b := flow.x, &flow.sources
	if x.link.Broadcasts() {
		Publish(x, values)
	} else {
		par.Pick(x.Team(), b.atShared.Data, values, b.shared)
		payload.DeliverInto(x.link, b.atShared, b.atMirrors, x.Longest, nil)
		x.Team().For(len(b.mirrors), par.Grain, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				values[b.mirrors[i]] = b.atMirrors.Data[i]
			}
		})
	}
	flow.fold(sums, values, done)
}

// fold sums the mirrors' rows, and the owned ones while those sums travel.
func (flow *Inflow) fold(sums, values []float64, done Finish) {
	x, in, b := flow.x, flow.in.Adjacency, &flow.targets
	x.Did(len(in.Targets)-int(in.Offsets[x.Owned]), len(b.mirrors))
	// Rows that follow each other without a gap are summed in one call.
	csr.ForRows(x.Team(), in, x.Owned, uint32(x.Local()), func(_ int, lo, hi uint32) {
		for i, end := csr.Below(b.mirrors, lo), csr.Below(b.mirrors, hi); i < end; {
			first, run := b.mirrors[i], 1
			for i+run < end && b.mirrors[i+run] == first+uint32(run) {
				run++
			}
			flow.sumRows(b.atMirrors.Data[i:i+run], values, in.Offsets[first:], in.Offsets[first+1:])
			i += run
		}
	})
	payload.DeliverInto(x.link, b.atMirrors, b.atShared, x.Longest, flow.sumOwned(sums, values, nil))
	for _, rank := range x.Neighbours {
		arrived, fed := b.atShared.Of(rank), b.shared[b.atShared.Offsets[rank]:]
		x.Team().For(len(arrived), par.Grain, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				sums[fed[i]] += arrived[i]
			}
		})
	}
	flow.Each(done)
}

// sumOwned returns the work of summing the owned rows, up to ownEnds if it has them. done may be nil.
func (flow *Inflow) sumOwned(sums, values []float64, done Finish) wire.Work {
	in, ends, arcs := flow.in, flow.ownEnds, flow.ownArcs
	if ends == nil {
		ends, arcs = in.Offsets[1:], int(in.Offsets[flow.x.Owned])
	}
	return func(progress func()) {
		flow.x.Did(arcs, int(flow.x.Owned))
		flow.x.Team().Each(len(flow.Stretches)-1, func(worker, stretch int) {
			lo, hi := flow.Stretches[stretch], flow.Stretches[stretch+1]
			if length := flow.even[stretch]; length > 0 {
				simd.SumEvenRows(sums[lo:hi], values, in.Targets[in.Offsets[lo]:], length)
			} else {
				flow.sumRows(sums[lo:hi], values, in.Offsets[lo:], ends[lo:])
			}
			if done != nil {
				done(stretch, lo, hi)
			}
			if worker == 0 {
				progress()
			}
		})
	}
}

func (flow *Inflow) sumRows(sums, values []float64, starts, ends []uint64) {
	switch in := flow.in; {
	case !flow.weighted:
		simd.SumRows(sums, values, in.Targets, starts, ends)
	case in.Narrow != nil:
		sumWeightedRows(sums, values, in.Targets, in.Narrow, starts, ends)
	default:
		sumWeightedRows(sums, values, in.Targets, in.Wide, starts, ends)
	}
}
