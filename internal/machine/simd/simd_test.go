package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/sys/unix"

	"graphmeter/internal/machine/mem"
)

// atEdge returns a copy that ends where memory does, so that a read or write past
// its end crashes.
func atEdge[T any](t *testing.T, list []T) []T {
	page := unix.Getpagesize()
	region, err := unix.Mmap(-1, 0, 3*page, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err == nil {
		err = unix.Mprotect(region[2*page:], unix.PROT_NONE)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = unix.Munmap(region) })
	edge := mem.Cast[T](region[2*page-len(mem.Bytes(list)) : 2*page])
	copy(edge, list)
	return edge
}

func draw[T any](n int, next func() T) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = next()
	}
	return list
}

func TestLoopsAgreeWithTheirTwins(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 1))
		const size = 640
		reals := draw(size, func() float64 { return float64(random.IntN(100)) }) // whose sums are exact
		small := draw(size, func() uint32 { return random.Uint32N(4) })
		for n := range 140 {
			set := draw(size/64, func() uint64 { return random.Uint64() & random.Uint64() & random.Uint64() })
			indexes := atEdge(t, draw(n, func() uint32 { return random.Uint32N(size) }))
			weights := atEdge(t, draw(n, func() float32 { return float32(random.IntN(60)) }))
			got, want := atEdge(t, make([]uint32, n)), make([]uint32, n)
			check := func(name string, agree bool) {
				if !agree {
					t.Errorf("%s differs from its twin on %d elements", name, n)
				}
			}
			check("GatherSum", GatherSum(reals, indexes) == gatherSum(reals, indexes))
			cuts, gotSums, wantSums := []uint64{0, uint64(n / 9), uint64(n / 9), uint64(n)}, []float64{1, 2, 3}, []float64{1, 2, 3}
			SumRows(gotSums, reals, indexes, atEdge(t, cuts[:3]), cuts[1:])
			sumRows(wantSums, reals, indexes, cuts, cuts[1:])
			check("SumRows", slices.Equal(gotSums, wantSums))
			for length := 1; length < Short; length++ {
				gotSums, wantSums = atEdge(t, make([]float64, n/length)), make([]float64, n/length)
				SumEvenRows(gotSums, reals, indexes[n%length:], length)
				sumEvenRows(wantSums, reals, indexes[n%length:], length)
				check("SumEvenRows", slices.Equal(gotSums, wantSums))
			}
			tile := atEdge(t, draw(n, func() uint32 { return random.Uint32N(3)<<ColumnBits | random.Uint32N(size) }))
			gotSums, wantSums = []float64{1, 2, 3}, []float64{1, 2, 3}
			SumTile(gotSums, reals, tile)
			sumTile(wantSums, reals, tile)
			check("SumTile", slices.Equal(gotSums, wantSums))
			Gather(got, small, indexes)
			gather(want, small, indexes)
			check("Gather", slices.Equal(got, want))
			check("CountEqual", CountEqual(got, 0) == countEqual(want, 0))
			check("CountMembers", CountMembers(set, indexes) == countMembers(set, indexes))
			matrix := draw(size*len(set), random.Uint64)
			check("CountJoined", CountJoined(matrix, len(set), set[:n%len(set)]) == countJoined(matrix, len(set), set[:n%len(set)]))
			for _, candidates := range [][]uint32{indexes, indexes[:n/16], lateMember(set, indexes)} {
				check("AnyMember", AnyMember(set, candidates) == anyMember(set, candidates))
			}
			for bit := range uint32(2) {
				check("Filter", slices.Equal(got[:Filter(got, set, indexes, bit)], want[:filter(want, set, indexes, bit)]))
			}
			distances := mem.Cast[uint64](slices.Replace(slices.Clone(reals), 0, 2, math.Inf(1), 0))
			check("Shorter", slices.Equal(got[:Shorter(got, distances, indexes, weights, 3)], want[:shorter(want, distances, indexes, weights, 3)]))
			check("PlacesWithin", slices.Equal(got[:PlacesWithin(got, indexes[n%8:], 99, 400)], want[:placesWithin(want, indexes[n%8:], 99, 400)]))
			for i := range got {
				got[i] = 1<<31 - 9 + uint32(i)
			}
			if check("Ascends", Ascends(got)); n > 1 {
				at := 1 + random.IntN(n-1)
				got[at] = got[at-1]
				check("Ascends", Ascends(got) == ascends(got))
			}
			Prefetch(indexes)
			PrefetchRows(make([]uint64, size), nil, indexes)
		}
	})
}

// lateMember returns the candidates outside the set, and then one inside.
func lateMember(set []uint64, candidates []uint32) []uint32 {
	sorted := make([]uint32, len(candidates)+1)
	n := filter(sorted, set, candidates, 0)
	return sorted[:n+min(1, filter(sorted[n:], set, candidates, 1))]
}

func TestTokensAgreesWithItsTwin(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(2, 2))
		for n := range 600 {
			stopEvery := []int{2, 6, 40}[n%3]
			text := atEdge(t, draw(n, func() byte {
				if random.IntN(stopEvery) == 0 {
					return "\n ,/:\xff"[random.IntN(6)]
				}
				return '0' + byte(random.IntN(10))
			}))
			gotValues, gotStops, wantValues, wantStops := make([]uint32, n+16), make([]byte, n+16), make([]uint32, n), make([]byte, n)
			count := tokens(wantValues, wantStops, text)
			if got := Tokens(gotValues, gotStops, text); !slices.Equal(gotStops[:got], wantStops[:count]) {
				t.Fatalf("%q has the stops %q, want %q", text, gotStops[:got], wantStops[:count])
			}
			for i, stop := range wantStops[:count] {
				if stop != 0 && gotValues[i] != wantValues[i] {
					t.Fatalf("token %d of %q is %d, want %d", i, text, gotValues[i], wantValues[i])
				}
			}
		}
	})
}
