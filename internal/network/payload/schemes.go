package payload

import (
	"graphmeter/comm"
	"graphmeter/internal/network/wire"
)

// A scheme is one way for payload to travel.
type scheme struct {
	// share gives every rank all blocks.
	share func(x *Exchange, all wire.Blocks) Step
	// swap is [Exchange.Swap].
	swap func(x *Exchange, out []wire.Message, from []int, note *Note) []wire.Message
	// isDirect says that a parcel goes straight to its rank, in a message of its own.
	isDirect bool
	// plan is [Plan]. It is nil if every byte sent reaches every rank.
	plan func(ranks int, sent func(from, to int) int64, send func(hop, from, to int, bytes int64))
}

var schemes map[comm.Scheme]scheme

func init() { // the functions lead back to the table
	schemes = map[comm.Scheme]scheme{
		comm.Ring:             {share: ring, swap: swapInBlocks},
		comm.MasterWorker:     {share: masterWorker, swap: swapInBlocks},
		comm.EdgeProportional: {share: ring, swap: swapDirectly, isDirect: true, plan: planDirectly},
		comm.TwoHop:           {share: ring, swap: swapByGrid, plan: planByGrid},
	}
}

// Broadcasts reports whether every byte sent in a scheme reaches every rank. One block for all,
// through [Share], is then cheaper than a parcel for each.
func Broadcasts(name comm.Scheme) bool {
	s, known := schemes[name]
	return known && s.plan == nil
}

// Plan calls send with each message in which a scheme that does not broadcast would carry parcels of
// those lengths.
func Plan(name comm.Scheme, ranks int, sent func(from, to int) int64, send func(hop, from, to int, bytes int64)) {
	schemes[name].plan(ranks, sent, send)
}

// FirstWorker returns the first rank that may own vertices.
func FirstWorker(r comm.Route) int {
	if r.DedicatedMaster {
		return 1
	}
	return 0
}
