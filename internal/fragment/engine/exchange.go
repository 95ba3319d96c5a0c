// Package engine runs supersteps: it is how a kernel on one fragment reaches the others.
package engine

import (
	"math/bits"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/network/wire"
)

// An Exchange is a fragment with the operations through which a kernel reaches
// other ranks. Each is collective, and works in every scheme. Values are held
// by local id, and their type must hold no pointers.
type Exchange struct {
	*fragment.Fragment
	// RoundTrip is the seconds that a short message takes there and back, or 0 if that is not known.
	RoundTrip float64
	// AsOneOfMany keeps a single rank to the methods that several would use, so that it can measure their rates.
	AsOneOfMany bool
	// AnyParent lets a search take the first parent that it finds, which depends on the launch.
	AnyParent bool
	link      *payload.Exchange

	held, values mem.Buffer
	parcels      []wire.Message // by neighbour
	packers      par.Private[packer]
	speakers     []int
	message      []byte
	positions    []uint32
	slotTable    []uint32 // by index, made on first use
	sorter       bitset.Set
}

// A Note is what the ranks settle during a superstep; see [payload.Note]. An operation that
// takes one also takes nil.
type Note = payload.Note

// NewExchange returns an exchange with its counters at zero. It is collective.
func NewExchange(f *fragment.Fragment, route comm.Route, watch payload.Watch) *Exchange {
	return exchangeOver(payload.NewExchange(f.Comm(), route, watch), f)
}

// On returns an exchange for another fragment, with the same scheme and counters. Only one
// of the two may be used until leave is called.
func (x *Exchange) On(f *fragment.Fragment) (other *Exchange, leave func()) {
	return exchangeOver(x.link, f), func() { x.link.AllMeet = x.AllMeet }
}

func exchangeOver(link *payload.Exchange, f *fragment.Fragment) *Exchange {
	x := &Exchange{Fragment: f, link: link, packers: par.NewPrivate[packer](f.Team()), sorter: bitset.New(f.Local())}
	for _, rank := range f.Neighbours {
		x.parcels = append(x.parcels, wire.Message{Peer: rank})
	}
	x.link.AllMeet = f.AllMeet
	return x
}

// Follow has a function see each superstep.
func (x *Exchange) Follow(see func(payload.Step)) { x.link.See = see }

// Traffic returns the payload that this rank has sent.
func (x *Exchange) Traffic() payload.Traffic { return x.link.Traffic() }

// IsSparseAndWhole reports whether one rank has all of a graph whose rows are short. Kernels have methods for that.
func (x *Exchange) IsSparseAndWhole(rows *csr.Adjacency) bool {
	return x.alone() && !x.AsOneOfMany && rows.HasShortRows()
}

func (x *Exchange) alone() bool { return x.Comm().Size() == 1 }

func (x *Exchange) isOnOneHost() bool { return slices.Max((*wire.End)(x.Comm()).Hosts()) == 0 }

// Slack returns how many arcs a rank should follow before it talks, even if some of that work may
// prove wasted: about as many as a few supersteps would cost it. It is the same on all ranks.
func (x *Exchange) Slack() int {
	const (
		arcsPerSecond            = 1e9
		withinHost, betweenHosts = 10e-6, 50e-6 // round trips, with the software around them
		most                     = 1 << 40
	)
	if x.alone() {
		return most
	}
	roundTrip := betweenHosts
	if x.isOnOneHost() {
		roundTrip = withinHost
	}
	return int(min(most, arcsPerSecond*max(roundTrip, x.RoundTrip)*float64(bits.Len(uint(x.Comm().Size()-1)))))
}

// SumAll adds each of some numbers over the ranks, in one reduction.
func (x *Exchange) SumAll(numbers []float64) {
	(*wire.End)(x.Comm()).All().Allreduce(mem.Cast[int64](numbers), wire.SumOfFloats)
}

// Fold combines the ranks' values, in their order.
func Fold[T any](x *Exchange, value T, combine func(a, b T) T) T {
	return wire.Fold((*wire.End)(x.Comm()).All(), value, combine)
}

// Publish gives every mirror its owner's value.
func Publish[T any](x *Exchange, values []T) {
	var arena mem.Arena
	defer arena.Free()
	switch {
	case x.alone():
	case x.link.Broadcasts():
		offsets := make([]int, x.Comm().Size()+1)
		for rank := range offsets {
			offsets[rank] = int(x.Slots().Start(rank))
		}
		par.Pick(x.Team(), values[x.Owned:], payload.Share(x.link, values[:x.Owned], offsets, nil).Data, x.Mirrors.Data)
	default:
		publishThrough(x, mem.In[T](&arena, len(x.Shared.Data)), values, nil)
	}
}

// publishThrough is Publish in a scheme that does not broadcast.
func publishThrough[T any](x *Exchange, outbox, values []T, meanwhile wire.Work) {
	x.Did(len(outbox), 0)
	par.Pick(x.Team(), outbox, values, x.Shared.Data)
	payload.DeliverInto(x.link, comm.Parcels[T]{Data: outbox, Offsets: x.Shared.Offsets},
		comm.Parcels[T]{Data: values[x.Owned:], Offsets: x.Mirrors.Offsets}, x.Longest, meanwhile)
}

// swap sends each neighbour its parcel.
func (x *Exchange) swap(note *Note) []wire.Message { return x.link.Swap(x.parcels, x.Neighbours, note) }

// Send takes each parcel to its rank, neighbour or not, and so has all ranks meet. What it returns is
// valid until the next operation.
func Send[T any](x *Exchange, out comm.Parcels[T]) comm.Parcels[T] {
	if x.alone() {
		return out
	}
	return payload.Deliver(x.link, out)
}

// ShareAll gives the lists of all ranks, end to end, to every rank that owns vertices.
func ShareAll[T any](x *Exchange, list []T) []T {
	if x.alone() {
		return list
	}
	return payload.Share(x.link, list, nil, nil).Data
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
