package comm

import (
	"cmp"
	"slices"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/wire"
)

// AllGather returns every rank's value, by rank.
func AllGather[T any](c *Comm, value T) []T { return wire.AllGather(c.wire(), value) }

// Sum adds the ranks' values. All get the very same float.
func Sum[T int | int64 | uint64 | float64](c *Comm, value T) (sum T) {
	if float, isFloat := any(value).(float64); isFloat {
		words := []float64{float}
		c.wire().Allreduce(mem.Cast[int64](words), wire.SumOfFloats)
		return T(words[0])
	}
	words := []int64{int64(value)}
	c.wire().Allreduce(words, wire.SumOfInts)
	return T(words[0])
}

// Max returns the greatest of the ranks' values.
func Max[T cmp.Ordered](c *Comm, value T) T { return wire.Extreme(c.wire(), value, false) }

// Min returns the least of the ranks' values.
func Min[T cmp.Ordered](c *Comm, value T) T { return wire.Extreme(c.wire(), value, true) }

// Any reports whether the condition holds on some rank.
func Any(c *Comm, condition bool) bool {
	words := []int64{0}
	if condition {
		words[0] = 1
	}
	c.wire().Allreduce(words, wire.Greatest)
	return words[0] > 0
}

// Concat returns every rank's list, on every rank.
func Concat[T any](c *Comm, list []T) Parcels[T] {
	offsets := wire.OffsetsOf(AllGather(c, len(list)))
	all := Parcels[T]{make([]T, offsets[c.Size()]), offsets}
	copy(all.Of(c.Rank()), list)
	c.wire().Allgather(wire.BlocksOf(all.Data, all.Offsets))
	return all
}

// Gather returns every rank's list on rank 0, and empty lists elsewhere.
func Gather[T any](c *Comm, list []T) Parcels[T] {
	offsets := wire.OffsetsOf(AllGather(c, len(list)))
	if c.Rank() != 0 {
		c.wire().Gather(mem.Bytes(list), wire.Scaled[T](offsets))
		return Parcels[T]{Offsets: make([]int, c.Size()+1)}
	}
	all := Parcels[T]{make([]T, offsets[c.Size()]), offsets}
	copy(all.Data, list)
	c.wire().Gather(mem.Bytes(all.Data), wire.Scaled[T](offsets))
	return all
}

// Broadcast returns rank 0's list on every rank.
func Broadcast[T any](c *Comm, list []T) []T {
	mem.MustBePlain[T]()
	length := []int{len(list)}
	c.wire().Broadcast(mem.Bytes(length))
	if c.Rank() != 0 {
		list = make([]T, length[0])
	}
	c.wire().Broadcast(mem.Bytes(list))
	return list
}

// Shuffle sends each parcel to its rank and returns those that arrive. Like all of
// this package, it takes no scheme and is not counted as an algorithm's payload.
func Shuffle[T any](c *Comm, out Parcels[T]) (in Parcels[T]) {
	in.Data, in.Offsets = wire.Shuffle(c.wire(), out.Data, out.Offsets, nil)
	return in
}

// Parcels holds one list for each rank, end to end.
type Parcels[T any] struct {
	Data []T
	// Offsets has one entry more than there are ranks, and starts at 0.
	Offsets []int
}

// Pack joins lists, one for each rank.
func Pack[T any](lists [][]T) Parcels[T] {
	return Parcels[T]{slices.Concat(lists...), wire.OffsetsIn(lists)}
}

// Of returns the list of one rank.
func (p Parcels[T]) Of(rank int) []T { return p.Data[p.Offsets[rank]:p.Offsets[rank+1]] }
