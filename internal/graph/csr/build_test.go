package csr

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
)

type arcWeights map[Arc]float64

func (m arcWeights) add(arc Arc, weight float64) {
	if old, known := m[arc]; !known || weight < old {
		m[arc] = weight
	}
}

func contents(t *testing.T, a *Adjacency) arcWeights {
	t.Helper()
	found := arcWeights{}
	for v := range uint32(a.Rows()) {
		if !slices.IsSorted(a.Row(v)) {
			t.Fatalf("row %d is out of order", v)
		}
		for i, w := range a.Row(v) {
			found[Arc{v, w}] = a.Weight(a.Offsets[v] + uint64(i))
		}
	}
	if len(found) != len(a.Targets) {
		t.Fatalf("%d arcs, of which %d distinct", len(a.Targets), len(found))
	}
	return found
}

// The large cases fill several chunks and buckets, and leave the Go heap.
func TestBuildAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	small := func() float64 { return float64(random.IntN(9) - 1) }
	for name, c := range map[string]struct {
		rows, arcs int
		symmetric  bool
		weight     func() float64
		isPlaced   bool
	}{
		"no arcs":        {3, 0, true, nil, true},
		"dense":          {20, 2000, true, small, false},
		"large":          {100_000, 300_000, true, nil, false},
		"wide weights":   {70_000, 150_000, true, random.Float64, false},
		"large directed": {100_000, 150_000, false, random.Float64, false},
		"local":          {100_000, 300_000, true, nil, true},
		"local weights":  {100_000, 300_000, true, small, true},
		"local directed": {100_000, 300_000, false, small, true},
	} {
		t.Run(name, func(t *testing.T) {
			var list List
			want := arcWeights{}
			for i := range c.arcs {
				// Skewed, so that some counts overflow a byte.
				arc := Arc{random.Uint32N(uint32(c.rows)), random.Uint32N(uint32(c.rows)) >> random.IntN(16)}
				if c.isPlaced { // with repeats, and a hub
					arc = Arc{uint32(i / 3), uint32(max(0, i/3-random.IntN(5)) * min(1, i%1000))}
				}
				if arc.From == arc.To {
					continue
				}
				weight, weights := 1.0, []float64(nil)
				if c.weight != nil && i%7 != 0 {
					weight = c.weight()
					weights = []float64{weight}
				}
				if c.symmetric {
					want.add(Arc{arc.To, arc.From}, weight)
				}
				want.add(arc, weight)
				list.Append([]Arc{arc}, weights)
			}
			team, weighing := par.NewTeam(3), map[bool]Weighing{true: Lightest}[list.Weighted()]
			if paysToPlace(team, list, c.rows, weighing) != c.isPlaced {
				t.Error("the case does not reach its method")
			}
			a := Build(team, list, c.rows, c.rows, c.symmetric, weighing)
			defer a.Free()
			if a.Negative != slices.ContainsFunc(a.Narrow, func(w float32) bool { return w < 0 }) {
				t.Error("Negative is wrong")
			}
			if !maps.Equal(contents(t, a), want) {
				t.Fatal("Build lost or changed arcs")
			}
			reversed, both := arcWeights{}, arcWeights{}
			for arc := range want {
				reversed[Arc{arc.To, arc.From}], both[arc], both[Arc{arc.To, arc.From}] = 1, 1, 1
			}
			in := Transpose(team, a)
			if !slices.Equal(in.Targets, Transpose(par.NewTeam(1), a).Targets) || !maps.Equal(contents(t, in), reversed) || !maps.Equal(contents(t, Union(team, a, in, uint32(c.rows))), both) {
				t.Fatal("Transpose or Union lost or changed arcs")
			}
		})
	}
}

func TestColumnsWithoutRowsComeAndGo(t *testing.T) {
	const rows, columns = 300, 1000
	random, team := rand.New(rand.NewPCG(3, 4)), par.NewTeam(3)
	var list List
	held, all := arcWeights{}, arcWeights{}
	for range 20_000 {
		u, v, weight := random.Uint32N(rows), random.Uint32N(columns), random.Float64()
		if u == v {
			continue
		}
		if held.add(Arc{u, v}, weight); v < rows {
			held.add(Arc{v, u}, weight)
		}
		all[Arc{u, v}], all[Arc{v, u}] = 1, 1
		list.Append([]Arc{[]Arc{{u, v}, {v, u}}[random.IntN(2)]}, []float64{weight})
	}
	a := Build(team, list, rows, columns, true, Lightest)
	defer a.Free()
	for range 2 {
		if !maps.Equal(contents(t, a), held) {
			t.Fatal("the first rows have other arcs")
		}
		if AddReverseRows(team, a, a, rows, columns); !maps.Equal(contents(t, &Adjacency{Offsets: a.Offsets, Targets: a.Targets}), all) {
			t.Fatal("AddReverseRows lost or changed arcs")
		}
		a.Trim(rows)
	}
}

func TestBelow(t *testing.T) {
	all := []uint32{1, 3, 4, 8, 9, 12, 20, 21, 30}
	for n := range len(all) + 1 {
		for bound := range uint32(32) {
			if want, _ := slices.BinarySearch(all[:n], bound); Below(all[:n], bound) != want {
				t.Fatalf("Below(%v, %d) = %d, want %d", all[:n], bound, Below(all[:n], bound), want)
			}
		}
	}
}

func TestRegroupKeepsRowsSortedAndWeightsBeside(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	for _, c := range []struct{ groups, spacing int }{{2, 1}, {5, 9}, {40, 1}, {400, 9}} {
		const columns = 2000
		a := rowsOf(60, func(v int) (row []uint32) {
			for range v {
				row = append(row, random.Uint32N(columns)*uint32(c.spacing))
			}
			return row
		})
		known, names, want := bitset.New(columns*c.spacing), make([]uint32, columns), arcWeights{}
		for i := range names { // dealt round the groups
			known.Add(uint32(i * c.spacing))
			names[i] = uint32(i%c.groups*(columns/c.groups) + i/c.groups)
		}
		for v := range uint32(a.Rows()) {
			for _, w := range a.Row(v) {
				a.Wide, want[Arc{v, names[int(w)/c.spacing]}] = append(a.Wide, float64(w)), float64(w)
			}
		}
		if Regroup(par.NewTeam(2), a, new(bitset.NewRanked(known)), names, shard.Even(columns, c.groups)); !maps.Equal(contents(t, a), want) {
			t.Errorf("%+v: arcs were lost or changed", c)
		}
	}
}
