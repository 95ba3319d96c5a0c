package partition_test

import (
	"flag"
	"maps"
	"math"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/gen"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/partition"
	"graphmeter/io/edges"
	"graphmeter/results"
)

// The same cases on every run; -rapid.seed gives others.
func init() { _ = flag.Set("rapid.seed", "1") }

type edge = [2]uint32

// An outcome has a part for each vertex, as a loop, or for each edge.
type outcome struct {
	placed  map[edge]uint32
	quality results.Quality
}

type failer interface {
	Errorf(format string, args ...any)
	Fatal(args ...any)
}

func divide(t failer, source func(rank int) edges.Source, ranks int, name string, parts int, s partition.Settings) outcome {
	method, _ := partition.Find(name)
	o := outcome{placed: map[edge]uint32{}}
	var lock sync.Mutex
	if err := local.Run(ranks, func(c *comm.Comm) error {
		f, err := fragment.Load(c, source(c.Rank()), fragment.Options{Needs: fragment.InEdges | fragment.Ranges})
		if err != nil {
			return err
		}
		defer f.Free()
		var items []edge
		plan, err := f.Assign(fragment.Options{Partition: name, Settings: s}, parts)
		assigned := plan.Vertices
		var quality results.Quality
		if method.Family == partition.Vertex || plan.IsCheckerboard {
			quality = new(f.Census(assigned, parts)).Quality(s.ByVertices)
			if plan.IsCheckerboard {
				quality = partition.TakeCheckerboardCensus(plan.Graph, assigned, parts).Quality()
			}
			for _, index := range f.Index[:f.Owned] {
				items = append(items, edge{index, index})
			}
		} else {
			assigned, quality = plan.Edges, partition.TakeCutCensus(plan.Graph, plan.Edges, plan.Vertices, parts).Quality()
			for _, e := range plan.Graph.EdgeList() {
				items = append(items, edge{f.Index[e.From], f.Index[e.To]})
			}
		}
		lock.Lock()
		defer lock.Unlock()
		for i, item := range items {
			if _, twice := o.placed[item]; twice || int(assigned[i]) >= parts {
				t.Errorf("%v is placed twice, or in part %d of %d", item, assigned[i], parts)
			}
			o.placed[item] = assigned[i]
		}
		o.quality = quality
		return err
	}, comm.WithThreads(ranks%3+1)); err != nil {
		t.Fatal(err)
	}
	return o
}

// A graph has the vertices below n, and each edge once.
type graph struct {
	n        uint32
	edges    map[edge]bool
	directed bool
}

func drawGraph(t *rapid.T) graph {
	g := graph{rapid.Uint32Range(1, 300).Draw(t, "n"), map[edge]bool{}, rapid.Bool().Draw(t, "directed")}
	random := seeded.Stream(rapid.Uint64().Draw(t, "seed"))
	for range rapid.IntRange(0, 5*int(g.n)).Draw(t, "m") {
		u, v := random.Below(g.n), random.Below(g.n)>>random.Below(5)
		if !g.directed {
			u, v = min(u, v), max(u, v)
		}
		if u != v {
			g.edges[edge{u, v}] = true
		}
	}
	return g
}

func (g graph) source(rank int) edges.Source {
	list := &edges.List{Directed: g.directed}
	for v := uint32(0); v < g.n && rank == 0; v++ {
		list.Vertices = append(list.Vertices, int64(v))
	}
	for e := range g.edges {
		if rank == 0 {
			list.Edges = append(list.Edges, edges.Edge{From: int64(e[0]), To: int64(e[1]), Weight: 1})
		}
	}
	return list
}

// The census of a checkerboard is held against the traffic that kernels count.
func TestEveryMethodPlacesEverythingOnceAndIsMeasuredRight(t *testing.T) {
	for _, name := range partition.Names() {
		method, _ := partition.Find(name)
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			g, parts := drawGraph(t), rapid.SampledFrom([]int{1, 2, 3, 7, 16, 70}).Draw(t, "parts")
			s := partition.Settings{
				ByVertices: rapid.Bool().Draw(t, "by vertices"), Imbalance: rapid.SampledFrom([]float64{0, 0.03, 0.5}).Draw(t, "imbalance"),
				Passes: rapid.IntRange(1, 2).Draw(t, "passes"), Threshold: 3, Distributed: rapid.Bool().Draw(t, "distributed"), Seed: 5,
			}
			alone, spread := divide(t, g.source, 1, name, parts, s), divide(t, g.source, rapid.IntRange(2, 4).Draw(t, "ranks"), name, parts, s)
			if !maps.Equal(alone.placed, spread.placed) {
				t.Fatal("the number of ranks changed the partition")
			}
			if method.Family == partition.Arc {
				if len(alone.placed) != int(g.n) || !slices.Equal(figures(alone.quality), figures(spread.quality)) {
					t.Fatalf("placed %d of %d, and measured %v or %v", len(alone.placed), g.n, figures(alone.quality), figures(spread.quality))
				}
				return
			}
			want, loads, heaviest := bruteForce(g, alone.placed, parts, method.Family, s.ByVertices)
			for _, got := range []results.Quality{alone.quality, spread.quality} {
				if !slices.EqualFunc(figures(got), figures(want), func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
					t.Fatalf("measured %v, want %v", figures(got), figures(want))
				}
			}
			mean := sum(loads) / float64(parts)
			limit := max(math.Ceil(mean), (1+s.Imbalance)*mean+1e-9)
			if heaviest > 1 { // then even the best partition may exceed the imbalance
				limit = max(limit, mean+heaviest)
			}
			if method.Bounded && slices.Max(loads) > limit {
				t.Fatalf("a part holds %v, but the limit is %v", slices.Max(loads), limit)
			}
		}))
	}
}

