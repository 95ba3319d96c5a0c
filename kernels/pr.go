package kernels

import (
	"cmp"
	"math"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
)

// pageRank returns each vertex's rank as LDBC Graphalytics defines it: all start
// at 1/n, rounds are synchronous, and the rank of sinks is spread over all.
//
// A vertex keeps only its share: its rank over its degree, or all of it if it is a sink. In each round it sums
// the shares that flow in, so no two threads write the same place.
func pageRank(x *engine.Exchange, p Params) (Result, error) {
	var arena mem.Arena
	defer arena.Free()
	walk, err := newWalk(x, p, &arena)
	if err != nil {
		return Result{}, err
	}
	n, rank := walk.landings, mem.OnHeap[float64](int(x.Owned))
	share, next := mem.In[float64](&arena, x.Local()), rank
	inflow, offsets := engine.NewInflow(x, p.Iterations, walk.isWeighted, &arena), degreeOffsets(x.Fragment, &arena)
	defer inflow.Close()
	base, parts := 1/n, make([][2]float64, len(inflow.Stretches))
	even := make([]int, len(parts))
	update := func(stretch int, lo, hi uint32) {
		base, damping := walk.land(next, lo, hi, base, p.Damping)
		switch degree := float64(even[stretch]); {
		case walk.isWeighted:
			parts[stretch] = toWeightedShares(next[lo:hi], share[lo:hi], walk.outflow[lo:hi], base, damping)
		case degree > 0:
			toEvenShares(next[lo:hi], base/degree, damping/degree)
		default:
			parts[stretch] = toShares(next[lo:hi], share[lo:hi], offsets[lo:hi+1], base, damping)
		}
	}
	inflow.Each(func(stretch int, lo, hi uint32) {
		if p.Tolerance == 0 {
			even[stretch] = csr.EvenLength(offsets[lo : hi+1])
		}
		update(stretch, lo, hi)
	})

	// Without direction only vertices without edges are sinks, and their rank is the base: it takes no reduction.
	round, lone := 0, 0.0
	for ; round < p.Iterations; round++ {
		var sums [2]float64
		for _, part := range parts {
			sums[0], sums[1] = sums[0]+part[0], sums[1]+part[1]
		}
		if round == 0 || x.Directed || p.Tolerance > 0 || p.Restart != "" {
			x.SumAll(sums[:])
		} else {
			sums[0] = lone * base
		}
		sunk, change := sums[0], sums[1]
		if round == 0 {
			lone = math.Round(sunk * n)
		} else if change < p.Tolerance {
			break
		}
		if base = (1 - p.Damping + p.Damping*sunk) / n; len(share) == len(next) {
			share, next = next, share
		} else { // so that only one of the two needs room for the mirrors
			inflow.Each(func(_ int, lo, hi uint32) { copy(share[lo:hi], next[lo:hi]) })
		}
		inflow.Sum(next, share, update)
	}
	inflow.Each(func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			if walk.isWeighted {
				rank[v] = next[v] * cmp.Or(walk.outflow[v], 1)
			} else {
				rank[v] = next[v] * float64(max(1, int64(offsets[v+1]-offsets[v])))
			}
		}
	})
	return Result{Reals: rank, Iterations: round}, nil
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

// toShares turns what has flowed in into shares. It returns the rank of the sinks, and how much the ranks changed.
func toShares(shares, old []float64, offsets []uint64, base, damping float64) [2]float64 {
	var sunk, change float64
	old, ends := old[:len(shares)], offsets[1:][:len(shares)]
	start := offsets[0]
	for v, received := range shares {
		share, degree := base+damping*received, float64(int64(ends[v]-start))
		if start = ends[v]; degree == 0 {
			sunk, degree = sunk+share, 1
		}
		share /= degree
		shares[v], change = share, change+degree*math.Abs(share-old[v])
	}
	return [2]float64{sunk, change}
}

// toEvenShares is toShares for vertices of one degree, if the change is of no interest.
func toEvenShares(shares []float64, base, damping float64) {
	for v, received := range shares {
		shares[v] = base + damping*received
	}
}
