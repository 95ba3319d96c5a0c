package kernels

import (
	"math"
	"slices"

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

func pageRankTwin(g *whole.Graph, p Params, vertices whole.Named) Result {
	return Result{Reals: reference.PageRank(g, reference.Surfer{
		Iterations: p.Iterations, Damping: p.Damping, Tolerance: p.Tolerance, UseWeights: p.UseWeights, Restart: convert[int](vertices.Restart),
	})}
}

func shortestPathsTwin(g *whole.Graph, p Params, vertices whole.Named) Result {
	return searchTwin(g, p, vertices, reference.Distances(g, int(vertices.Source)), func(arc whole.Arc) float64 { return arc.Weight })
}

func breadthFirstTwin(g *whole.Graph, p Params, vertices whole.Named) Result {
	hops := convert[uint32](reference.Hops(g, int(vertices.Source)))
	distance := slices.Repeat([]float64{math.Inf(1)}, len(hops))
	for v, found := range hops {
		if found != Unreached {
			distance[v] = float64(found)
		}
	}
	result := searchTwin(g, p, vertices, distance, func(whole.Arc) float64 { return 1 })
	for v, found := range result.Reals {
		if math.IsInf(found, 1) {
			hops[v] = Unreached
		}
	}
	result.Integers, result.Reals = hops, nil
	return result
}

// searchTwin adds to a whole search what the target and the parents change.
func searchTwin(g *whole.Graph, p Params, vertices whole.Named, distance []float64, length func(whole.Arc) float64) Result {
	result := Result{Reals: distance}
	if p.Target == "" && !p.Parents {
		return result
	}
	for v := range distance {
		if p.Target != "" && distance[v] > distance[vertices.Target] {
			distance[v] = math.Inf(1)
		}
	}
	parents := convert[uint32](reference.Parents(g, distance, int(vertices.Source), length))
	if p.Parents {
		result.Parents = parents
	}
	if p.Target != "" && parents[vertices.Target] != Unreached {
		for v := vertices.Target; v != vertices.Source; v = parents[v] {
			result.Path = append(result.Path, spmd.ID(v))
		}
		result.Path, result.Distance = append(result.Path, spmd.ID(vertices.Source)), distance[vertices.Target]
		slices.Reverse(result.Path)
	}
	return result
}

func communitiesTwin(g *whole.Graph, p Params, _ whole.Named) Result {
	labels, modularity := reference.Leiden{Resolution: p.resolution(), Seed: p.Seed, Small: int(smallLevel), UseWeights: p.UseWeights}.Communities(g)
	return Result{Integers: convert[uint32](labels), Modularity: modularity}
}

func spanningForestTwin(g *whole.Graph, _ Params, _ whole.Named) (result Result) {
	for _, edge := range reference.SpanningForest(g) {
		result.Edges, result.TotalWeight = append(result.Edges, Edge{spmd.ID(edge.From), spmd.ID(edge.To), edge.Weight}), result.TotalWeight+edge.Weight
	}
	return result
}

func betweennessTwin(g *whole.Graph, p Params, vertices whole.Named) Result {
	if p.Sources == 0 {
		return Result{Reals: reference.Dependencies(g, int(vertices.Source))}
	}
	return Result{Reals: reference.Betweenness(g, convert[int](seeded.Stream(p.Seed).Sample(p.Sources, len(g.Out))))}
}

func semiclustersTwin(g *whole.Graph, p Params, _ whole.Named) Result {
	clusters := make([][]Cluster, len(g.Out))
	for v, ranking := range reference.Semiclusters(g, reference.Settings{Boundary: p.Boundary, Size: p.ClusterSize, Kept: p.Kept, Sent: p.Sent, Iterations: p.Iterations}) {
		for _, c := range ranking[:min(p.Kept, len(ranking))] {
			clusters[v] = append(clusters[v], Cluster{convert[spmd.ID](c.Members), c.Score})
		}
	}
	return Result{Clusters: clusters}
}

func recommendationsTwin(g *whole.Graph, p Params, _ whole.Named) Result {
	items, rank := make([][]Item, g.Users), reference.Recommender(g, p.Score, p.hubCap())
	for user := range items {
		ranking := rank(user)
		for _, c := range ranking[:min(p.Top, len(ranking))] {
			items[user] = append(items[user], Item{spmd.ID(c.Members[0]), c.Score})
		}
	}
	return Result{Items: items}
}
