package verify

import (
	"fmt"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/engine"
	"graphmeter/internal/reference"
	"graphmeter/kernels"
)

// checkRankings is Check for a kernel that gives each vertex a list.
func checkRankings(f *engine.Fragment, whole *reference.Graph, k kernels.Kernel, p kernels.Params, result kernels.Result) error {
	got := gatherRankings(f, result)
	if f.Comm().Rank() != 0 {
		return mismatchAt(f, k, nil, "")
	}
	var want func(v int) []reference.Choice
	limit := p.Top
	if k.Kind == kernels.Clusters {
		all := whole.Semiclusters(reference.Settings{Boundary: p.Boundary, Size: p.ClusterSize, Kept: p.Kept, Sent: p.Sent, Iterations: p.Iterations})
		want, limit = func(v int) []reference.Choice { return all[v] }, p.Kept
	} else {
		want, got = whole.Recommender(int(f.Users), p.Score), got[:f.Users]
	}
	for v, list := range got {
		ranking := want(v)
		if ranking = ranking[:min(limit, len(ranking))]; !slices.EqualFunc(list, ranking, agree) {
			return mismatchAt(f, k, []uint32{uint32(v)}, fmt.Sprintf("has %v, but the serial method gives %v", list, ranking))
		}
	}
	return mismatchAt(f, k, nil, "")
}

func agree(got, want reference.Choice) bool {
	return slices.Equal(got.Members, want.Members) && Close(got.Score, want.Score, Tolerance)
}

func gatherRankings(f *engine.Fragment, result kernels.Result) [][]reference.Choice {
	type entry struct {
		index, member uint32
		score         float64
		isFirst       bool
	}
	var own []entry
	for v, clusters := range result.Clusters {
		for _, cluster := range clusters {
			for i, member := range cluster.Members {
				own = append(own, entry{f.Index[v], uint32(member), cluster.Score, i == 0})
			}
		}
	}
	for v, items := range result.Items {
		for _, item := range items {
			own = append(own, entry{f.Index[v], uint32(item.ID), item.Score, true})
		}
	}
	all := comm.Gather(f.Comm(), own).Data
	if f.Comm().Rank() != 0 {
		return nil
	}
	lists := make([][]reference.Choice, f.Vertices)
	for _, e := range all {
		if e.isFirst {
			lists[e.index] = append(lists[e.index], reference.Choice{Score: e.score})
		}
		last := &lists[e.index][len(lists[e.index])-1]
		last.Members = append(last.Members, int(e.member))
	}
	return lists
}
