package model

import (
	"cmp"

	"graphmeter/comm"
	"graphmeter/internal/network/payload"
)

// A Load is what a rank moves in a round in which all messages are under way at once. That is all that
// the model needs of them, so no rank has to see the messages of all.
type Load struct {
	// Near is what stays within the rank's host.
	Near, Far       Flow
	Sends, Receipts int
}

// A Flow is the bytes through a port, and those of its longest message.
type Flow struct {
	Out, In, Longest int64
	isUsed           bool
}

func (l *Load) flow(isNear bool, bytes int64) *Flow {
	flow := &l.Far
	if isNear {
		flow = &l.Near
	}
	flow.isUsed, flow.Longest = true, max(flow.Longest, bytes)
	return flow
}

func (l *Load) send(isNear bool, bytes int64) {
	l.flow(isNear, bytes).Out += bytes
	l.Sends++
}

func (l *Load) receive(isNear bool, bytes int64) {
	l.flow(isNear, bytes).In += bytes
	l.Receipts++
}

// mostHops is the most rounds in a superstep of any scheme.
const mostHops = 2

// A Part is one rank's part in a superstep, in a size that does not grow with the ranks.
type Part struct {
	isRing bool
	block  int64
	hops   [mostHops]Load
}

// PartOf sums up what a rank has counted.
func PartOf(step payload.Step, rank int, hosts []int) Part {
	part := Part{isRing: step.Shares == comm.Ring, block: step.Block}
	for i, hop := range step.Hops {
		for _, size := range hop.Sent {
			part.hops[i].send(hosts[size.Peer] == hosts[rank], size.Bytes)
		}
		for _, size := range hop.Received {
			part.hops[i].receive(hosts[size.Peer] == hosts[rank], size.Bytes)
		}
	}
	return part
}

// Bytes returns all that the rank sends and receives.
func (p Part) Bytes() (bytes int64) {
	for _, load := range p.hops {
		bytes += load.Near.Out + load.Near.In + load.Far.Out + load.Far.In
	}
	return bytes
}

// Counted returns the step in which the ranks had those parts.
func Counted(route comm.Route, parts []Part) Step {
	if parts[0].isRing { // as every scheme but mw shares blocks
		route.Scheme = comm.Ring
	}
	blocks, hops := make([]int64, len(parts)), newHops(len(parts))
	for rank, part := range parts {
		blocks[rank] = part.block
		for i, load := range part.hops {
			hops[i][rank] = load
		}
	}
	return Step{route, blocks, func([]int) [][]Load { return hops }}
}

// Foreseen returns the step in which ranks have those blocks for all, or those parcels for each other.
func Foreseen(route comm.Route, blocks []int64, sent func(from, to int) int64) Step {
	return Step{route, blocks, func(hosts []int) [][]Load {
		hops := newHops(len(blocks))
		payload.Plan(route.Scheme, len(blocks), sent, func(hop, from, to int, bytes int64) {
			hops[hop][from].send(hosts[from] == hosts[to], bytes)
			hops[hop][to].receive(hosts[from] == hosts[to], bytes)
		})
		return hops
	}}
}

func newHops(ranks int) [][]Load {
	hops := make([][]Load, mostHops)
	for i := range hops {
		hops[i] = make([]Load, ranks)
	}
	return hops
}

// round returns the time of the busiest rank. The ranks of a host share its link.
func (c Cluster) round(loads []Load) (seconds float64) {
	within, between := links(c.Network)
	ports := make([]Flow, len(loads))
	for rank, load := range loads {
		ports[c.Hosts[rank]].Out += load.Far.Out
		ports[c.Hosts[rank]].In += load.Far.In
	}
	for rank, load := range loads {
		gaps := float64(max(load.Sends, load.Receipts)-1) * cmp.Or(c.Network.Gap, c.Network.Ts)
		over := func(l link, own, port Flow) {
			if own.isUsed {
				seconds = max(seconds, l.latency(own.Longest)+gaps+max(l.drain(port.Out, port.In), l.drain(port.In, port.Out)))
			}
		}
		over(within, load.Near, load.Near)
		over(between, load.Far, ports[c.Hosts[rank]])
	}
	return seconds
}
