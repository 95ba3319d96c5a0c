package kernels

import (
	"fmt"
	"math"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
)

// checkWeights names an edge that has no place in a shortest path problem: of
// those on the first rank that has any, the one with the smallest ids.
func checkWeights(f *fragment.Fragment) error {
	if !comm.Any(f.Comm(), f.Out.Negative) {
		return nil
	}
	var ends []uint32
	var weight float64
	for v := uint32(0); v < f.Held() && f.Out.Negative; v++ {
		for i, w := range f.Out.Row(v) {
			found := f.Out.Weight(f.Out.Offsets[v] + uint64(i))
			if !(found >= 0) && (ends == nil || f.Index[v] < ends[0]) {
				ends, weight = []uint32{f.Index[v], f.Index[w]}, found
			}
		}
	}
	ids := f.Directory().Lookup(ends)
	var err error
	if ends != nil {
		fault := "is negative"
		if math.IsNaN(weight) {
			fault = "is not a number"
		}
		err = fmt.Errorf("sssp needs weights of at least 0, but that of the edge from %s to %s %s (%v)",
			ids.Text(0), ids.Text(1), fault, weight)
	}
	return f.Comm().Agree(err)
}
