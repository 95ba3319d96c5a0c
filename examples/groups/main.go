// Groups plants overlapping groups in a graph, and shows how well semicluster recovers them under some settings:
//
//	go run ./examples/groups
package main

import (
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"slices"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/io/edges"
	"graphmeter/kernels"
	"graphmeter/spmd"
)

const (
	groupCount, groupSize = 200, 10
	shared                = 2 // members that a group has in common with the next
	vertices              = groupCount * (groupSize - shared)
	inside                = 0.9 // the chance of an edge between two members
	noise                 = vertices
)

type setting struct {
	size, iterations, sent int
	boundary               float64
}

var settings = []setting{
	{4, 10, 4, 0.5}, // the defaults
	{10, 5, 16, 0.5}, {10, 20, 4, 0.5}, {10, 20, 16, 0.5},
	{20, 30, 16, 0.5}, {20, 30, 16, 0.2}, {20, 30, 16, 0.01},
}

func main() {
	if err := report(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func report(w io.Writer) error {
	groups, graph := plant()
	fmt.Fprintln(w, "| `--cluster-size` | `--iterations` | `--send` | `--boundary-factor` | F1 |\n|--:|--:|--:|--:|--:|")
	for _, s := range settings {
		found, err := cluster(graph, s)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "| %d | %d | %d | %v | %.2f |\n", s.size, s.iterations, s.sent, s.boundary, (bestMatches(groups, found)+bestMatches(found, groups))/2)
	}
	return nil
}

// plant lays the groups in a ring. The ids are shuffled, since ties go by them.
func plant() (groups [][]spmd.ID, graph *edges.List) {
	random := rand.New(rand.NewPCG(1, 1))
	ids, graph := random.Perm(vertices), &edges.List{}
	join := func(a, b spmd.ID) {
		graph.Edges = append(graph.Edges, edges.Edge{From: int64(a), To: int64(b), Weight: 1})
	}
	for g := range groupCount {
		var members []spmd.ID
		for i := range groupSize {
			newcomer := spmd.ID(ids[(g*(groupSize-shared)+i)%vertices])
			for _, member := range members {
				if random.Float64() < inside {
					join(member, newcomer)
				}
			}
			members, graph.Vertices = append(members, newcomer), append(graph.Vertices, int64(newcomer))
		}
		groups = append(groups, members)
	}
	for range noise {
		join(spmd.ID(random.IntN(vertices)), spmd.ID(random.IntN(vertices)))
	}
	return groups, graph
}

// cluster returns each cluster that is some vertex's best, once.
func cluster(graph *edges.List, s setting) (found [][]spmd.ID, err error) {
	p := kernels.Defaults()
	p.ClusterSize, p.Iterations, p.Sent, p.Boundary = s.size, s.iterations, s.sent, s.boundary
	semicluster, _ := kernels.Select("semicluster")
	err = local.Run(1, func(c *comm.Comm) error {
		g, err := spmd.Load(c, graph, spmd.Options{})
		if err != nil {
			return err
		}
		defer g.Free()
		result, err := semicluster[0].Run(g, p)
		for _, clusters := range result.Clusters {
			found = append(found, clusters[0].Members)
		}
		return err
	})
	slices.SortFunc(found, slices.Compare)
	return slices.CompactFunc(found, slices.Equal), err
}

// bestMatches returns the mean F1 of each set with the one among the others that is most like it.
func bestMatches(sets, others [][]spmd.ID) (mean float64) {
	for _, set := range sets {
		best := 0.0
		for _, other := range others {
			common := 0
			for _, member := range set {
				if slices.Contains(other, member) {
					common++
				}
			}
			best = max(best, 2*float64(common)/float64(len(set)+len(other)))
		}
		mean += best / float64(len(sets))
	}
	return mean
}
