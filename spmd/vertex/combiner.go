package vertex

import (
	"cmp"

	"graphmeter/internal/machine/simd"
)

// A Combiner merges two values into one. The zero Combiner merges nothing.
type Combiner[T any] struct {
	combine func(a, b T) T
	// fold merges the values at some places, of which there is at least one.
	fold func(values []T, places []uint32) T
}

// Combine returns the combiner of a function, which must be commutative and associative, and
// must not change what its arguments point to.
func Combine[T any](combine func(a, b T) T) Combiner[T] {
	return Combiner[T]{combine, func(values []T, places []uint32) T {
		all := values[places[0]]
		for _, place := range places[1:] {
			all = combine(all, values[place])
		}
		return all
	}}
}

// Sum returns the combiner that adds. The order of its additions depends on ranks and threads,
// and so do the last digits of a float.
func Sum[T ~int | ~int32 | ~int64 | ~uint | ~uint32 | ~uint64 | ~float32 | ~float64]() Combiner[T] {
	c := Combine(func(a, b T) T { return a + b })
	if vector, fits := any(simd.GatherSum).(func([]T, []uint32) T); fits {
		c.fold = vector
	}
	return c
}

// Min returns the combiner that keeps the least.
func Min[T cmp.Ordered]() Combiner[T] { return Combine(func(a, b T) T { return min(a, b) }) }

// Max returns the combiner that keeps the greatest.
func Max[T cmp.Ordered]() Combiner[T] { return Combine(func(a, b T) T { return max(a, b) }) }

// A partial is a combination of no values, or of some.
type partial[T any] struct {
	value T
	isSet bool
}

func (p *partial[T]) add(c Combiner[T], value T) {
	if p.isSet {
		value = c.combine(p.value, value)
	}
	*p = partial[T]{value, true}
}
