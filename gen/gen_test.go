package gen

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/stat"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/whole"
	"graphmeter/internal/machine/traits"
	"graphmeter/io/edges"
	"graphmeter/kernels"
)

type heap struct {
	sync.Mutex
	edges.Batch
}

func (h *heap) Intern([]byte) int64 { panic("generators make no names") }

func (h *heap) Add(_ int, batch *edges.Batch) {
	h.Lock()
	defer h.Unlock()
	h.Edges, h.Vertices = append(h.Edges, batch.Edges...), append(h.Vertices, batch.Vertices...)
}

// generate returns the edges in order, and the most that one rank made.
func generate(t *testing.T, g Generator, ranks, threads int) (all edges.Batch, most int) {
	t.Helper()
	heaps := make([]heap, ranks)
	if err := local.Run(ranks, func(c *comm.Comm) error { return g.Read(c, &heaps[c.Rank()]) }, comm.WithThreads(threads)); err != nil {
		t.Fatal(err)
	}
	for i := range heaps {
		all.Edges, all.Vertices = append(all.Edges, heaps[i].Edges...), append(all.Vertices, heaps[i].Vertices...)
		most = max(most, len(heaps[i].Edges))
	}
	slices.SortFunc(all.Edges, func(a, b edges.Edge) int { return cmp.Or(int(a.From-b.From), int(a.To-b.To)) })
	return all, most
}

func TestRanksAndThreadsChangeNothing(t *testing.T) {
	for _, g := range []Generator{
		FFT{Vertices: 7000, Alpha: 10}, FFT{Vertices: 7000, Alpha: 80, Diameter: 40}, FFT{Vertices: 1, Alpha: 1},
		RMAT{Scale: 12, EdgeFactor: 8, A: .57, B: .19, C: .19}, Grid{Side: 30}, LDBC{Vertices: 7000}, Roads{Vertices: 3000},
	} {
		want, _ := generate(t, g, 1, 1)
		got, most := generate(t, g, 5, 3)
		if !slices.Equal(got.Edges, want.Edges) || len(got.Vertices) != len(want.Vertices) {
			t.Errorf("%+v: %d edges on five ranks are not the %d on one", g, len(got.Edges), len(want.Edges))
		}
		if most > len(want.Edges)/4 {
			t.Errorf("%+v: one of five ranks made %d of %d edges", g, most, len(want.Edges))
		}
	}
}

func hopsIn(batch edges.Batch) []uint32 {
	out := make([][]whole.Arc, len(batch.Vertices))
	for _, e := range batch.Edges {
		out[e.From] = append(out[e.From], whole.Arc{To: int(e.To)})
	}
	bfs, _ := kernels.Select("bfs")
	return traits.Of(bfs[0]).Twin(whole.New(out, false), kernels.Params{}, whole.Named{}).Integers
}

func TestFFTHasItsShape(t *testing.T) {
	standard, _ := generate(t, FFT{Vertices: 10_000, Alpha: 10, Seed: 1}, 1, 2)
	// The limits have the mean round(n^(0.512 − 0.028 log n)) = 40, and most are met.
	if degree := 2 * float64(len(standard.Edges)) / 10_000; degree < 25 || degree > 40 {
		t.Errorf("the mean degree is %v", degree)
	}
	weights := map[float64]int{}
	for _, e := range standard.Edges {
		weights[e.Weight]++
	}
	for weight := 1.0; weight <= 100; weight++ {
		if share := float64(weights[weight]) / float64(len(standard.Edges)); math.Abs(share-0.01) > 0.002 || len(weights) != 100 {
			t.Fatalf("the weight %v has a share of %v among %d", weight, share, len(weights))
		}
	}
	if depth := slices.Max(slices.DeleteFunc(hopsIn(standard), func(hops uint32) bool { return hops == kernels.Unreached })); depth > 6 {
		t.Errorf("the standard graph is %d deep", depth)
	}
	stretched, _ := generate(t, FFT{Vertices: 20_000, Alpha: 80, Diameter: 50, Seed: 1}, 1, 2)
	if hops := hopsIn(stretched); slices.Max(hops) < 40 || slices.Max(hops) > 70 {
		t.Errorf("hops in the stretched graph go from %d to %d", slices.Min(hops), slices.Max(hops))
	}
}

