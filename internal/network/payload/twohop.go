package payload

import (
	"cmp"
	"slices"

	"graphmeter/internal/network/shard"
	"graphmeter/internal/network/wire"
)

// swapByGrid sends each parcel along the sender's row to the receiver's column, and then along that
// (Sanders and Uhl, 2023). On the first hop a parcel is marked with its receiver, and on the second with
// its sender. Every rank reaches every other in that way, so the note rides along.
func swapByGrid(x *Exchange, out []wire.Message, _ []int, note *Note) (in []wire.Message) {
	grid, me := shard.NewGrid(x.Size()), x.Rank()
	row, column := grid.Row(me), grid.Column(me)
	x.superstep(func() Step {
		first, second := x.newLeg(0, row), x.newLeg(1, column)
		pass := func(from, to int, parcel []byte) {
			if to == me {
				in = append(in, wire.Message{Peer: from, Data: parcel})
			} else {
				second.add(to, from, parcel)
			}
		}
		for _, parcel := range out {
			switch via := grid.Crossing(me, parcel.Peer); {
			case isEmpty(parcel):
			case via == me:
				pass(me, parcel.Peer, parcel.Data)
			default:
				first.add(via, parcel.Peer, parcel.Data)
			}
		}
		return Step{Hops: []Hop{
			first.travel(grid.Feeders(me), note, pass),
			second.travel(column, note, func(_, from int, parcel []byte) { pass(from, me, parcel) }),
		}}
	})
	slices.SortFunc(in, func(a, b wire.Message) int { return cmp.Compare(a.Peer, b.Peer) })
	return in
}

// A leg is this rank's part in one of the hops: a bundle of parcels for each partner.
type leg struct {
	x        *Exchange
	number   int
	partners []int
	bundles  [][]byte
	sent     []Size
}

func (x *Exchange) newLeg(number int, partners []int) leg {
	l := leg{x, number, partners, keep(&x.outboxes[number], len(partners)), make([]Size, len(partners))}
	for i, partner := range partners {
		l.bundles[i], l.sent[i].Peer = l.bundles[i][:0], partner
	}
	return l
}

func (l leg) add(partner, mark int, parcel []byte) {
	i, _ := slices.BinarySearch(l.partners, partner)
	l.bundles[i] = AppendRecord(l.bundles[i], uint32(mark), parcel)
	l.sent[i].Bytes += int64(len(parcel))
}

// travel sends the bundles, and opens those that arrive.
func (l leg) travel(from []int, note *Note, take func(partner, mark int, parcel []byte)) Hop {
	out, hop := make([]wire.Message, len(l.partners)), Hop{Sent: l.sent}
	for i, partner := range l.partners {
		out[i] = wire.Message{Peer: partner, Data: l.bundles[i]}
	}
	for _, bundle := range l.x.hop(l.number, out, from, note, nil) {
		size := Size{Peer: bundle.Peer}
		for len(bundle.Data) > 0 {
			mark, parcel, rest := CutRecord(bundle.Data)
			take(bundle.Peer, int(mark), parcel)
			bundle.Data, size.Bytes = rest, size.Bytes+int64(len(parcel))
		}
		hop.Received = append(hop.Received, size)
	}
	return hop
}

func planByGrid(ranks int, sent func(from, to int) int64, send func(hop, from, to int, bytes int64)) {
	grid := shard.NewGrid(ranks)
	for rank := range ranks {
		for _, via := range grid.Row(rank) {
			bytes := sent(rank, via)
			for _, to := range grid.Column(via) {
				bytes += sent(rank, to)
			}
			send(0, rank, via, bytes)
		}
		feeders := grid.Feeders(rank)
		for _, to := range grid.Column(rank) {
			bytes := sent(rank, to)
			for _, from := range feeders {
				bytes += sent(from, to)
			}
			send(1, rank, to, bytes)
		}
	}
}
