package model

import (
	"math"

	"graphmeter/comm"
	"graphmeter/internal/network/wire"
)

// Rough stands in for a replay of a scheme that broadcasts, among more ranks than can each be given all
// blocks in a rehearsal. It takes the scripts of another scheme. All ranks go in step, and each of some
// supersteps shares an equal part of some bytes.
func (m Machine) Rough(scripts []wire.Script, scheme comm.Scheme, supersteps int, bytes float64) (t Timing) {
	if len(scripts) == 0 {
		return t
	}
	seconds, crowding := m.Seconds(), float64(m.rivals())/float64(m.pace().seats)
	for _, script := range scripts {
		work := 0.0
		for _, call := range script.Calls {
			work += seconds(call.Before)
		}
		t.Compute = max(t.Compute, work*crowding)
	}
	_, over := links(m.Network)
	ranks, each := float64(len(scripts)), bytes/float64(max(supersteps, 1))
	levels := math.Ceil(math.Log2(ranks))
	step := levels * over.ts // for the lengths
	switch {
	case scheme == comm.MasterWorker:
		step += ranks*HostOf(m.Network).MessageSeconds/2 + (levels+1)*(over.ts+each*over.tw)
	case each > shortAllgather:
		step += (ranks-1)*over.ts + each*over.twoWayTw
	default:
		step += levels*over.ts + each*over.twoWayTw
	}
	t.Talk = float64(supersteps) * step
	t.Total = t.Compute + t.Talk
	return t
}
