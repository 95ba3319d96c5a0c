package shard

import (
	"slices"

	"graphmeter/comm"
)

// A Mailer takes each rank's parcels to their ranks, as comm.Shuffle does.
type Mailer[T any] func(comm.Parcels[T]) comm.Parcels[T]

// Plain returns the mailer for data that is not an algorithm's payload.
func Plain[T any](c *comm.Comm) Mailer[T] {
	return func(out comm.Parcels[T]) comm.Parcels[T] { return comm.Shuffle(c, out) }
}

// A Routing sorts items by the owner of their keys, and keeps their order
// within an owner.
type Routing struct {
	offsets []int
	places  []uint32 // by item
}

// Route plans the way of one item for each key.
func Route(b *Bounds, keys []uint32) Routing {
	r := Routing{make([]int, b.Ranks()+1), make([]uint32, len(keys))}
	for _, key := range keys {
		r.offsets[b.Owner(key)+1]++
	}
	for rank := range b.Ranks() {
		r.offsets[rank+1] += r.offsets[rank]
	}
	cursors := append([]int(nil), r.offsets...)
	for i, key := range keys {
		cursor := &cursors[b.Owner(key)]
		r.places[i] = uint32(*cursor)
		*cursor++
	}
	return r
}

// Address returns the items as parcels for the owners of their keys.
func Address[T any](r Routing, items []T) comm.Parcels[T] {
	out := comm.Parcels[T]{Data: make([]T, len(items)), Offsets: r.offsets}
	for i, place := range r.places {
		out.Data[place] = items[i]
	}
	return out
}

// Ask returns, for each key, the entry that its owner has in table, which is
// indexed from the owner's first number.
func Ask[T any](b *Bounds, rank int, keys []uint32, table []T, ask Mailer[uint32], answer Mailer[T]) []T {
	routing := Route(b, keys)
	asked := ask(Address(routing, keys))
	replies := comm.Parcels[T]{Data: make([]T, len(asked.Data)), Offsets: asked.Offsets}
	for i, key := range asked.Data {
		replies.Data[i] = table[key-b.Start(rank)]
	}
	return Restore(routing, answer(replies).Data)
}

// Restore puts the replies to addressed items in the order of the items.
func Restore[T any](r Routing, replies []T) []T {
	ordered := make([]T, len(r.places))
	for i, place := range r.places {
		ordered[i] = replies[place]
	}
	return ordered
}

// Store returns the table in which this rank's keys, counted from its first,
// lead to the items that any rank passed with them.
func Store[T any](c *comm.Comm, b *Bounds, keys []uint32, items []T) []T {
	if c.Size() > 1 {
		routing := Route(b, keys)
		keys, items = comm.Shuffle(c, Address(routing, keys)).Data, comm.Shuffle(c, Address(routing, items)).Data
	}
	table, first := make([]T, b.Size(c.Rank())), b.Start(c.Rank())
	for i, key := range keys {
		table[key-first] = items[i]
	}
	return table
}

// Totals returns how often each of this rank's keys, counted from its first, occurs
// on all ranks.
func Totals(c *comm.Comm, b *Bounds, keys []uint32) []uint32 {
	if c.Size() == 1 {
		totals := make([]uint32, b.Size(0))
		for _, key := range keys {
			totals[key]++
		}
		return totals
	}
	var distinct, counts []uint32
	for _, key := range slices.Sorted(slices.Values(keys)) {
		if len(distinct) == 0 || key != distinct[len(distinct)-1] {
			distinct, counts = append(distinct, key), append(counts, 0)
		}
		counts[len(counts)-1]++
	}
	routing, totals := Route(b, distinct), make([]uint32, b.Size(c.Rank()))
	counts = comm.Shuffle(c, Address(routing, counts)).Data
	for i, key := range comm.Shuffle(c, Address(routing, distinct)).Data {
		totals[key-b.Start(c.Rank())] += counts[i]
	}
	return totals
}
