package kernels

import (
	"math"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
)

// A walk is how PageRank's surfer differs from the plain one.
type walk struct {
	// If it isWeighted, outflow has the sum of the weights that leave each vertex.
	isWeighted bool
	outflow    []float64
	// Jumps end at that many vertices. If it restarts, those are not all, and the owned ones are listed.
	landings float64
	restarts bool
	owned    []uint32
}

func newWalk(x *engine.Exchange, p Params, arena *mem.Arena) (*walk, error) {
	w := &walk{landings: float64(x.Vertices), isWeighted: p.UseWeights && x.Out.Weighted()}
	indexes, err := p.restart(x.Fragment)
	if err != nil {
		return nil, err
	}
	if w.restarts = indexes != nil; w.restarts {
		chosen := bitset.New(int(x.Vertices))
		chosen.AddAll(indexes)
		w.landings = float64(len(indexes))
		for v, index := range x.Index[:x.Owned] {
			if chosen.Has(index) {
				w.owned = append(w.owned, uint32(v))
			}
		}
	}
	if w.isWeighted {
		w.outflow, err = outflows(x, arena), checkShares(x.Fragment, "pr")
	}
	return w, err
}

func outflows(x *engine.Exchange, arena *mem.Arena) []float64 {
	out, sums := x.Out, mem.In[float64](arena, x.Local())
	csr.ForRows(x.Team(), out, 0, x.Held(), func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			sum := 0.0
			for arc := out.Offsets[v]; arc < out.Offsets[v+1]; arc++ {
				sum += out.Weight(arc)
			}
			sums[v] = sum
		}
	})
	if x.Cut {
		reduceWhere(x, sums, 0, func(a, b float64) float64 { return a + b })
	}
	return sums
}

// reduceWhere combines into their owners the values of those mirrors that have one.
func reduceWhere[T comparable](x *engine.Exchange, values []T, none T, combine func(a, b T) T) {
	var mirrors []uint32
	for v := x.Owned; int(v) < x.Local(); v++ {
		if values[v] != none {
			mirrors = append(mirrors, v)
		}
	}
	engine.Reduce(x, values, mirrors, nil, func(_ int, owned []uint32, theirs []T) {
		for i, v := range owned {
			values[v] = combine(values[v], theirs[i])
		}
	})
}

// land gives the base to the restart vertices of a stretch. It returns the base and damping that are left to apply to all.
func (w *walk) land(received []float64, lo, hi uint32, base, damping float64) (float64, float64) {
	if !w.restarts {
		return base, damping
	}
	here := csr.Within(w.owned, lo, hi)
	if len(here) == 0 {
		return 0, damping
	}
	toEvenShares(received[lo:hi], 0, damping)
	for _, v := range here {
		received[v] += base
	}
	return 0, 1
}

// toWeightedShares is [toShares] with outflows for degrees.
func toWeightedShares(shares, old, outflow []float64, base, damping float64) [2]float64 {
	var sunk, change float64
	for v, received := range shares {
		share, divisor := base+damping*received, outflow[v]
		if divisor == 0 {
			sunk, divisor = sunk+share, 1
		}
		share /= divisor
		shares[v], change = share, change+divisor*math.Abs(share-old[v])
	}
	return [2]float64{sunk, change}
}