func TestRMATFavoursItsQuadrants(t *testing.T) {
	// At scale 1 an edge is one draw. Loops come from the first and last quadrant.
	all, _ := generate(t, RMAT{Scale: 1, EdgeFactor: 50_000, A: .55, B: .1, C: .15}, 1, 2)
	var counts [4]float64
	for _, e := range all.Edges {
		counts[2*e.From+e.To] += 1e-5
	}
	slices.Sort(counts[:])
	for i, want := range []float64{.1, .15, .2, .55} {
		if math.Abs(counts[i]-want) > 0.01 {
			t.Errorf("the quadrants have the shares %v", counts)
		}
	}
}

type countingHeap struct {
	heap
	effort
}

func (h *countingHeap) CountTrials(trials, edges int64) { h.effort = effort{trials, edges} }

func TestSamplersCountTheirTrials(t *testing.T) {
	perEdge := func(g Generator) (trials float64) {
		if err := local.Run(1, func(c *comm.Comm) error {
			var made countingHeap
			err := g.Read(c, &made)
			if trials = float64(made.trials) / float64(made.edges); int(made.edges) != len(made.Edges) {
				t.Errorf("counted %d edges, but made %d", made.edges, len(made.Edges))
			}
			if estimate := g.Info().Edges; estimate > made.edges || 2*estimate < made.edges {
				t.Errorf("estimated %d edges, but made %d", estimate, made.edges)
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
		return trials
	}
	// Far trials of LDBC succeed once in five, and then the vertex may be full.
	if fft, ldbc := perEdge(FFT{Vertices: 10_000, Alpha: 10}), perEdge(LDBC{Vertices: 10_000}); fft < 1 || fft > 4 || ldbc < 5 {
		t.Errorf("FFT takes %v trials for an edge, and LDBC %v", fft, ldbc)
	}
}

func TestUpdatesDeleteWhatWasInserted(t *testing.T) {
	const count = 100_000
	update, inserted, deletions := RMAT{Scale: 20, EdgeFactor: 8, A: .55, B: .1, C: .1, Seed: 1}.Updates(), map[edges.Edge]bool{}, 0
	for i := range count {
		if e, deletes := update(i); !deletes {
			inserted[e] = true
		} else if deletions++; !inserted[e] {
			t.Fatalf("update %d deletes %v, which none has inserted", i, e)
		}
	}
	if share := float64(deletions) / count; math.Abs(share-0.0625) > 0.003 {
		t.Errorf("the share of deletions is %v", share)
	}
}

func TestBipartiteDegreesAreNormal(t *testing.T) {
	g, _ := Preset("bipartite", 1)
	if err := local.Run(1, func(c *comm.Comm) error {
		f, err := fragment.Load(c, g, fragment.Options{Needs: fragment.Bipartite})
		if err != nil {
			return err
		}
		defer f.Free()
		var degrees []float64
		for v, index := range f.Index {
			if index < f.Users {
				degrees = append(degrees, float64(f.Out.Degree(uint32(v))))
			}
		}
		if mean, deviation := stat.MeanStdDev(degrees, nil); f.Users != 9000 || f.Vertices != 9750 || f.Merged != 0 || math.Abs(mean-45) > 0.5 || math.Abs(deviation-15) > 0.5 {
			t.Errorf("%+v, with degrees of %v ± %v", f.Summary, mean, deviation)
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
}

// Edges between neighbours on the lattice cannot cross.
func TestRoadsAreConnectedSparseAndPlanar(t *testing.T) {
	for _, n := range []int{1, 2, 5, 10_000} {
		roads, _ := generate(t, Roads{Vertices: n, Seed: 1}, 2, 2)
		if slices.Contains(hopsIn(roads), kernels.Unreached) {
			t.Errorf("%d vertices are not connected", n)
		}
		if perVertex := float64(len(roads.Edges)) / float64(n); n > 1000 && (perVertex < 1.27 || perVertex > 1.33) {
			t.Errorf("%v edges a vertex", perVertex)
		}
		for _, e := range roads.Edges {
			curve := hilbert((bits.Len(uint(n-1)) + 1) / 2)
			a, b := curve.point(int(e.From)), curve.point(int(e.To))
			if (a.x-b.x)*(a.x-b.x)+(a.y-b.y)*(a.y-b.y) != 1 || e.Weight < 300 || e.Weight > 1840 {
				t.Fatalf("%+v joins %v and %v", e, a, b)
			}
		}
	}
}