func figures(q results.Quality) []float64 {
	all := []float64{q.Balance, q.ReplicationFactor}
	if c := q.Cuts; c != nil {
		all = append(all, float64(c.EdgeCut), c.CutFraction, float64(c.Volume), c.Conductance, c.RatioCut, c.NormalisedCut)
	}
	return all
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

func over(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// bruteForce takes each measure straight from its definition. It also returns the
// loads, and the weight of the heaviest item.
func bruteForce(g graph, placed map[edge]uint32, parts int, family partition.Family, byVertices bool) (q results.Quality, loads []float64, heaviest float64) {
	counts := func() []float64 { return make([]float64, parts) }
	vertices, ends, cut, held := counts(), counts(), counts(), counts()
	known, sent, degrees := map[edge]bool{}, map[edge]bool{}, make([]float64, g.n) // by vertex and part
	for e := range g.edges {
		degrees[e[0]]++
		degrees[e[1]]++
		if part, isPlaced := placed[e]; isPlaced {
			known[edge{e[0], part}], known[edge{e[1], part}] = true, true
			held[part]++
			continue
		}
		a, b := placed[edge{e[0], e[0]}], placed[edge{e[1], e[1]}]
		ends[a]++
		ends[b]++
		if a != b {
			cut[a]++
			cut[b]++
			known[edge{e[0], b}], known[edge{e[1], a}], sent[edge{e[1], a}] = true, true, true
			if !g.directed {
				sent[edge{e[0], b}] = true
			}
		}
	}
	for v := range g.n {
		if part, isPlaced := placed[edge{v, v}]; isPlaced || degrees[v] == 0 {
			known[edge{v, part}] = true
			vertices[part]++
		}
	}
	loads, heaviest = held, 1
	if family == partition.Vertex {
		q.Cuts = &results.Cuts{EdgeCut: int64(sum(cut) / 2), CutFraction: over(sum(cut)/2, float64(len(g.edges))), Volume: int64(len(sent))}
		for part := range parts {
			q.Conductance += over(cut[part], min(ends[part], sum(ends)-ends[part]))
			q.RatioCut += over(cut[part], vertices[part])
			q.NormalisedCut += over(cut[part], ends[part])
		}
		if loads = vertices; !byVertices {
			loads, heaviest = ends, slices.Max(degrees)
		}
	}
	q.Balance, q.ReplicationFactor = max(1, over(slices.Max(loads)*float64(parts), sum(loads))), float64(len(known))/float64(g.n)
	return q, loads, heaviest
}

func generated(g gen.Generator) func(int) edges.Source { return func(int) edges.Source { return g } }

func TestThePublishedOrderHoldsOnAPowerLawGraph(t *testing.T) {
	source, last := generated(gen.RMAT{Scale: 12, EdgeFactor: 16, A: .57, B: .19, C: .19}), 0.0
	for _, name := range []string{"ne", "hdrf", "dbh", "random"} {
		factor := divide(t, source, 2, name, 16, partition.Defaults()).quality.ReplicationFactor
		if factor <= last {
			t.Errorf("%s replicates %v times, the method before it %v", name, factor, last)
		}
		last = factor
	}
}

func TestVertexMethodsFindTheShapeOfAGrid(t *testing.T) {
	volume := func(name string, s partition.Settings) int64 {
		quality := divide(t, generated(gen.Grid{Side: 64}), 2, name, 16, s).quality
		if quality.Balance > 1.03 && name != "hash" {
			t.Errorf("%s has a balance of %v", name, quality.Balance)
		}
		return quality.Volume
	}
	usual, restreamed, distributed := partition.Defaults(), partition.Defaults(), partition.Defaults()
	restreamed.Passes, distributed.Distributed = 3, true
	// Squares of 16×16 have 6 borders of 64 vertices on each side. Slanting borders do better.
	if got := volume("volume", usual); got > 6*64*2 {
		t.Errorf("volume reaches %d", got)
	}
	if refined, start := volume("volume", distributed), volume("fennel", restreamed); refined >= start {
		t.Errorf("the distributed refinement takes %d to %d", start, refined)
	}
	for _, name := range []string{"ldg", "fennel", "spinner"} {
		if got, hashed := volume(name, usual), volume("hash", usual); got > hashed/2 {
			t.Errorf("%s reaches %d, and hash %d", name, got, hashed)
		}
	}
}
