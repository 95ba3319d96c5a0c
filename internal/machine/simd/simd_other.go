//go:build !amd64

package simd

// Each of these is described in simd_amd64.go.

func Level() string                                        { return "none" }
func GatherSum(values []float64, indexes []uint32) float64 { return gatherSum(values, indexes) }
func SumRows(sums, values []float64, indexes []uint32, starts, ends []uint64) {
	sumRows(sums, values, indexes, starts, ends)
}
func SumEvenRows(sums, values []float64, indexes []uint32, length int) {
	sumEvenRows(sums, values, indexes, length)
}
func SumTile(sums, values []float64, arcs []uint32)           { sumTile(sums, values, arcs) }
func Gather(into, values, indexes []uint32)                   { gather(into, values, indexes) }
func CountEqual(list []uint32, value uint32) int              { return countEqual(list, value) }
func Ascends(list []uint32) bool                              { return ascends(list) }
func CountMembers(set []uint64, candidates []uint32) int      { return countMembers(set, candidates) }
func CountJoined(rows []uint64, stride int, set []uint64) int { return countJoined(rows, stride, set) }
func AnyMember(set []uint64, candidates []uint32) bool        { return anyMember(set, candidates) }
func Filter(into []uint32, set []uint64, candidates []uint32, bit uint32) int {
	return filter(into, set, candidates, bit)
}
func Shorter(into []uint32, distances []uint64, targets []uint32, weights []float32, from float64) int {
	return shorter(into, distances, targets, weights, from)
}
func PlacesWithin(into, list []uint32, lo, hi uint32) int   { return placesWithin(into, list, lo, hi) }
func Tokens(values []uint32, stops []byte, text []byte) int { return tokens(values, stops, text) }
func FastTokens() bool                                      { return false }
func Prefetch([]uint32)                                     {}

func leadingZeroInside([]byte) (found bool, end int) { return false, 0 }
func PrefetchRows([]uint64, []uint32, []uint32)      {}
