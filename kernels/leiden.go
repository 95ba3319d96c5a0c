package kernels

import (
	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/shard"
	"graphmeter/kernels/internal/leiden"
)

// smallLevel is how many arcs one thread deals with in the time that the ranks would take to talk about them. Tests lower it.
var smallLevel int64 = 1 << 18

// communities labels each vertex with the smallest id in its community; see package leiden.
func communities(x *engine.Exchange, p Params) (Result, error) {
	var arena mem.Arena
	defer arena.Free()
	rows := &csr.Adjacency{Offsets: x.Both.Offsets, Targets: x.Both.Targets}
	if p.UseWeights {
		if err := checkShares(x.Fragment, "leiden"); err != nil {
			return Result{}, err
		}
		rows = x.WeightedBoth(&arena)
	}
	resolution := p.resolution()
	groups := leiden.Communities(x, rows, leiden.Settings{Resolution: resolution, Seed: p.Seed, Small: smallLevel})

	// A community in pieces is better off as several.
	inner, within := *x, *x.Fragment
	inner.Fragment, within.Both = &within, csr.WithinGroups(x.Team(), rows, x.Owned, groups)
	defer within.Both.Free()
	result, err := components(&inner, Defaults())
	for v, label := range result.Integers {
		result.Count += uint64(oneIf(label == x.Index[v]))
	}
	result.Count, result.Modularity = comm.Sum(x.Comm(), result.Count), modularity(x, rows, groups, result.Integers, resolution)
	return result, err
}

// modularity takes labels for the owned vertices, and any groups that tell which arcs lie within those.
func modularity(x *engine.Exchange, rows *csr.Adjacency, groups, labels []uint32, resolution float64) float64 {
	strengths, inside := make([]float64, x.Owned), make([]float64, x.Owned)
	x.ForOwned(rows, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			all, own := 0.0, 0.0
			for i, u := range rows.Row(v) {
				weight := rows.Weight(rows.Offsets[v] + uint64(i))
				all, own = all+weight, own+weight*float64(oneIf(groups[u] == groups[v]))
			}
			strengths[v], inside[v] = all, own
		}
	})
	type share struct {
		label    uint32
		strength float64
	}
	var shares []share
	var keys []uint32
	sums, places := make([]float64, 2), map[uint32]int{}
	for v, strength := range strengths {
		if strength == 0 {
			continue
		}
		at, known := places[labels[v]]
		if !known {
			at, places[labels[v]] = len(shares), len(shares)
			shares, keys = append(shares, share{label: labels[v]}), append(keys, labels[v])
		}
		shares[at].strength, sums[0], sums[1] = shares[at].strength+strength, sums[0]+strength, sums[1]+inside[v]
	}
	if x.SumAll(sums); sums[0] == 0 {
		return 0
	}
	totals, chance := make([]float64, x.Owned), 0.0
	for _, s := range engine.Send(x, shard.Address(shard.Route(x.Slots(), keys), shares)).Data {
		totals[s.label-x.Slots().Start(x.Comm().Rank())] += s.strength / sums[0]
	}
	for _, total := range totals {
		chance += total * total
	}
	return sums[1]/sums[0] - resolution*comm.Sum(x.Comm(), chance)
}
