package kernels

import (
	"cmp"
	"math"

	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// On an edge partition no rank has all edges of a vertex. These kernels run there too, by
// gather-apply-scatter, and give the same answers.

// pageRankOnCut keeps at each vertex the share that it gives to each neighbour, or at a sink its rank.
func pageRankOnCut(g *spmd.Graph, p Params) (Result, error) {
	n := float64(g.Vertices())
	sunk, change := vertex.NewAggregator(vertex.Sum[float64]()), vertex.NewAggregator(vertex.Sum[float64]())
	result, err := vertex.RunGAS(g, vertex.GAS[float64, float64]{
		Sum: vertex.Sum[float64](), Aggregators: vertex.Aggregators{sunk, change}, Supersteps: p.Iterations + 1,
		Stop: func(s vertex.Scope) bool { return change.Value(s) < p.Tolerance },
		Apply: func(v *vertex.Master[float64], inflow float64, _ bool) {
			rank, moved, shares := 1/n, math.Inf(1), float64(max(v.Degree(), 1))
			if v.Superstep() > 0 {
				rank = (1-p.Damping+p.Damping*sunk.Value(v))/n + p.Damping*inflow
				moved = math.Abs(rank - v.Value*shares)
			}
			if v.Value = rank / shares; v.Degree() == 0 {
				sunk.Add(v, rank)
			}
			change.Add(v, moved)
			v.Signal()
		},
	})
	if err != nil {
		return Result{}, err
	}
	for v := range result.Values {
		result.Values[v] *= float64(max(exchangeOf(g).OutDegree(uint32(v)), 1))
	}
	return Result{Reals: result.Values, Iterations: result.Supersteps - 1}, nil
}

func shortestPathsOnCut(g *spmd.Graph, p Params) (Result, error) {
	if err := checkWeights(exchangeOf(g).Fragment); err != nil {
		return Result{}, err
	}
	distances, err := searchOnCut(g, p, math.Inf(1), func(distance, weight float64) float64 { return distance + weight })
	return Result{Reals: distances}, err
}

func breadthFirstOnCut(g *spmd.Graph, p Params) (Result, error) {
	hops, err := searchOnCut(g, p, Unreached, func(hops uint32, _ float64) uint32 { return max(hops, hops+1) })
	return Result{Integers: hops}, err
}

func componentsOnCut(g *spmd.Graph, _ Params) (Result, error) {
	labels, err := leastOnCut(g, true, func(id vertex.ID) (uint32, bool) { return uint32(id), true },
		func(label uint32, _ float64) uint32 { return label })
	return Result{Integers: labels}, err
}

func searchOnCut[T cmp.Ordered](g *spmd.Graph, p Params, unreached T, along func(T, float64) T) ([]T, error) {
	source, err := exchangeOf(g).Directory().Source(p.Source)
	if err != nil {
		return nil, err
	}
	return leastOnCut(g, false, func(id vertex.ID) (start T, spreads bool) {
		if id == vertex.ID(source) {
			return start, true
		}
		return unreached, false
	}, along)
}

// leastOnCut gives each vertex the least value that any path brings to it, as Bellman and Ford do.
func leastOnCut[T cmp.Ordered](g *spmd.Graph, bothWays bool, start func(vertex.ID) (_ T, spreads bool), along func(T, float64) T) ([]T, error) {
	result, err := vertex.RunGAS(g, vertex.GAS[T, T]{
		Gather: along, Sum: vertex.Min[T](), BothWays: bothWays,
		Apply: func(v *vertex.Master[T], least T, _ bool) {
			spreads := true // only a lesser value signals
			if v.Value = least; v.Superstep() == 0 {
				v.Value, spreads = start(v.ID())
			}
			if spreads {
				v.Scatter()
			}
		},
		Scatter: func(source T, weight float64, target T) bool { return along(source, weight) < target },
	})
	if err != nil {
		return nil, err
	}
	return result.Values, nil
}
