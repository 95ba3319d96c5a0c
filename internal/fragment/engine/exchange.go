// Package engine runs supersteps: it is how a kernel on one fragment reaches the others.
package engine

import (
	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/shard"
)

// An Exchange is a fragment with the operations through which a kernel reaches
// other ranks. Each is collective, and works in every scheme. Values are held
// by local id, and their type must hold no pointers.
type Exchange struct {
	*fragment.Fragment
	link *payload.Exchange

	outbox, values mem.Buffer
	message        []byte
	positions      []uint32
	slotTable      []uint32 // by index, made on first use
	sorter         bitset.Set
}

// NewExchange returns an exchange with its counters at zero. It is collective.
func NewExchange(f *fragment.Fragment, route comm.Route, watch payload.Watch) *Exchange {
	return &Exchange{Fragment: f, link: payload.NewExchange(f.Comm(), route, watch), sorter: bitset.New(f.Local())}
}

// Traffic returns the payload that this rank has sent.
func (x *Exchange) Traffic() payload.Traffic { return x.link.Traffic() }

func (x *Exchange) alone() bool { return x.Comm().Size() == 1 }

// Publish gives every mirror its owner's value.
func Publish[T any](x *Exchange, values []T) {
	m := &x.Border
	switch {
	case x.alone():
	case x.link.Broadcasts():
		offsets := make([]int, x.Comm().Size()+1)
		for rank := range offsets {
			offsets[rank] = int(x.Slots().Start(rank))
		}
		par.Pick(x.Team(), values[x.Owned:], payload.Share(x.link, values[:x.Owned], offsets).Data, m.Mirrors.Data)
	default:
		out := comm.Parcels[T]{Data: mem.Borrow[T](&x.outbox, len(m.Shared.Data)), Offsets: m.Shared.Offsets}
		par.Pick(x.Team(), out.Data, values, m.Shared.Data)
		payload.DeliverInto(x.link, out, comm.Parcels[T]{Data: values[x.Owned:], Offsets: m.Mirrors.Offsets}, m.Longest, nil)
	}
}

// Send takes each parcel to its rank. What it returns is valid until the next
// operation.
func Send[T any](x *Exchange, out comm.Parcels[T]) comm.Parcels[T] {
	if x.alone() {
		return out
	}
	return payload.Deliver(x.link, out)
}

// ShareAll gives the lists of all ranks, end to end, to every rank that owns vertices.
func ShareAll[T any](x *Exchange, list []T) []T {
	if !x.alone() && x.link.Broadcasts() {
		return payload.Share(x.link, list, nil).Data
	}
	copies := make([][]T, x.Comm().Size())
	for rank := range copies {
		if x.Slots().Size(rank) > 0 {
			copies[rank] = list
		}
	}
	return Send(x, comm.Pack(copies)).Data
}

// SlotsOf returns the slots of the vertices with those indexes.
func (x *Exchange) SlotsOf(indexes []uint32) []uint32 {
	if x.slotTable == nil { // spread as the slots are, so that a dedicated master has none of it
		own := make([]uint32, x.Owned)
		for v := range own {
			own[v] = x.SlotOf(uint32(v))
		}
		x.slotTable = shard.Store(x.Comm(), x.Slots(), x.Index[:x.Owned], own)
	}
	return Ask(x, indexes, x.slotTable)
}

// Ask returns, for each key, the entry of table on the rank that has the slot of
// that number. A rank's table starts at its first slot.
func Ask[T any](x *Exchange, keys []uint32, table []T) []T {
	return shard.Ask(x.Slots(), x.Comm().Rank(), keys, table,
		func(out comm.Parcels[uint32]) comm.Parcels[uint32] { return Send(x, out) },
		func(out comm.Parcels[T]) comm.Parcels[T] { return Send(x, out) })
}

// A Handle hides an exchange from users. An spmd.Graph is a Handle with methods of
// its own, and converts to one.
type Handle struct{ x *Exchange }

// Handle returns the exchange behind a handle.
func (x *Exchange) Handle() *Handle { return &Handle{x} }

// Exchange returns what the handle hides.
func (h *Handle) Exchange() *Exchange { return h.x }
