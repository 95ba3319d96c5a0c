package partition_test

import (
	"testing"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/graphtest"
	"graphmeter/internal/partition"
	"graphmeter/results"
)

// rebalance mends a partition of a grid by vertices, and returns its quality and the vertices moved.
func rebalance(t *testing.T, ranks int, partOf func(index uint32) uint32, goal int64) (quality results.Quality, moved int) {
	settings := partition.Defaults()
	settings.ByVertices, settings.Imbalance = true, 0.05
	if err := (graphtest.Launch{Ranks: ranks, Threads: 2}).Run(graphtest.Grid(20), fragment.InEdges, func(f *fragment.Fragment) error {
		assigned, own := make([]uint32, f.Local()), 0
		for v, index := range f.Index {
			assigned[v] = partOf(index)
		}
		partition.Rebalance(f.ForPartitioning(), assigned, 4, settings, goal)
		for v, index := range f.Index[:f.Owned] {
			if assigned[v] != partOf(index) {
				own++
			}
		}
		if census, all := f.Census(assigned, 4), comm.Sum(f.Comm(), own); f.Comm().Rank() == 0 {
			quality, moved = census.Quality(true), all
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	return quality, moved
}

// Four bands of five rows have 100 vertices each, may have 105, and make a Σα of 120.
func TestRebalanceMovesNoMoreThanItMust(t *testing.T) {
	bands := func(index uint32) uint32 { return index / 100 }
	strays := map[uint32]uint32{45: 2, 150: 3, 255: 0}
	for name, c := range map[string]struct {
		partOf func(uint32) uint32
		goal   int64
		moved  int
	}{
		"nothing wrong":  {bands, 120, 0},
		"a row too many": {func(index uint32) uint32 { return bands(index - min(index, 20)) }, 1000, 15},
		"three strays":   {func(index uint32) uint32 { return strayed(strays, index) }, 120, 3},
		"two will do":    {func(index uint32) uint32 { return strayed(strays, index) }, 125, 2},
	} {
		for _, ranks := range []int{1, 3} {
			if q, moved := rebalance(t, ranks, c.partOf, c.goal); q.Balance > 1.05 || q.Volume > c.goal || moved != c.moved {
				t.Errorf("%s on %d ranks: balance %v and Σα %d after %d moves, want %d", name, ranks, q.Balance, q.Volume, moved, c.moved)
			}
		}
	}
}

func strayed(strays map[uint32]uint32, index uint32) uint32 {
	if part, isStray := strays[index]; isStray {
		return part
	}
	return index / 100
}
