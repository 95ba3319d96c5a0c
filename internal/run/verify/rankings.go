package verify

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/kernels"
	"graphmeter/spmd"
)

// rankings returns the list of each vertex, with an item as a cluster of one.
func rankings(result kernels.Result) [][]kernels.Cluster {
	lists := append(make([][]kernels.Cluster, len(result.Items)), result.Clusters...)
	for v, items := range result.Items {
		for _, item := range items {
			lists[v] = append(lists[v], kernels.Cluster{Members: []spmd.ID{item.ID}, Score: item.Score})
		}
	}
	return lists
}

func sameRanking(got, want []kernels.Cluster) bool {
	return slices.EqualFunc(got, want, func(a, b kernels.Cluster) bool {
		return slices.Equal(a.Members, b.Members) && Close(a.Score, b.Score, Tolerance)
	})
}

func gatherRankings(f *fragment.Fragment, owned [][]kernels.Cluster) [][]kernels.Cluster {
	type entry struct {
		index   uint32
		member  spmd.ID
		score   float64
		isFirst bool
	}
	var own []entry
	for v, clusters := range owned {
		for _, cluster := range clusters {
			for i, member := range cluster.Members {
				own = append(own, entry{f.Index[v], member, cluster.Score, i == 0})
			}
		}
	}
	all := comm.Gather(f.Comm(), own).Data
	if f.Comm().Rank() != 0 {
		return nil
	}
	lists := make([][]kernels.Cluster, f.Vertices)
	for _, e := range all {
		if e.isFirst {
			lists[e.index] = append(lists[e.index], kernels.Cluster{Score: e.score})
		}
		last := &lists[e.index][len(lists[e.index])-1]
		last.Members = append(last.Members, e.member)
	}
	return lists
}
