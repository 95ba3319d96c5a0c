package engine

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestChangesRoundTripInLittleRoom(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.SampledFrom([]int{1, 9, 64, 1000}).Draw(t, "n")
		positions := rapid.SliceOfDistinct(rapid.Uint32Range(0, uint32(n-1)), rapid.ID).Draw(t, "positions")
		slices.Sort(positions)
		values := make([]byte, len(positions))
		for i := range values {
			values[i] = byte(i)
		}
		message := appendChanges(nil, positions, n, values)
		gotPositions, gotValues := readChanges(nil, message, n, 0)
		if !slices.Equal(gotPositions, positions) || !slices.Equal(gotValues, values) {
			t.Fatalf("read back %v and %v", gotPositions, gotValues)
		}
		if set := len(message) - len(values); set > 2+min(2*len(positions), (n+7)/8+n/128) {
			t.Fatalf("%d of %d positions took %d bytes", len(positions), n, set)
		}
	})
}
