// Package payload carries an algorithm's data by one of the three schemes, and counts it.
package payload

import (
	"cmp"

	"graphmeter/comm"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/wire"
)

// An Exchange carries payload by one route and counts it. Each call that moves
// payload is a superstep. What a call returns is valid until the next call.
type Exchange struct {
	*comm.Comm
	all, workers wire.Wire
	route        comm.Route
	watch        Watch
	traffic      Traffic

	blocks, inbox mem.Buffer
	envelope      []byte
}

// NewExchange returns an exchange with its counters at zero.
func NewExchange(c *comm.Comm, route comm.Route, watch Watch) *Exchange {
	route.Scheme, route.Form = cmp.Or(route.Scheme, comm.EdgeProportional), cmp.Or(route.Form, comm.Library)
	end := (*wire.End)(c)
	x := &Exchange{Comm: c, all: end.All(), route: route, watch: watch, traffic: Traffic{Sent: make([]int64, c.Size())}}
	if route.DedicatedMaster {
		x.workers = end.Workers()
	}
	return x
}

func blocksOf[T any](p comm.Parcels[T]) wire.Blocks { return wire.BlocksOf(p.Data, p.Offsets) }

// Broadcasts reports whether every byte sent reaches every rank. One block for
// all, through [Share], is then cheaper than a parcel for each.
func (x *Exchange) Broadcasts() bool { return x.route.Scheme != comm.EdgeProportional }

// Share gives every rank all ranks' blocks, if the exchange [Exchange.Broadcasts].
// Where the ranks already know the blocks' offsets they pass them, and save a
// round of messages; otherwise offsets is nil.
func Share[T any](x *Exchange, block []T, offsets []int) comm.Parcels[T] {
	if offsets == nil {
		offsets = wire.OffsetsOf(comm.AllGather(x.Comm, len(block)))
	}
	all := comm.Parcels[T]{Data: mem.Borrow[T](&x.blocks, offsets[x.Size()]), Offsets: offsets}
	copy(all.Of(x.Rank()), block)
	blocks := blocksOf(all)
	x.superstep(x.describeShare(blocks), func() {
		switch {
		case x.route.Scheme == comm.MasterWorker:
			masterWorker(x.all, blocks, x.route.Form)
		case !x.route.DedicatedMaster:
			ring(x.all, blocks, x.route.Form)
		case x.Rank() != 0:
			ring(x.workers, wire.Blocks{Data: blocks.Data, Offsets: blocks.Offsets[1:]}, x.route.Form)
		}
	})
	return all
}

// Deliver takes each parcel to its rank, in any scheme, and returns those that
// arrive.
func Deliver[T any](x *Exchange, out comm.Parcels[T]) comm.Parcels[T] {
	return DeliverWhile(x, out, nil)
}

// DeliverWhile is Deliver that calls meanwhile, which is nil on all ranks or on none,
// while the parcels travel if the route allows that, and else before they leave.
func DeliverWhile[T any](x *Exchange, out comm.Parcels[T], meanwhile func()) comm.Parcels[T] {
	if meanwhile = x.overlapping(meanwhile); x.Broadcasts() {
		return deliverToAll(x, out)
	}
	offsets, longest := x.all.Announce(out.Offsets)
	in := comm.Parcels[T]{Data: mem.Borrow[T](&x.inbox, offsets[x.Size()]), Offsets: offsets}
	x.alltoall(blocksOf(out), blocksOf(in), longest*mem.SizeOf[T](), meanwhile)
	return in
}

// overlapping returns the work if it can go on beside a transfer, and else does it.
func (x *Exchange) overlapping(work func()) func() {
	if work == nil || (!x.Broadcasts() && x.route.Form == comm.Library && x.watch != Isolate) {
		return work
	}
	work()
	return nil
}

// DeliverInto is DeliverWhile for parcels whose lengths the receivers know; longest
// is the greatest between any two ranks.
func DeliverInto[T any](x *Exchange, out, in comm.Parcels[T], longest int, meanwhile func()) {
	if meanwhile = x.overlapping(meanwhile); x.Broadcasts() {
		copy(in.Data, deliverToAll(x, out).Data)
		return
	}
	x.alltoall(blocksOf(out), blocksOf(in), longest*mem.SizeOf[T](), meanwhile)
}

func (x *Exchange) alltoall(out, in wire.Blocks, longest int, meanwhile func()) {
	x.superstep(x.describeAlltoall(out), func() {
		switch {
		case longest == 0 && meanwhile == nil:
		case x.route.Form == comm.Library:
			x.all.Alltoall(out, in, longest, meanwhile)
		default:
			personalised(x.all, out, in)
		}
	})
}

// deliverToAll shares one block of all parcels, each behind its rank and length,
// and keeps from every block the parcel for this rank.
func deliverToAll[T any](x *Exchange, out comm.Parcels[T]) comm.Parcels[T] {
	x.envelope = x.envelope[:0]
	for rank := range x.Size() {
		if parcel := mem.Bytes(out.Of(rank)); rank != x.Rank() && len(parcel) > 0 {
			x.envelope = AppendRecord(x.envelope, uint32(rank), parcel)
		}
	}
	blocks := Share(x, x.envelope, nil)
	parcels, lengths := make([][]byte, x.Size()), make([]int, x.Size())
	for rank := range parcels {
		if rank == x.Rank() {
			parcels[rank] = mem.Bytes(out.Of(rank))
		} else if !x.route.DedicatedMaster || x.Rank() != 0 {
			parcels[rank] = parcelFor(x.Rank(), blocks.Of(rank))
		}
		lengths[rank] = len(parcels[rank]) / mem.SizeOf[T]()
	}
	offsets := wire.OffsetsOf(lengths)
	in := comm.Parcels[T]{Data: mem.Borrow[T](&x.inbox, offsets[x.Size()]), Offsets: offsets}
	for rank, parcel := range parcels {
		copy(mem.Bytes(in.Of(rank)), parcel)
	}
	return in
}

func parcelFor(rank int, block []byte) []byte {
	for len(block) > 0 {
		to, parcel, rest := CutRecord(block)
		if block = rest; int(to) == rank {
			return parcel
		}
	}
	return nil
}
