package engine

import (
	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
	"graphmeter/internal/network/payload"
)

// An Inflow sums a value over each owned vertex's in-neighbours, round after
// round. It needs [fragment.InEdges].
//
// In a scheme that broadcasts, a round shares one word for each vertex.
// Otherwise the sender adds up what it has for each remote destination, and a
// round sends one word for each such pair of rank and vertex.
type Inflow struct {
	x *Exchange
	// targets lists, by owner, the mirrors that an edge from here leads to.
	targets comm.Parcels[uint32]
	// fed lists, by rank, the owned vertices that an edge from there leads to.
	fed     comm.Parcels[uint32]
	longest int
	// ownEnds says where the owned neighbours end in each owned vertex's row.
	ownEnds       []uint64
	sent, arrived []float64
}

// NewInflow plans the rounds, in memory of the arena. It is collective.
func NewInflow(x *Exchange, arena *mem.Arena) *Inflow {
	flow := &Inflow{x: x}
	if x.alone() || x.link.Broadcasts() {
		return flow
	}
	flow.findTargets()
	flow.sent = mem.In[float64](arena, x.Local()-int(x.Owned))
	flow.arrived = mem.In[float64](arena, len(flow.fed.Data))
	flow.ownEnds = mem.In[uint64](arena, int(x.Owned))
	x.ForOwned(x.In, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			flow.ownEnds[v] = x.In.Offsets[v] + uint64(len(x.OwnedPart(x.In.Row(v))))
		}
	})
	return flow
}

func (flow *Inflow) findTargets() {
	x := flow.x
	flow.targets.Offsets = []int{0}
	flow.targets.Data = make([]uint32, 0, x.Local()-int(x.Owned))
	for rank := range x.Comm().Size() {
		for v := x.FirstMirror(rank); v < x.FirstMirror(rank+1); v++ {
			if x.In.Degree(v) > 0 {
				flow.targets.Data = append(flow.targets.Data, v)
			}
		}
		flow.targets.Offsets = append(flow.targets.Offsets, len(flow.targets.Data))
	}
	flow.fed, flow.longest = x.Shared, x.Longest
	if x.Directed { // a mirror may be only a source; telling its owner is set-up, not payload
		flow.fed = comm.Pack(NewExchange(x.Fragment, comm.Route{}, payload.Count).subscribe(flow.targets.Data))
	}
}

// Sum sets sums[v], for each owned v, from the values of owned vertices on all
// ranks. values has room for mirrors too.
func (flow *Inflow) Sum(sums, values []float64) {
	x, in := flow.x, flow.x.In
	if flow.ownEnds == nil {
		Publish(x, values)
		flow.sumRows(sums, values, in.Offsets[1:], 0, x.Owned)
		return
	}
	flow.sumRows(flow.sent, values, in.Offsets[1:], x.Owned, uint32(x.Local()))
	if len(flow.targets.Data) < len(flow.sent) {
		for i, v := range flow.targets.Data {
			flow.sent[i] = flow.sent[v-x.Owned]
		}
	}
	payload.DeliverInto(x.link,
		comm.Parcels[float64]{Data: flow.sent, Offsets: flow.targets.Offsets},
		comm.Parcels[float64]{Data: flow.arrived, Offsets: flow.fed.Offsets},
		flow.longest, func() { flow.sumRows(sums, values, flow.ownEnds, 0, x.Owned) })
	for rank := range x.Comm().Size() {
		fed, arrived := flow.fed.Of(rank), flow.arrived[flow.fed.Offsets[rank]:]
		x.Team().For(len(fed), par.Grain, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				sums[fed[i]] += arrived[i]
			}
		})
	}
}

// sumRows sums the rows [lo, hi) of In, up to ends. sums begins at row lo.
func (flow *Inflow) sumRows(sums, values []float64, ends []uint64, lo, hi uint32) {
	in := flow.x.In
	csr.ForRows(flow.x.Team(), in, lo, hi, func(_ int, from, to uint32) {
		simd.SumRows(sums[from-lo:to-lo], values, in.Targets, in.Offsets[from:], ends[from:])
	})
}
