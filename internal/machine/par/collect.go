package par

// Grain suits loops that do a few instructions per element: some ten
// microseconds of work for one trip to the shared counter.
const Grain = 1 << 14

// Map returns body's result for each range of [0, n), in order.
func Map[T any](t *Team, n, grain int, body func(lo, hi int) T) []T {
	parts := make([]T, (n+grain-1)/grain)
	t.For(n, grain, func(_, lo, hi int) { parts[lo/grain] = body(lo, hi) })
	return parts
}

// Sum adds body's results in an order that the number of threads cannot change.
func Sum[T int | int64 | uint64 | float64](t *Team, n, grain int, body func(lo, hi int) T) T {
	var sum T
	for _, part := range Map(t, n, grain, body) {
		sum += part
	}
	return sum
}

// Fill sets every element of array to value.
func Fill[T any](t *Team, array []T, value T) {
	t.For(len(array), 8*Grain, func(_, lo, hi int) {
		part := array[lo:hi]
		for i := range part {
			part[i] = value
		}
	})
}

// Private holds one T for each worker, on cache lines of its own.
type Private[T any] []struct {
	Value T
	_     [128]byte
}

// NewPrivate returns a zero T for each worker of the team.
func NewPrivate[T any](t *Team) Private[T] { return make(Private[T], t.Size()) }

// Of returns the worker's value.
func (p Private[T]) Of(worker int) *T { return &p[worker].Value }

// All yields the workers' values, in their order.
func (p Private[T]) All(yield func(*T) bool) {
	for worker := 0; worker < len(p) && yield(p.Of(worker)); {
		worker++
	}
}

// Total adds up a number of each worker's value.
func Total[T any, N int | int64 | uint64](p Private[T], number func(*T) N) (sum N) {
	for own := range p.All {
		sum += number(own)
	}
	return sum
}

// Drain moves the workers' lists to the end of list, and keeps their capacity.
func Drain[T any](list []T, lists Private[[]T]) []T {
	for own := range lists.All {
		list, *own = append(list, *own...), (*own)[:0]
	}
	return list
}

// Pick sets into[i] to from[places[i]].
func Pick[T any](team *Team, into, from []T, places []uint32) {
	team.For(len(places), Grain, func(_, lo, hi int) {
		part := into[lo:hi]
		for i, place := range places[lo:hi] {
			part[i] = from[place]
		}
	})
}
