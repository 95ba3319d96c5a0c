package kernels

import (
	"graphmeter/internal/graph/whole"
	"graphmeter/internal/machine/seeded"
	"graphmeter/kernels/internal/reference"
	"graphmeter/spmd"
)

// integers also turns the twins' −1 into Unreached.
func integers(values []int) Result { return Result{Integers: convert[uint32](values)} }

func convert[To, From ~int | ~uint32](values []From) (converted []To) {
	for _, value := range values {
		converted = append(converted, To(value))
	}
	return converted
}

func betweennessTwin(g *whole.Graph, p Params, source int) Result {
	if p.Sources == 0 {
		return Result{Reals: reference.Dependencies(g, source)}
	}
	return Result{Reals: reference.Betweenness(g, convert[int](seeded.Stream(p.Seed).Sample(p.Sources, len(g.Out))))}
}

func semiclustersTwin(g *whole.Graph, p Params, _ int) Result {
	clusters := make([][]Cluster, len(g.Out))
	for v, ranking := range reference.Semiclusters(g, reference.Settings{Boundary: p.Boundary, Size: p.ClusterSize, Kept: p.Kept, Sent: p.Sent, Iterations: p.Iterations}) {
		for _, c := range ranking[:min(p.Kept, len(ranking))] {
			clusters[v] = append(clusters[v], Cluster{convert[spmd.ID](c.Members), c.Score})
		}
	}
	return Result{Clusters: clusters}
}

func recommendationsTwin(g *whole.Graph, p Params, _ int) Result {
	items, rank := make([][]Item, g.Users), reference.Recommender(g, p.Score)
	for user := range items {
		ranking := rank(user)
		for _, c := range ranking[:min(p.Top, len(ranking))] {
			items[user] = append(items[user], Item{spmd.ID(c.Members[0]), c.Score})
		}
	}
	return Result{Items: items}
}
