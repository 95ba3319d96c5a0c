//go:build !amd64

package simd

// Level names the vector instructions in use.
func Level() string { return "none" }

// GatherSum returns the sum of values[i] over the indexes.
func GatherSum(values []float64, indexes []uint32) float64 { return gatherSum(values, indexes) }

// SumRows sets each sums[i] to GatherSum(values, indexes[starts[i]:ends[i]]).
func SumRows(sums, values []float64, indexes []uint32, starts, ends []uint64) {
	sumRows(sums, values, indexes, starts, ends)
}

// Gather sets into[at] to values[indexes[at]].
func Gather(into, values, indexes []uint32) { gather(into, values, indexes) }

// CountEqual returns how often value occurs in list.
func CountEqual(list []uint32, value uint32) int { return countEqual(list, value) }

// Ascends reports whether each element is less than the next.
func Ascends(list []uint32) bool { return ascends(list) }

// CountMembers returns how many of the candidates have their bit in set.
func CountMembers(set []uint64, candidates []uint32) int { return countMembers(set, candidates) }

// AnyMember reports whether one of the candidates has its bit in set.
func AnyMember(set []uint64, candidates []uint32) bool { return anyMember(set, candidates) }

// Filter copies to into, which has room for all, the candidates whose bit in set
// is the given one. It returns how many they are. Other threads may add to set.
func Filter(into []uint32, set []uint64, candidates []uint32, bit uint32) int {
	return filter(into, set, candidates, bit)
}

// Shorter stores in into, which has room for all, the places i at which
// from+weights[i] is less than the distance of targets[i], and returns how many
// they are. Distances are the bits of floats, and other threads may lower them.
// No number is negative.
func Shorter(into []uint32, distances []uint64, targets []uint32, weights []float32, from float64) int {
	return shorter(into, distances, targets, weights, from)
}

// Tokens cuts text at every byte that is no digit: a stop. For each stop it stores
// the number before it, and the stop itself, or 0 if that number does not have
// from 1 to 8 digits. It gives up at 64 digits in a row, and returns the count of
// stops. values and stops need room for 16 more than that.
func Tokens(values []uint32, stops []byte, text []byte) int { return tokens(values, stops, text) }

// FastTokens reports whether Tokens beats reading number by number.
func FastTokens() bool { return false }

// Prefetch does nothing here.
func Prefetch([]uint32) {}
