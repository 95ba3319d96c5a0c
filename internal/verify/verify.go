// Package verify holds a kernel's answer against that of its serial twin.
package verify

import (
	"fmt"
	"math"

	"graphmeter/comm"
	"graphmeter/internal/engine"
	"graphmeter/internal/mix"
	"graphmeter/internal/reference"
	"graphmeter/internal/traits"
	"graphmeter/kernels"
)

// Tolerance is how far floats may differ, relative to the larger.
const Tolerance = 1e-9

// GraphalyticsTolerance is that between different programs.
const GraphalyticsTolerance = 1e-4

// Close reports whether two floats agree to a relative tolerance.
func Close(a, b, tolerance float64) bool {
	return a == b || (math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b)) && !math.IsInf(a-b, 0))
}

// Gather returns the whole graph on rank 0, and nil elsewhere. It is collective.
func Gather(f *engine.Fragment) *reference.Graph {
	type edge struct {
		from, to uint32
		weight   float64
	}
	var own []edge
	for v := range f.OutSide().Held {
		for i, w := range f.Out.Row(v) {
			if f.Directed || f.Index[v] < f.Index[w] {
				own = append(own, edge{f.Index[v], f.Index[w], f.Out.Weight(f.Out.Offsets[v] + uint64(i))})
			}
		}
	}
	all := comm.Gather(f.Comm(), own).Data
	if f.Comm().Rank() != 0 {
		return nil
	}
	out := make([][]reference.Arc, f.Vertices)
	for _, e := range all {
		out[e.from] = append(out[e.from], reference.Arc{To: int(e.to), Weight: e.weight})
	}
	return reference.NewGraph(out, f.Directed)
}

// Check compares a result with the twin's answer on the graph, which only rank 0
// needs. It is collective, and all ranks return the same error.
func Check(f *engine.Fragment, whole *reference.Graph, k kernels.Kernel, p kernels.Params, result kernels.Result) error {
	c := f.Comm()
	source, err := f.Directory().Source(p.Source)
	if err != nil && traits.Reads(k.Name, traits.Source) && (!traits.Reads(k.Name, traits.Sample) || p.Sources == 0) {
		return err
	}
	if k.Kind == kernels.Clusters || k.Kind == kernels.Items {
		return checkRankings(f, whole, k, p, result)
	}
	if k.Kind == kernels.Count {
		size := map[string]int{"tc": 3, "kc": p.K}[k.Name]
		var mismatch error
		if c.Rank() == 0 {
			if want := whole.Cliques(size); result.Count != want {
				mismatch = fmt.Errorf("%s failed verification: counted %d, but the serial method counts %d", k.Name, result.Count, want)
			}
		}
		return c.Agree(mismatch)
	}

	values, tolerance := result.Reals, Tolerance
	if k.Kind != kernels.Real {
		values, tolerance = floats(result.Integers), 0
	}
	indexes, got := comm.Gather(c, f.Index[:f.Owned]).Data, comm.Gather(c, values).Data
	var wrong []uint32
	var detail string
	if c.Rank() == 0 {
		want := twin(whole, k.Name, p, int(source), len(indexes))
		for i, index := range indexes {
			if !Close(got[i], want[index], tolerance) {
				wrong, detail = []uint32{index}, fmt.Sprintf("has %v, but the serial method gives %v", got[i], want[index])
				break
			}
		}
	}
	return mismatchAt(f, k, wrong, detail)
}

// mismatchAt names the vertex at an index, if rank 0 has one to name. It is collective.
func mismatchAt(f *engine.Fragment, k kernels.Kernel, wrong []uint32, detail string) (mismatch error) {
	if ids := f.Directory().Lookup(wrong); wrong != nil {
		mismatch = fmt.Errorf("%s failed verification: vertex %s %s", k.Name, ids.Text(0), detail)
	}
	return f.Comm().Agree(mismatch)
}

// twin returns the serial answer by index. A float64 holds any 32-bit integer.
func twin(g *reference.Graph, name string, p kernels.Params, source, vertices int) []float64 {
	switch name {
	case "pr":
		return g.PageRank(p.Iterations, p.Damping, p.Tolerance)
	case "lpa":
		return floats(g.LabelPropagation(p.Iterations))
	case "sssp":
		return g.Distances(source)
	case "wcc":
		return floats(g.Components())
	case "bc":
		if p.Sources == 0 {
			return g.Dependencies(source)
		}
		var sources []int
		for _, index := range mix.Stream(p.Seed).Sample(p.Sources, vertices) {
			sources = append(sources, int(index))
		}
		return g.Betweenness(sources)
	case "cd":
		return floats(g.Coreness())
	case "bfs":
		return floats(g.Hops(source))
	case "lcc":
		return g.Clustering()
	}
	panic("no serial twin for " + name)
}

// floats also turns the twins' −1 into kernels.Unreached.
func floats[T int | uint32](integers []T) []float64 {
	values := make([]float64, len(integers))
	for i, integer := range integers {
		values[i] = float64(uint32(integer))
	}
	return values
}
