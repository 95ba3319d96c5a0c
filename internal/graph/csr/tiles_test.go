package csr

import (
	"math/rand/v2"
	"slices"
	"testing"

	"graphmeter/internal/machine/par"
)

func rowsOf(rows int, row func(v int) []uint32) *Adjacency {
	a := &Adjacency{Offsets: []uint64{0}}
	for v := range rows {
		a.Targets = append(a.Targets, slices.Compact(slices.Sorted(slices.Values(row(v))))...)
		a.Offsets = append(a.Offsets, uint64(len(a.Targets)))
	}
	return a
}

func TestTilesSumAsRowsDoAndGiveThemBack(t *testing.T) {
	const rows, columns = 20_000, 5 << segmentBits
	random := rand.New(rand.NewPCG(5, 6))
	a := rowsOf(rows, func(v int) []uint32 {
		size := []int{0, 1, 30}[v%3]
		if v == 7 {
			size = 2 * blockArcs
		}
		row := make([]uint32, size)
		for i := range row {
			row[i] = random.Uint32N(columns)
		}
		return row
	})
	values, want := make([]float64, columns), make([]float64, rows)
	for i := range values {
		values[i] = float64(random.IntN(1000)) // whose sums are exact
	}
	for v := range want {
		for _, w := range a.Row(uint32(v)) {
			want[v] += values[w]
		}
	}
	before, got := slices.Clone(a.Targets), slices.Repeat([]float64{1}, rows)
	tiles := Tile(par.NewTeam(3), a, rows, columns)
	if tiles.Sum(got, values); !slices.Equal(got, want) {
		t.Error("the sums differ")
	}
	if tiles.Restore(); !slices.Equal(a.Targets, before) {
		t.Error("the rows have changed")
	}
}

func TestTilesPayOnlyForScatteredArcs(t *testing.T) {
	const rows, columns = 10_000, 2 * FewestTiled
	random := rand.New(rand.NewPCG(5, 6))
	for name, c := range map[string]struct {
		column func(v uint32) uint32
		want   bool
	}{
		"scattered": {func(uint32) uint32 { return random.Uint32N(columns) }, true},
		"to hubs":   {func(uint32) uint32 { return random.Uint32N(100_000) }, false},
		"a band":    {func(v uint32) uint32 { return FewestTiled + v + random.Uint32N(500) }, false},
	} {
		a := rowsOf(rows, func(v int) (row []uint32) {
			for range 20 {
				row = append(row, c.column(uint32(v)))
			}
			return row
		})
		if a.PaysToTile(rows, columns) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
