// Package verify holds a kernel's answer against that of its serial twin.
package verify

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/whole"
	"graphmeter/internal/machine/traits"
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
func Gather(f *fragment.Fragment) *whole.Graph {
	type edge struct {
		from, to uint32
		weight   float64
	}
	var own []edge
	for v := range f.Held() {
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
	out := make([][]whole.Arc, f.Vertices)
	for _, e := range all {
		out[e.from] = append(out[e.from], whole.Arc{To: int(e.to), Weight: e.weight})
	}
	g := whole.New(out, f.Directed)
	g.Users = int(f.Users)
	return g
}

// Check compares a result with the twin's answer on the graph, which only rank 0
// needs. It is collective, and all ranks return the same error.
func Check(f *fragment.Fragment, g *whole.Graph, k kernels.Kernel, p kernels.Params, result kernels.Result) error {
	c := f.Comm()
	named, err := traits.Of(k).Named(f, p)
	if err != nil {
		return err
	}
	var want kernels.Result
	if c.Rank() == 0 {
		want = traits.Of(k).Twin(g, p, named)
	}
	return cmp.Or(checkValues(f, k, result, want), checkParents(f, k, result, want), c.Agree(checkWhole(c, k, result, want)))
}

func equal[T comparable](a, b T) bool { return a == b }

func checkParents(f *fragment.Fragment, k kernels.Kernel, result, want kernels.Result) error {
	if !comm.Any(f.Comm(), want.Parents != nil) {
		return nil
	}
	k.Name += " --parents"
	return compare(f, k, gather(f, result.Parents), want.Parents, equal)
}

// checkWhole compares on rank 0 what is not by vertex.
func checkWhole(c *comm.Comm, k kernels.Kernel, result, want kernels.Result) error {
	byEnds := func(a, b kernels.Edge) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) }
	edges := slices.SortedFunc(slices.Values(comm.Gather(c, result.Edges).Data), byEnds)
	switch {
	case c.Rank() != 0:
	case k.Kind == kernels.Count && result.Count != want.Count:
		return fmt.Errorf("%s failed verification: counted %d, but the serial method counts %d", k.Name, result.Count, want.Count)
	case !slices.Equal(edges, slices.SortedFunc(slices.Values(want.Edges), byEnds)):
		return fmt.Errorf("%s failed verification: its %d edges of weight %v are not the serial method's %d of weight %v",
			k.Name, len(edges), result.TotalWeight, len(want.Edges), want.TotalWeight)
	case !slices.Equal(result.Path, want.Path) || (want.Path != nil && result.Distance != want.Distance):
		return fmt.Errorf("%s failed verification: its path of %d vertices is not the serial method's of %d", k.Name, len(result.Path), len(want.Path))
	case !(math.Abs(result.Modularity-want.Modularity) <= Tolerance*max(1, -want.Modularity)):
		return fmt.Errorf("%s failed verification: the modularity is given as %v, but is %v", k.Name, result.Modularity, want.Modularity)
	}
	return nil
}

func checkValues(f *fragment.Fragment, k kernels.Kernel, result, want kernels.Result) error {
	switch k.Kind {
	case kernels.Count, kernels.Forest:
		return nil
	case kernels.Real:
		return compare(f, k, gather(f, result.Reals), want.Reals, func(a, b float64) bool { return Close(a, b, Tolerance) })
	case kernels.Clusters, kernels.Items:
		return compare(f, k, gatherRankings(f, rankings(result)), rankings(want), sameRanking)
	}
	return compare(f, k, gather(f, result.Integers), want.Integers, equal)
}

// gather returns the values of all vertices on rank 0, by index.
func gather[T any](f *fragment.Fragment, owned []T) []T {
	indexes, all := comm.Gather(f.Comm(), f.Index[:f.Owned]).Data, comm.Gather(f.Comm(), owned).Data
	byIndex := make([]T, len(indexes))
	for i, index := range indexes {
		byIndex[index] = all[i]
	}
	return byIndex
}

// compare names the first vertex whose value rank 0 finds wrong. It is collective.
func compare[T any](f *fragment.Fragment, k kernels.Kernel, got, want []T, agree func(a, b T) bool) (mismatch error) {
	var wrong []uint32
	for v := 0; v < len(want) && wrong == nil; v++ {
		if !agree(got[v], want[v]) {
			wrong = []uint32{uint32(v)}
		}
	}
	if ids := f.Directory().Lookup(wrong); wrong != nil {
		mismatch = fmt.Errorf("%s failed verification: vertex %s has %v, but the serial method gives %v", k.Name, ids.Text(0), got[wrong[0]], want[wrong[0]])
	}
	return f.Comm().Agree(mismatch)
}
