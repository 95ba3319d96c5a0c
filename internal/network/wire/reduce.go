package wire

import (
	"cmp"
	"math"
	"math/bits"
	"reflect"

	"graphmeter/internal/machine/mem"
)

// Allreduce combines the ranks' words, place by place.
func (w Wire) Allreduce(words []int64, op Op) {
	if w.Size() > 1 {
		defer w.clock.start().stop()
		w.note(Call{Kind: Reduction, Bytes: float32(8 * len(words))})
		w.transport.Allreduce(words, op)
	}
}

// Apply combines other words into some.
func (op Op) Apply(words, others []int64) {
	for i, other := range others {
		switch op {
		case Greatest:
			words[i] = max(words[i], other)
		case SumOfInts:
			words[i] += other
		case SumOfFloats:
			mem.Cast[float64](words)[i] += mem.Cast[float64](others)[i]
		}
	}
}

// Extreme returns the greatest of the ranks' numbers, or the least. If any is not a number, nor is that.
func Extreme[T cmp.Ordered](w Wire, number T, least bool) T {
	mem.MustBePlain[T]()
	flip := int64(0)
	if least {
		flip = -1
	}
	// Each kind of number has a mapping to int64 that keeps its order, and undoes itself.
	ofFloat := func(word int64) int64 { return word ^ word>>63&math.MaxInt64 }
	greatest := func(word int64) int64 {
		words := []int64{word ^ flip}
		w.Allreduce(words, Greatest)
		return words[0] ^ flip
	}
	switch v := reflect.ValueOf(&number).Elem(); {
	case v.CanInt():
		v.SetInt(greatest(v.Int()))
	case v.CanUint():
		v.SetUint(uint64(greatest(int64(v.Uint())^math.MinInt64) ^ math.MinInt64))
	default:
		word := ofFloat(int64(math.Float64bits(v.Float())))
		if math.IsNaN(v.Float()) {
			word = math.MaxInt64 ^ flip
		}
		v.SetFloat(math.Float64frombits(uint64(ofFloat(greatest(word)))))
	}
	return number
}

// Fold combines the ranks' values, in their order, by a function that MPI does not have. It doubles
// recursively: the ranks beyond a power of two first hand their values to a neighbour.
func Fold[T any](w Wire, value T, combine func(a, b T) T) T {
	mem.MustBePlain[T]()
	rank, core := w.Rank(), 1<<(bits.Len(uint(w.Size()))-1)
	extra, pair := w.Size()-core, []T{value, value}
	own := func(peer int) []Message { return []Message{{peer, mem.Bytes(pair[:1])}} }
	other := func(peer int) []Message { return []Message{{peer, mem.Bytes(pair[1:])}} }
	place := rank - extra
	if rank < 2*extra {
		if rank%2 == 1 {
			w.Transfer(own(rank-1), other(rank-1))
			return pair[1]
		}
		w.Transfer(nil, other(rank+1))
		place, pair[0] = rank/2, combine(pair[0], pair[1])
	}
	for bit := 1; bit < core; bit *= 2 {
		peer := (place ^ bit) + min(place^bit, extra)
		if w.Transfer(own(peer), other(peer)); peer < rank {
			pair[0], pair[1] = pair[1], pair[0]
		}
		pair[0] = combine(pair[0], pair[1])
	}
	if rank < 2*extra {
		w.Transfer(own(rank+1), nil)
	}
	return pair[0]
}
