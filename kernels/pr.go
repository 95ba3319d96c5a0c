package kernels

import (
	"math"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// pageRank returns each vertex's rank as LDBC Graphalytics defines it: all start
// at 1/n, rounds are synchronous, and the rank of sinks is spread over all.
//
// A vertex divides its rank by its degree once a round, and every vertex then
// sums what flows in, so no two threads write the same place.
func pageRank(x *engine.Exchange, p Params) (Result, error) {
	var arena mem.Arena
	defer arena.Free()
	n, owned := float64(x.Vertices), int(x.Owned)
	rank, share, received := make([]float64, owned), mem.In[float64](&arena, x.Local()), mem.In[float64](&arena, owned)
	inflow, offsets := engine.NewInflow(x, &arena), degreeOffsets(x.Fragment, &arena)

	// Without direction only vertices without edges are sinks, and their rank is the base: it takes no reduction.
	lone := 0.0
	for round, base := 0, 1/n; ; round++ {
		var sums [2]float64
		for _, part := range par.Map(x.Team(), owned, par.Grain, func(lo, hi int) [2]float64 {
			return updateRanks(rank[lo:hi], share[lo:hi], received[lo:hi], offsets[lo:hi+1], base, p.Damping)
		}) {
			sums[0], sums[1] = sums[0]+part[0], sums[1]+part[1]
		}
		if round == p.Iterations {
			return Result{Reals: rank, Iterations: round}, nil
		}
		if round == 0 || x.Directed || p.Tolerance > 0 {
			x.SumAll(sums[:])
		} else {
			sums[0] = lone * base
		}
		sunk, change := sums[0], sums[1]
		if round == 0 {
			lone = math.Round(sunk * n)
		} else if change < p.Tolerance {
			return Result{Reals: rank, Iterations: round}, nil
		}
		inflow.Sum(received, share)
		base = (1 - p.Damping + p.Damping*sunk) / n
	}
}

// degreeOffsets returns where the owned vertices' rows would begin if they were whole.
func degreeOffsets(f *fragment.Fragment, arena *mem.Arena) []uint64 {
	if !f.Cut {
		return f.Out.Offsets
	}
	offsets := mem.In[uint64](arena, int(f.Owned)+1)
	for v := range f.Owned {
		offsets[v+1] = offsets[v] + uint64(f.OutDegree(v))
	}
	return offsets
}

// updateRanks sets the ranks from what was received, and divides them into shares.
// It returns the rank of the sinks, and how much the ranks changed.
func updateRanks(rank, share, received []float64, offsets []uint64, base, damping float64) [2]float64 {
	var sunk, change float64
	for v, old := range rank {
		next := base + damping*received[v]
		rank[v], change = next, change+math.Abs(next-old)
		if degree := int64(offsets[v+1] - offsets[v]); degree > 0 {
			share[v] = next / float64(degree)
		} else {
			sunk += next
		}
	}
	return [2]float64{sunk, change}
}
