// Package payload carries an algorithm's data by one of the schemes, and counts it.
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
	// AllMeet promises that in [Exchange.Swap] every rank has a message for every other.
	AllMeet bool
	// See, if not nil, is shown each superstep.
	See func(Step)

	all, workers wire.Wire
	route        comm.Route
	scheme       scheme
	watch        Watch
	traffic      Traffic

	blocks, inbox mem.Buffer
	envelope      []byte
	otherRanks    []int
	// These keep their memory from one superstep to the next: by hop, and then by partner.
	outboxes, inboxes [2][][]byte
}

// NewExchange returns an exchange with its counters at zero.
func NewExchange(c *comm.Comm, route comm.Route, watch Watch) *Exchange {
	route.Scheme, route.Form = cmp.Or(route.Scheme, comm.EdgeProportional), cmp.Or(route.Form, comm.Library)
	end := (*wire.End)(c)
	x := &Exchange{Comm: c, all: end.All(), route: route, scheme: schemes[route.Scheme], watch: watch, traffic: Traffic{Sent: make([]int64, c.Size())}}
	if route.DedicatedMaster {
		x.workers = end.Workers()
	}
	return x
}

// Broadcasts is [Broadcasts] for the exchange's scheme.
func (x *Exchange) Broadcasts() bool { return x.scheme.plan == nil }

// A Note is what the ranks settle during a superstep, such as whether to go on. Each brings some
// numbers, and all leave with the greatest in each place.
type Note [3]int64

func (n *Note) words() []int64 {
	if n == nil {
		return nil
	}
	return n[:]
}

// Swap takes parcels to their ranks, and returns those that arrive and are not empty, by rank. Parcels
// come from the ranks named, which ascend; so a rank that is counted on sends one even if it is empty.
// The note is nil on all ranks or on none, and may be written past the end of the parcels.
func (x *Exchange) Swap(out []wire.Message, from []int, note *Note) []wire.Message {
	return x.scheme.swap(x, out, from, note)
}

// Share gives every rank that may own vertices all ranks' blocks. Where the ranks already know the
// blocks' offsets they pass them, and save a round of messages. Otherwise offsets is nil, and a note may
// ride in that round.
func Share[T any](x *Exchange, block []T, offsets []int, note *Note) comm.Parcels[T] {
	if offsets == nil {
		offsets = x.announceBlock(len(block), note)
	}
	all := comm.Parcels[T]{Data: mem.Borrow[T](&x.blocks, offsets[x.Size()]), Offsets: offsets}
	copy(all.Of(x.Rank()), block)
	x.superstep(func() Step { return x.scheme.share(x, blocksOf(all)) })
	return all
}

func (x *Exchange) announceBlock(length int, note *Note) (offsets []int) {
	type notice struct {
		length int
		note   Note
	}
	own := notice{length: length}
	copy(own.note[:], note.words())
	offsets = make([]int, x.Size()+1)
	for rank, theirs := range comm.AllGather(x.Comm, own) {
		if offsets[rank+1] = offsets[rank] + theirs.length; note != nil {
			wire.Greatest.Apply(note[:], theirs.note[:])
		}
	}
	return offsets
}

// Deliver takes each parcel to its rank, when no rank knows which have one for it, and returns those
// that arrive.
func Deliver[T any](x *Exchange, out comm.Parcels[T]) comm.Parcels[T] {
	room := func(offsets []int) comm.Parcels[T] {
		return comm.Parcels[T]{Data: mem.Borrow[T](&x.inbox, offsets[x.Size()]), Offsets: offsets}
	}
	if x.scheme.isDirect && !x.AllMeet {
		offsets, longest := x.all.Announce(out.Offsets)
		in := room(offsets)
		x.alltoall(blocksOf(out), blocksOf(in), longest*mem.SizeOf[T](), nil)
		return in
	}
	arrived, lengths := x.swapWithAll(blocksOf(out)), make([]int, x.Size())
	for _, parcel := range arrived {
		lengths[parcel.Peer] = len(parcel.Data) / mem.SizeOf[T]()
	}
	in := room(wire.OffsetsOf(lengths))
	unpack(blocksOf(in), arrived)
	return in
}

// DeliverInto is Deliver for parcels whose lengths the receivers know; longest is the greatest between
// any two ranks. It does the work, which is nil on all ranks or on none, while the parcels travel if
// the route allows that, and else before they leave.
func DeliverInto[T any](x *Exchange, out, in comm.Parcels[T], longest int, meanwhile wire.Work) {
	if meanwhile != nil && (!x.scheme.isDirect || x.route.Form != comm.Library || x.watch == Isolate) {
		meanwhile(func() {})
		meanwhile = nil
	}
	if x.scheme.isDirect {
		x.alltoall(blocksOf(out), blocksOf(in), longest*mem.SizeOf[T](), meanwhile)
	} else {
		unpack(blocksOf(in), x.swapWithAll(blocksOf(out)))
	}
}

// swapWithAll returns this rank's own parcel too.
func (x *Exchange) swapWithAll(out wire.Blocks) []wire.Message {
	parcels := x.parcelsIn(out)
	if x.scheme.isDirect {
		parcels = withEmpties(parcels, x.others())
	}
	return append(x.Swap(parcels, x.others(), nil), wire.Message{Peer: x.Rank(), Data: out.Of(x.Rank())})
}

func (x *Exchange) others() []int {
	if x.otherRanks == nil {
		for rank := range x.Size() {
			if rank != x.Rank() {
				x.otherRanks = append(x.otherRanks, rank)
			}
		}
	}
	return x.otherRanks
}

func blocksOf[T any](p comm.Parcels[T]) wire.Blocks { return wire.BlocksOf(p.Data, p.Offsets) }

// parcelsIn returns the blocks of other ranks that are not empty.
func (x *Exchange) parcelsIn(blocks wire.Blocks) (parcels []wire.Message) {
	for rank, own := 0, x.Rank(); rank < len(blocks.Offsets)-1; rank++ {
		if data := blocks.Of(rank); len(data) > 0 && rank != own {
			parcels = append(parcels, wire.Message{Peer: rank, Data: data})
		}
	}
	return parcels
}

func unpack(into wire.Blocks, parcels []wire.Message) {
	for _, parcel := range parcels {
		copy(into.Of(parcel.Peer), parcel.Data)
	}
}
