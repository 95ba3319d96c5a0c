package comm

import (
	"cmp"
	"encoding/binary"

	"graphmeter/internal/mem"
)

// An Exchange carries payload by one route and counts it. Each call that moves
// payload is a superstep. What a call returns is valid until the next call.
type Exchange struct {
	*Comm
	route   Route
	watch   Watch
	traffic Traffic

	blocks, inbox mem.Buffer
	envelope      []byte
}

// NewExchange returns an exchange with its counters at zero.
func NewExchange(c *Comm, route Route, watch Watch) *Exchange {
	route.Scheme, route.Form = cmp.Or(route.Scheme, EdgeProportional), cmp.Or(route.Form, Library)
	if route.DedicatedMaster && c.workers == nil {
		c.workers = &wire{c.wire.Workers(), c.wire.limit, c.wire.busy}
	}
	return &Exchange{Comm: c, route: route, watch: watch, traffic: Traffic{Sent: make([]int64, c.Size())}}
}

// Broadcasts reports whether every byte sent reaches every rank. One block for
// all, through [Share], is then cheaper than a parcel for each.
func (x *Exchange) Broadcasts() bool { return x.route.Scheme != EdgeProportional }

// Share gives every rank all ranks' blocks, if the exchange [Exchange.Broadcasts].
// Where the ranks already know the blocks' offsets they pass them, and save a
// round of messages; otherwise offsets is nil.
func Share[T any](x *Exchange, block []T, offsets []int) Parcels[T] {
	if offsets == nil {
		offsets = offsetsOf(AllGather(x.Comm, len(block)))
	}
	all := Parcels[T]{mem.Borrow[T](&x.blocks, offsets[x.Size()]), offsets}
	copy(all.Of(x.Rank()), block)
	blocks := all.bytes()
	x.superstep(x.describeShare(blocks), func() {
		switch {
		case x.route.Scheme == MasterWorker:
			x.wire.masterWorker(blocks, x.route.Form)
		case !x.route.DedicatedMaster:
			x.wire.ring(blocks, x.route.Form)
		case x.Rank() != 0:
			x.workers.ring(Parcels[byte]{blocks.Data, blocks.Offsets[1:]}, x.route.Form)
		}
	})
	return all
}

// Deliver takes each parcel to its rank, in any scheme, and returns those that
// arrive.
func Deliver[T any](x *Exchange, out Parcels[T]) Parcels[T] { return DeliverWhile(x, out, nil) }

// DeliverWhile is Deliver that calls meanwhile, which is nil on all ranks or on none,
// while the parcels travel if the route allows that, and else before they leave.
func DeliverWhile[T any](x *Exchange, out Parcels[T], meanwhile func()) Parcels[T] {
	if meanwhile = x.overlapping(meanwhile); x.Broadcasts() {
		return deliverToAll(x, out)
	}
	offsets, longest := announce(x.Comm, out)
	in := Parcels[T]{mem.Borrow[T](&x.inbox, offsets[x.Size()]), offsets}
	x.alltoall(out.bytes(), in.bytes(), longest*mem.SizeOf[T](), meanwhile)
	return in
}

// overlapping returns the work if it can go on beside a transfer, and else does it.
func (x *Exchange) overlapping(work func()) func() {
	if work == nil || (!x.Broadcasts() && x.route.Form == Library && x.watch != Isolate) {
		return work
	}
	work()
	return nil
}

// DeliverInto is DeliverWhile for parcels whose lengths the receivers know; longest
// is the greatest between any two ranks.
func DeliverInto[T any](x *Exchange, out, in Parcels[T], longest int, meanwhile func()) {
	if meanwhile = x.overlapping(meanwhile); x.Broadcasts() {
		copy(in.Data, deliverToAll(x, out).Data)
		return
	}
	x.alltoall(out.bytes(), in.bytes(), longest*mem.SizeOf[T](), meanwhile)
}

func (x *Exchange) alltoall(out, in Parcels[byte], longest int, meanwhile func()) {
	x.superstep(x.describeAlltoall(out), func() {
		switch {
		case longest == 0 && meanwhile == nil:
		case x.route.Form == Library:
			x.wire.alltoall(out, in, longest, meanwhile)
		default:
			x.wire.personalised(out, in)
		}
	})
}

// deliverToAll shares one block of all parcels, each behind its rank and length,
// and keeps from every block the parcel for this rank.
func deliverToAll[T any](x *Exchange, out Parcels[T]) Parcels[T] {
	x.envelope = x.envelope[:0]
	for rank := range x.Size() {
		if parcel := mem.Bytes(out.Of(rank)); rank != x.Rank() && len(parcel) > 0 {
			x.envelope = binary.AppendUvarint(binary.AppendUvarint(x.envelope, uint64(rank)), uint64(len(parcel)))
			x.envelope = append(x.envelope, parcel...)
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
	offsets := offsetsOf(lengths)
	in := Parcels[T]{mem.Borrow[T](&x.inbox, offsets[x.Size()]), offsets}
	for rank, parcel := range parcels {
		copy(mem.Bytes(in.Of(rank)), parcel)
	}
	return in
}

func parcelFor(rank int, block []byte) []byte {
	for len(block) > 0 {
		to, n := binary.Uvarint(block)
		length, m := binary.Uvarint(block[n:])
		block = block[n+m:]
		if int(to) == rank {
			return block[:length]
		}
		block = block[length:]
	}
	return nil
}
