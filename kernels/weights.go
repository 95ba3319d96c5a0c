package kernels

import (
	"fmt"
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/par"
)

// Within these bounds no sum of weights overflows, and no division by one.
const leastWeight, mostWeight = 1e-280, 1e280

// checkLengths refuses weights that have no place in a shortest path problem.
func checkLengths(f *fragment.Fragment) error {
	if !comm.Any(f.Comm(), f.Out.Negative) {
		return nil
	}
	return checkWeights(f, "sssp needs weights of at least 0", 0, math.Inf(1))
}

// checkShares refuses weights that cannot be parts of a whole.
func checkShares(f *fragment.Fragment, kernel string) error {
	return checkWeights(f, kernel+" --use-weights needs finite weights of at least 0", leastWeight, mostWeight)
}

// checkWeights names an edge whose weight is neither 0 nor within some bounds: of those on the first
// rank that has any, the one with the smallest ids.
func checkWeights(f *fragment.Fragment, need string, least, most float64) error {
	if !comm.Any(f.Comm(), anyOutside(f.Team(), f.Out.Narrow, least, most) || anyOutside(f.Team(), f.Out.Wide, least, most)) {
		return nil
	}
	var ends []uint32
	var weight float64
	for v := range f.Held() {
		for i, w := range f.Out.Row(v) {
			found := f.Out.Weight(f.Out.Offsets[v] + uint64(i))
			if isOutside(found, least, most) && (ends == nil || f.Index[v] < ends[0]) {
				ends, weight = []uint32{f.Index[v], f.Index[w]}, found
			}
		}
	}
	ids := f.Directory().Lookup(ends)
	var err error
	if ends != nil {
		fault := "is too far from 1"
		if math.IsNaN(weight) {
			fault = "is not a number"
		} else if weight < 0 && least >= 0 {
			fault = "is negative"
		}
		err = fmt.Errorf("%s, but that of the edge from %s to %s %s (%v)", need, ids.Text(0), ids.Text(1), fault, weight)
	}
	return f.Comm().Agree(err)
}

func isOutside(weight, least, most float64) bool {
	return !(weight >= least && weight <= most) && weight != 0
}

func anyOutside[W float32 | float64](team *par.Team, weights []W, least, most float64) bool {
	return slices.Contains(par.Map(team, len(weights), 8*par.Grain, func(lo, hi int) bool {
		for _, weight := range weights[lo:hi] {
			if isOutside(float64(weight), least, most) {
				return true
			}
		}
		return false
	}), true)
}
