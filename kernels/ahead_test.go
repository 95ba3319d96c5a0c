package kernels_test

import (
	"math/rand/v2"
	"testing"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/graphtest"
	"graphmeter/kernels"
)

// Small graphs fit within a rank's slack. Here long paths lead from one dense cloud to the next, so
// the ranks run out of slack, run ahead of each other, and come back to wide levels.
func TestRunningAheadChangesNoAnswer(t *testing.T) {
	const clouds, cloud, path = 3, 6000, 40
	random, g := rand.New(rand.NewPCG(3, 3)), graphtest.NewGraph(clouds*(cloud+path))
	for first := 0; first < g.N; first += cloud + path {
		for v := max(first, 1); v <= first+path; v++ {
			g.Add(v-1, v)
		}
		for range 12 * cloud {
			g.Add(first+path+random.IntN(cloud), first+path+random.IntN(cloud))
		}
	}
	for e := range g.Edges {
		g.Edges[e].Weight = float64(1+random.IntN(1000)) / 8
	}
	for i, l := range []graphtest.Launch{
		{Ranks: 2, Threads: 2, Partition: "hash"},
		{Ranks: 2, Threads: 1},
		{Ranks: 2, Threads: 1, Needs: fragment.PairRows | fragment.InEdges},
		{Ranks: 2, Threads: 1, Partition: "dbh"},
		{Ranks: 5, Threads: 2, Partition: "2d", Route: comm.Route{Scheme: comm.TwoHop}},
	} {
		g.Directed = i == 1
		for _, name := range []string{"bfs", "sssp"} {
			if err := agree(l, g, kernel(name), kernels.Defaults()); err != nil {
				t.Errorf("%+v: %v", l, err)
			}
		}
	}
}
