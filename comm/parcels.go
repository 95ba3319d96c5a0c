package comm

import (
	"slices"

	"graphmeter/internal/network/wire"
)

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
