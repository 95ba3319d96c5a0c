package kernels_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/fragment/graphtest"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/partition"
	"graphmeter/kernels"
	"graphmeter/spmd"
)

// PageRank's counted bytes equal the words of the paper's equations exactly, and
// what one rank foresees for that many equals both.
func TestCountedBytesAreTheModelsWords(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, l, p := graphtest.DrawGraph(t), graphtest.DrawLaunch(t), kernels.Defaults()
		first := payload.FirstWorker(l.Route)
		workers := l.Ranks - first

		owners, sent := make([]int, g.N), make([][]int64, l.Ranks)
		if err := l.Run(g, fragment.InEdges, func(f *fragment.Fragment) error {
			x := engine.NewExchange(f, l.Route, payload.Count)
			_, err := kernel("pr").Run((*spmd.Graph)(x.Handle()), p)
			for _, index := range f.Index[:f.Owned] {
				owners[index] = f.Comm().Rank()
			}
			sent[f.Comm().Rank()] = x.Traffic().Sent
			return err
		}); err != nil {
			t.Fatal(err)
		}
		alpha, counted, onMaster := bruteAlpha(g, owners), int64(0), 0
		for from, row := range sent {
			for to, bytes := range row {
				words := alpha[[2]int{from, to}]
				if !g.Directed { // where they go the other way
					words = alpha[[2]int{to, from}]
				}
				if counted += bytes; l.Route.Scheme == comm.EdgeProportional && bytes != int64(8*p.Iterations*words) {
					t.Fatalf("rank %d sent %d bytes to %d, but α is %d", from, bytes, to, words)
				}
			}
		}
		for _, owner := range owners {
			if owner == 0 {
				onMaster++
			}
		}
		words, broadcasts := map[comm.Scheme]int{
			comm.Ring:         (workers - 1) * g.N,
			comm.MasterWorker: l.Ranks*g.N - onMaster, // (N+1)·V with a dedicated master
		}[l.Route.Scheme]
		if broadcasts && counted != int64(8*p.Iterations*words) {
			t.Fatalf("counted %d bytes, but the equation has %d words an iteration", counted, words)
		}

		if err := (graphtest.Launch{Ranks: 1, Threads: 2}).Run(g, fragment.InEdges|fragment.Ranges, func(f *fragment.Fragment) error {
			plan, err := f.Assign(fragment.Options{Partition: l.Partition}, workers)
			if foreseen := f.Census(plan.Vertices, workers).Step(l.Route, 8).Bytes(); foreseen*int64(p.Iterations) != counted {
				return fmt.Errorf("foresaw %d bytes an iteration, but counted %d in all", foreseen, counted)
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
	})
}

// On an edge partition an iteration sends a word to each mirror, and one back from each that holds
// an in-edge. What one rank foresees differs from that only by the lists of those mirrors.
func TestTrafficFollowsTheReplicationFactor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, l, p := graphtest.DrawGraph(t), graphtest.DrawLaunch(t, partition.Edge, partition.Hybrid, partition.Arc), kernels.Defaults()
		var counted, mirrors int64
		if err := l.Run(g, fragment.InEdges, func(f *fragment.Fragment) error {
			graph := l.GraphOf(f)
			_, err := kernel("pr").Run(graph, p)
			if bytes, all := graph.PayloadBytes(), comm.Sum(f.Comm(), int64(f.Local())); f.Comm().Rank() == 0 {
				counted, mirrors = bytes/int64(p.Iterations), all-f.Vertices
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
		workers := l.Ranks - payload.FirstWorker(l.Route)
		if err := (graphtest.Launch{Ranks: 1, Threads: 1}).Run(g, fragment.InEdges|fragment.Ranges, func(f *fragment.Fragment) error {
			plan, err := f.Assign(l.Options(0), workers)
			census, foreseen := plan.CutCensus(), int64(0)
			for _, step := range census.Steps(l.Route, 8) {
				foreseen += step.Bytes()
			}
			lists := min(mirrors, int64(workers*workers))*5 + mirrors/2
			words := 2 * mirrors
			if plan.IsCheckerboard { // where a mirror either gives or gets
				words = mirrors
			}
			if payload.Broadcasts(l.Route.Scheme) {
				lists *= int64(l.Ranks)
			} else if lists = 0; l.Route.Scheme == comm.EdgeProportional && (!g.Directed || plan.IsCheckerboard) && foreseen != 8*words {
				return fmt.Errorf("foresaw %d bytes for %d mirrors", foreseen, mirrors)
			}
			if sum(census.Mirrors) != mirrors || counted < foreseen || counted > foreseen+lists {
				return fmt.Errorf("foresaw %d mirrors and %d bytes, but counted %d and %d", sum(census.Mirrors), foreseen, mirrors, counted)
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
	})
}

func sum(counts []int64) (total int64) {
	for _, count := range counts {
		total += count
	}
	return total
}

// bruteAlpha counts, for each pair of ranks, the vertices of the second that have
// an edge from the first.
func bruteAlpha(g *graphtest.Graph, owners []int) map[[2]int]int {
	reached, alpha := map[[2]int]bool{}, map[[2]int]int{}
	for _, e := range g.Edges {
		ends := [][2]int64{{e.From, e.To}, {e.To, e.From}}
		if g.Directed {
			ends = ends[:1]
		}
		for _, arc := range ends {
			if from, to := owners[arc[0]], owners[arc[1]]; from != to && !reached[[2]int{from, int(arc[1])}] {
				reached[[2]int{from, int(arc[1])}] = true
				alpha[[2]int{from, to}]++
			}
		}
	}
	return alpha
}
