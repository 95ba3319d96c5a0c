package shard

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestOwnerFindsTheRange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b := BySize(rapid.SliceOfN(rapid.SampledFrom([]int{0, 1, 7, 5000}), 1, 9).Draw(t, "sizes"))
		for rank := range b.Ranks() {
			for i := b.Start(rank); i < b.Start(rank+1); i++ {
				if b.Owner(i) != rank {
					t.Fatalf("Owner(%d) = %d, want %d", i, b.Owner(i), rank)
				}
			}
		}
	})
}

func TestCutBalancesEdgeEnds(t *testing.T) {
	star := NewProfile(7)
	copy(star.Ends, []uint64{11, 1, 1, 1, 1, 1, 1})
	for _, c := range []struct {
		ranks, idle int
		want        []uint32
	}{{1, 0, []uint32{0, 7}}, {2, 0, []uint32{0, 1, 7}}, {3, 1, []uint32{0, 0, 1, 7}}} {
		if got := star.Cut(c.ranks, c.idle).starts; !slices.Equal(got, c.want) {
			t.Errorf("Cut(%d, %d) = %v, want %v", c.ranks, c.idle, got, c.want)
		}
	}
}
