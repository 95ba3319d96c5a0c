package engine

import (
	"graphmeter/comm"
	"graphmeter/internal/bitset"
	"graphmeter/internal/mem"
	"graphmeter/internal/par"
	"graphmeter/internal/payload"
	"graphmeter/internal/split"
)

// An Exchange is a fragment with the operations through which a kernel reaches
// other ranks. Each is collective, and works in every scheme. Values are held
// by local id, and their type must hold no pointers.
type Exchange struct {
	*Fragment
	link *payload.Exchange

	outbox, values mem.Buffer
	message        []byte
	positions      []uint32
	slotTable      []uint32 // by index, made on first use
	sorter         bitset.Set
}

// NewExchange returns an exchange with its counters at zero. It is collective.
func NewExchange(f *Fragment, route comm.Route, watch payload.Watch) *Exchange {
	return &Exchange{Fragment: f, link: payload.NewExchange(f.comm, route, watch), sorter: bitset.New(f.Local())}
}

// Traffic returns the payload that this rank has sent.
func (x *Exchange) Traffic() payload.Traffic { return x.link.Traffic() }

func (x *Exchange) alone() bool { return x.comm.Size() == 1 }

// Publish gives every mirror its owner's value.
func Publish[T any](x *Exchange, values []T) {
	m := &x.mirrors
	switch {
	case x.alone():
	case x.link.Broadcasts():
		offsets := make([]int, x.comm.Size()+1)
		for rank := range offsets {
			offsets[rank] = int(x.slots.Start(rank))
		}
		pick(x.team, values[x.Owned:], payload.Share(x.link, values[:x.Owned], offsets).Data, m.slots)
	default:
		out := comm.Parcels[T]{Data: mem.Borrow[T](&x.outbox, len(m.shared.Data)), Offsets: m.shared.Offsets}
		pick(x.team, out.Data, values, m.shared.Data)
		payload.DeliverInto(x.link, out, comm.Parcels[T]{Data: values[x.Owned:], Offsets: m.offsets}, m.longest, nil)
	}
}

// pick sets into[i] to from[places[i]].
func pick[T any](team *par.Team, into, from []T, places []uint32) {
	team.For(len(places), par.Grain, func(_, lo, hi int) {
		part := into[lo:hi]
		for i, place := range places[lo:hi] {
			part[i] = from[place]
		}
	})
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
	copies := make([][]T, x.comm.Size())
	for rank := range copies {
		if x.slots.Size(rank) > 0 {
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
		x.slotTable = split.Store(x.comm, &x.slots, x.Index[:x.Owned], own)
	}
	return Ask(x, indexes, x.slotTable)
}

// Ask returns, for each key, the entry of table on the rank that has the slot of
// that number. A rank's table starts at its first slot.
func Ask[T any](x *Exchange, keys []uint32, table []T) []T {
	return split.Ask(&x.slots, x.comm.Rank(), keys, table,
		func(out comm.Parcels[uint32]) comm.Parcels[uint32] { return Send(x, out) },
		func(out comm.Parcels[T]) comm.Parcels[T] { return Send(x, out) })
}
