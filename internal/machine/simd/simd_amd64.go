package simd

import "golang.org/x/sys/cpu"

// The assembly reads these on every call. GODEBUG=cpu.avx512f=off and
// cpu.avx2=off clear them.
var (
	useAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT
	useAVX512 = useAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ
	useVBMI2  = useAVX512 && cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512VBMI2
)

// bitPlaces lists the places of the bits of each byte. With it AVX2 packs the chosen
// lanes of a register, for which it has no instruction.
//
//nolint:unused // assembly reads it
var bitPlaces = func() (table [256][8]byte) {
	for mask := range table {
		places := table[mask][:0]
		for bit := range byte(8) {
			if mask>>bit&1 != 0 {
				places = append(places, bit)
			}
		}
	}
	return table
}()

// Level names the vector instructions in use.
func Level() string {
	switch {
	case useAVX512:
		return "AVX-512"
	case useAVX2:
		return "AVX2"
	}
	return "none"
}

// GatherSum returns the sum of values[i] over the indexes.
//
//go:noescape
func GatherSum(values []float64, indexes []uint32) float64

// SumRows sets each sums[i] to GatherSum(values, indexes[starts[i]:ends[i]]).
//
//go:noescape
func SumRows(sums, values []float64, indexes []uint32, starts, ends []uint64)

// SumEvenRows is SumRows for rows that lie end to end and have one length, above 0 and below [Short].
//
//go:noescape
func SumEvenRows(sums, values []float64, indexes []uint32, length int)

// SumTile adds to the sum of each arc's row the value of its column. An arc has its row above [ColumnBits] of its
// column. It takes four parts of them in turn, since the additions to one row must wait for each other.
//
//go:noescape
func SumTile(sums, values []float64, arcs []uint32)

// Gather sets into[at] to values[indexes[at]].
//
//go:noescape
func Gather(into, values, indexes []uint32)

// CountEqual returns how often value occurs in list.
//
//go:noescape
func CountEqual(list []uint32, value uint32) int

// Ascends reports whether each element is less than the next.
//
//go:noescape
func Ascends(list []uint32) bool

// CountMembers returns how many of the candidates have their bit in set.
//
//go:noescape
func CountMembers(set []uint64, candidates []uint32) int

// CountJoined returns how many pairs of a set's members are joined, in a bit matrix whose rows take stride
// words each and list only lower members.
//
//go:noescape
func CountJoined(rows []uint64, stride int, set []uint64) int

// AnyMember reports whether one of the candidates has its bit in set.
//
//go:noescape
func AnyMember(set []uint64, candidates []uint32) bool

// Filter copies to into, which has room for all, the candidates whose bit in set
// is the given one. It returns how many they are. Other threads may add to set.
//
//go:noescape
func Filter(into []uint32, set []uint64, candidates []uint32, bit uint32) int

// Shorter stores in into, which has room for all, the places i at which
// from+weights[i] is less than the distance of targets[i], and returns how many
// they are. Distances are the bits of floats, and other threads may lower them.
// No number is negative.
//
//go:noescape
func Shorter(into []uint32, distances []uint64, targets []uint32, weights []float32, from float64) int

// PlacesWithin stores in into, which has room for all, the places of the entries in [lo, hi), and returns how
// many they are. The list's length is a multiple of 8.
//
//go:noescape
func PlacesWithin(into, list []uint32, lo, hi uint32) int

// Tokens cuts text at every byte that is no digit: a stop. For each stop it stores
// the number before it, and the stop itself, or 0 if that number does not have
// from 1 to 8 digits. It gives up at 64 digits in a row, and returns the count of
// stops. values and stops need room for 16 more than that.
//
//go:noescape
func Tokens(values []uint32, stops []byte, text []byte) int

// FastTokens reports whether Tokens beats reading number by number.
func FastTokens() bool { return useAVX2 }

// narrowTokens is Tokens without AVX-512. The twin takes the end of the text.
//
//nolint:unused // assembly jumps here
func narrowTokens(values []uint32, stops []byte, text []byte) int {
	count, taken := 0, 0
	if useAVX2 {
		count, taken = leadingTokens(values, stops, text)
	}
	return count + tokens(values[count:], stops[count:], text[taken:])
}

//go:noescape
//nolint:unused // see narrowTokens
func leadingTokens(values []uint32, stops []byte, text []byte) (count, taken int)

// Prefetch asks for the first cache lines of a list, and does not wait for them.
//
//go:noescape
func Prefetch(list []uint32)

// PrefetchRows asks for arcs[offsets[v]] for each of some vertices. Its loops are so short that many more
// cache misses overlap than in one that uses the rows.
//
//go:noescape
func PrefetchRows(offsets []uint64, arcs []uint32, vertices []uint32)

// leadingZeroInside looks at the runs that begin after the first byte and before end.
func leadingZeroInside(text []byte) (found bool, end int) {
	if !useAVX2 {
		return false, 0
	}
	return leadingZeroAVX2(text)
}

//go:noescape
func leadingZeroAVX2(text []byte) (found bool, end int)
