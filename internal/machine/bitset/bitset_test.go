package bitset

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSetAgreesWithASortedList(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.SampledFrom([]int{1, 64, 200, 100_000}).Draw(t, "n")
		list := rapid.SliceOfDistinct(rapid.Uint32Range(0, uint32(n-1)), rapid.ID).Draw(t, "list")
		want := slices.Sorted(slices.Values(list))
		set := New(n)
		if set.Sort(list); !slices.Equal(list, want) || len(set.AppendTo(nil, 0)) != 0 {
			t.Fatalf("Sort gave %v, or left its scratch dirty", list)
		}
		for _, i := range list {
			if !set.Claim(i) || set.Claim(i) || !set.Has(i) {
				t.Fatalf("%d was not claimed exactly once", i)
			}
		}
		ranked := NewRanked(set)
		for position, i := range want {
			if got := ranked.Rank(i); int(got) != position {
				t.Fatalf("Rank(%d) = %d, want %d", i, got, position)
			}
		}
		hi := rapid.IntRange(0, ranked.Len()).Draw(t, "hi")
		lo := rapid.IntRange(0, hi).Draw(t, "lo")
		if got := ranked.Members(uint32(lo), uint32(hi)); !slices.Equal(got, want[lo:hi]) {
			t.Fatalf("Members(%d, %d) = %v, want %v", lo, hi, got, want[lo:hi])
		}
	})
}

func TestRangesAndMarks(t *testing.T) {
	for _, span := range [][2]uint32{{0, 0}, {0, 64}, {3, 9}, {60, 200}, {64, 129}} {
		s, want := New(256), []uint32(nil)
		for i := span[0]; i < span[1]; i++ {
			want = append(want, i)
		}
		if s.AddRange(span[0], span[1]); !slices.Equal(s.AppendTo(nil, 0), want) {
			t.Errorf("the range %v has %v", span, s.AppendTo(nil, 0))
		}
	}
	marks := NewMarks(256)
	for _, list := range [][]uint32{{1, 1, 63, 64, 64, 200}, {70, 199, 201}} {
		marks.Mark(list)
		for place, i := range slices.Compact(slices.Clone(list)) {
			if marks.Rank(i) != uint32(place) {
				t.Errorf("in %v, %d has the place %d", list, i, marks.Rank(i))
			}
		}
		marks.RemoveAll(list)
	}
}
