package kernels_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/comm"
	"graphmeter/internal/engine"
	"graphmeter/internal/payload"
	"graphmeter/kernels"
)

// PageRank's counted bytes equal the words of the paper's equations exactly, and
// what one rank foresees for that many equals both.
func TestCountedBytesAreTheModelsWords(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, l, p := drawGraph(t), drawLaunch(t), kernels.Defaults()
		first := l.route.FirstWorker()
		workers := l.ranks - first

		owners, sent := make([]int, g.n), make([][]int64, l.ranks)
		if err := l.run(g, engine.InEdges, func(f *engine.Fragment) error {
			x := engine.NewExchange(f, l.route, payload.Count)
			_, err := kernel("pr").Run(graphOf(x), p)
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
				if counted += bytes; l.route.Scheme == comm.EdgeProportional && bytes != int64(8*p.Iterations*alpha[[2]int{from, to}]) {
					t.Fatalf("rank %d sent %d bytes to %d, but α is %d", from, bytes, to, alpha[[2]int{from, to}])
				}
			}
		}
		for _, owner := range owners {
			if owner == 0 {
				onMaster++
			}
		}
		words, broadcasts := map[comm.Scheme]int{
			comm.Ring:         (workers - 1) * g.n,
			comm.MasterWorker: l.ranks*g.n - onMaster, // (N+1)·V with a dedicated master
		}[l.route.Scheme]
		if broadcasts && counted != int64(8*p.Iterations*words) {
			t.Fatalf("counted %d bytes, but the equation has %d words an iteration", counted, words)
		}

		if err := (launch{ranks: 1, threads: 2}).run(g, engine.InEdges|engine.Ranges, func(f *engine.Fragment) error {
			assigned, _, err := f.Assign(engine.Options{Partition: l.partition}, workers)
			if foreseen := f.Census(assigned, workers).Step(l.route, 8).Bytes(); foreseen*int64(p.Iterations) != counted {
				return fmt.Errorf("foresaw %d bytes an iteration, but counted %d in all", foreseen, counted)
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
	})
}

// bruteAlpha counts, for each pair of ranks, the vertices of the second that have
// an edge from the first.
func bruteAlpha(g *graph, owners []int) map[[2]int]int {
	reached, alpha := map[[2]int]bool{}, map[[2]int]int{}
	for _, e := range g.edges {
		ends := [][2]int64{{e.From, e.To}, {e.To, e.From}}
		if g.directed {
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
