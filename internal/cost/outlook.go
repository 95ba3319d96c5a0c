package cost

import (
	"cmp"
	"math/bits"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/run"
	"graphmeter/kernels"
	"graphmeter/results"
	"graphmeter/spmd"
)

// An outlook is what follows from a partition of either family, before anything runs.
type outlook struct {
	Quality results.Quality
	// split is nil for an edge partition, which the paper does not model.
	split *model.Split
	// steps returns the supersteps of an iteration in which every vertex has a word to give.
	steps func(route comm.Route, wordBytes int) []model.Step
	// By part.
	vertices, mirrors, arcs []int64
}

// outlookOf is collective.
func outlookOf(f *fragment.Fragment, plan fragment.Plan, byVertices bool) outlook {
	if !plan.IsCut() {
		c := f.Census(plan.Vertices, plan.Parts)
		steps := func(route comm.Route, wordBytes int) []model.Step { return []model.Step{c.Step(route, wordBytes)} }
		return outlook{c.Quality(byVertices), &c.Split, steps, c.Vertices, c.Mirrors, c.Arcs}
	}
	c := plan.CutCensus()
	return outlook{c.Quality(), nil, c.Steps, c.Down.Vertices, c.Mirrors, c.Arcs}
}

// Iteration returns the refined time and the payload of those steps.
func (o outlook) Iteration(cluster model.Cluster, route comm.Route, wordBytes int) (seconds float64, bytes int64) {
	for _, step := range o.steps(route, wordBytes) {
		seconds, bytes = seconds+cluster.Refined(step), bytes+step.Bytes()
	}
	return seconds, bytes
}

// memoryPerRank estimates the arrays of the fullest rank while a kernel runs.
func (o outlook) memoryPerRank(graph fragment.Summary, k kernels.Kernel, scheme comm.Scheme) (most int64) {
	const (
		perVertex = 8 + 4 + 1 + 8 + 32 // offset, index, tier, id, and a kernel's values
		perMirror = 8 + 4 + 1 + 8 + 28 // as above, with its slot and link for the id
	)
	perArc := 4 + traits.Of(k).ArcBytes
	if k.Needs&spmd.Weights != 0 || traits.Of(k).Orients {
		perArc += 4
	}
	if graph.Directed {
		perArc += 4 * int64(bits.OnesCount(uint(k.Needs&(spmd.InEdges|spmd.BothWays))))
	}
	everywhere := graph.Vertices / 2 // bits that find mirrors
	if payload.Broadcasts(scheme) {
		everywhere += graph.Vertices * int64(cmp.Or(traits.Of(k).WordBytes, 8))
	}
	for part, vertices := range o.vertices {
		most = max(most, (perVertex+traits.Of(k).OwnedBytes)*vertices+perMirror*o.mirrors[part]+perArc*o.arcs[part])
	}
	return most + everywhere
}

// loadForPlanning loads by ranges: the graph's layout is what is being planned.
func loadForPlanning(j run.Job, g run.Graph) (*fragment.Fragment, results.Graph, error) {
	g.Layout = fragment.Options{}
	ready, err := j.Prepare(run.Work{Graph: g}, fragment.InEdges|fragment.Ranges)
	return ready.Fragment, ready.Description, err
}

// splitOf describes the partition that a fragment has.
func splitOf(f *fragment.Fragment, route comm.Route, k kernels.Kernel) model.Split {
	return splitBy(f, f.Owners(payload.FirstWorker(route)), f.Comm().Size()-payload.FirstWorker(route), k)
}

// splitBy counts α along the edges that a kernel's values take.
func splitBy(f *fragment.Fragment, assigned []uint32, parts int, k kernels.Kernel) model.Split {
	if f.Directed && traits.Of(k).SendsBothWays {
		view := *f
		if view.Both == nil {
			view.Both = csr.Union(f.Team(), f.Out, f.In, f.Owned)
			defer view.Both.Free()
		}
		f = view.Undirected()
	}
	return f.Census(assigned, parts).Split
}
