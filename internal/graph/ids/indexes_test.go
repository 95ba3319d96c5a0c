package ids

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestInterpolateIsABinarySearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sorted := slices.Compact(slices.Sorted(slices.Values(rapid.SliceOfN(rapid.Int64(), 0, 300).Draw(t, "ids"))))
		for _, id := range append(rapid.SliceOf(rapid.Int64()).Draw(t, "others"), sorted...) {
			at, found := interpolate(sorted, id)
			if wantAt, wantFound := slices.BinarySearch(sorted, id); at != wantAt || found != wantFound {
				t.Fatalf("%d is at %d (%v), want %d (%v)", id, at, found, wantAt, wantFound)
			}
		}
	})
}
