package shard

import (
	"graphmeter/comm"
	"graphmeter/internal/network/wire"
)

// An Inbox lets a series of shuffles share their memory.
type Inbox[T any] struct{ data []T }

// Shuffle is comm.Shuffle with a result that is valid until the next call.
func (box *Inbox[T]) Shuffle(c *comm.Comm, out comm.Parcels[T]) (in comm.Parcels[T]) {
	in.Data, in.Offsets = wire.Shuffle((*wire.End)(c).All(), out.Data, out.Offsets, box.data)
	box.data = in.Data
	return in
}

// Merge combines the ranks' arrays, which are equally long, element by element,
// and leaves the result in all of them. Each rank merges one stretch.
func Merge[T any](c *comm.Comm, array []T, merge func(into, from []T)) {
	if c.Size() == 1 {
		return
	}
	all := comm.Parcels[T]{Data: array, Offsets: make([]int, c.Size()+1)}
	for rank := range all.Offsets {
		all.Offsets[rank] = len(array) * rank / c.Size()
	}
	in := comm.Shuffle(c, all)
	for rank := range c.Size() {
		if rank != c.Rank() {
			merge(all.Of(c.Rank()), in.Of(rank))
		}
	}
	(*wire.End)(c).All().Allgather(wire.BlocksOf(all.Data, all.Offsets))
}

// SumEach adds the ranks' arrays element by element, in place.
func SumEach[T int64 | uint64 | uint32 | float64](c *comm.Comm, array []T) {
	Merge(c, array, func(into, from []T) {
		for i, value := range from {
			into[i] += value
		}
	})
}
