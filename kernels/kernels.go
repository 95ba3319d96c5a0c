// Package kernels holds the graph algorithms, one to a file. Each is written
// once, and gives the same answer for any ranks,
// threads, scheme and partition.
package kernels

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/whole"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/partition"
	"graphmeter/kernels/internal/reference"
	"graphmeter/results"
	"graphmeter/spmd"
)

// A Kind is what an algorithm yields.
type Kind int

const (
	// Real is a float64 for each vertex.
	Real Kind = iota
	// Whole is an integer for each vertex, or [Unreached].
	Whole
	// Label is a vertex for each vertex, given by its [spmd.ID].
	Label
	// Count is one number for the graph.
	Count
	// Clusters is a list of [Cluster] for each vertex.
	Clusters
	// Items is a list of [Item] for each user.
	Items
)

// Unreached is the distance in hops of a vertex that no path leads to.
const Unreached = math.MaxUint32

// A Result is one rank's part of an answer. Values are in the order of [spmd.Graph.Owned].
type Result struct {
	Reals []float64
	// Integers serves both Whole and Label.
	Integers []uint32
	// Clusters and Items are best first.
	Clusters [][]Cluster
	Items    [][]Item
	// Count is the whole graph's, on every rank.
	Count uint64
	// Iterations is how many an iterative algorithm made.
	Iterations int
	// Warning, if not empty, says why the answer is less exact than usual.
	Warning string
}

// A Kernel is an algorithm.
type Kernel struct {
	Name, Title string
	Kind        Kind
	// Needs must have been among the options of the graph.
	Needs spmd.Needs

	hidden
}

// hidden has the kernel's row, which the rest of this module reads through [traits.Of].
type hidden = traits.Hidden[row]

// A row is all that the program knows of an algorithm.
type row struct {
	name, title string
	kind        Kind
	needs       spmd.Needs
	// Rows names the rows that mirrors must have. They are made on first use, unless loading has made them.
	Rows fragment.Needs
	// Folds has the graph read without direction, with parallel edges adding their weights.
	Folds bool

	run func(*engine.Exchange, Params) (Result, error)
	// runsOnCut says that it also works on an edge partition.
	runsOnCut bool
	// Twin gives the answer by a serial method, by index. So is the source given.
	Twin func(g *whole.Graph, p Params, source int) Result
	// Groups says that two answers agree if they group the vertices alike, under any labels.
	Groups bool

	Parameters []*parameter
	properties []property
	// Summary, if not nil, says in a few words what a run did.
	Summary func(results.Algorithm) string

	// WordBytes is the size of the value that an iteration exchanges for every vertex, or 0 if there
	// is no such exchange. With SendsBothWays, it also travels against the direction of edges.
	WordBytes     int
	SendsBothWays bool
	// Foreseeable traffic is that exchange alone, so it follows from the partition without a run.
	Foreseeable bool
	// Typical is the superstep by which --scheme auto chooses.
	Typical superstep
	// Orients says that the kernel keeps lists of its own, about as large as the edges.
	Orients bool
}

// A superstep is some bytes for each mirror, in the mean, which go to it or to its owner. A search brings
// each vertex's value in one of its dozens of supersteps. An algorithm that orients sends lists instead.
type superstep struct {
	Bytes             float64
	ToOwners, HasNote bool
}

var table = []row{{
	name: "pr", title: "PageRank", kind: Real, needs: spmd.InEdges, run: pageRank, runsOnCut: true, Rows: fragment.TargetRows,
	Parameters: []*parameter{iterationsFlag, dampingFlag, toleranceFlag}, Summary: iterationsMade, WordBytes: 8, Foreseeable: true,
	Typical:    superstep{Bytes: 8},
	properties: []property{{"pr.num-iterations", iterationsFlag}, {"pr.damping-factor", dampingFlag}},
	Twin: func(g *whole.Graph, p Params, _ int) Result {
		return Result{Reals: reference.PageRank(g, p.Iterations, p.Damping, p.Tolerance)}
	},
}, {
	name: "lpa", title: "label propagation", kind: Label, needs: spmd.InEdges, run: labelPropagation, Typical: superstep{Bytes: 3, HasNote: true}, Rows: fragment.MirrorRows,
	Parameters: []*parameter{iterationsFlag}, Summary: iterationsMade, WordBytes: 4, SendsBothWays: true,
	properties: []property{{"cdlp.max-iterations", iterationsFlag}},
	Twin: func(g *whole.Graph, p Params, _ int) Result {
		return integers(reference.LabelPropagation(g, p.Iterations))
	},
}, {
	name: "sssp", title: "shortest paths", kind: Real, needs: spmd.Weights, run: shortestPaths, Typical: superstep{0.5, true, true}, runsOnCut: true,
	Parameters: []*parameter{sourceFlag}, properties: []property{{"sssp.source-vertex", sourceFlag}}, Summary: startedFrom,
	Twin: func(g *whole.Graph, _ Params, source int) Result {
		return Result{Reals: reference.Distances(g, source)}
	},
}, {
	name: "wcc", title: "connected components", kind: Label, needs: spmd.BothWays, run: components, Typical: superstep{Bytes: 4}, runsOnCut: true,
	Parameters: []*parameter{methodFlag}, Groups: true, WordBytes: 4, SendsBothWays: true,
	Twin: func(g *whole.Graph, _ Params, _ int) Result { return integers(reference.Components(g)) },
}, {
	name: "bc", title: "betweenness", kind: Real, needs: spmd.InEdges, run: betweenness, Typical: superstep{Bytes: 1}, Rows: fragment.MirrorRows, Twin: betweennessTwin,
	Parameters: []*parameter{sourceFlag, sourcesFlag}, Summary: startedFrom,
	properties: []property{{"bc.source-vertex", sourceFlag}, {"bfs.source-vertex", sourceFlag}}, // Graphalytics has no bc
}, {
	name: "cd", title: "core decomposition", kind: Whole, needs: spmd.BothWays, run: coreness, Typical: superstep{0.2, true, true},
	Twin: func(g *whole.Graph, _ Params, _ int) Result { return integers(reference.Coreness(g)) },
}, {
	name: "tc", title: "triangles", kind: Count, needs: spmd.BothWays, run: triangles, Orients: true,
	Summary: func(r results.Algorithm) string { return exactly(*r.Count, "triangle") },
	Twin:    func(g *whole.Graph, _ Params, _ int) Result { return Result{Count: reference.Cliques(g, 3)} },
}, {
	name: "kc", title: "k-cliques", kind: Count, needs: spmd.BothWays, run: cliques, Parameters: []*parameter{cliqueSizeFlag}, Orients: true,
	Summary: func(r results.Algorithm) string {
		return fmt.Sprint(exactly(*r.Count, "clique"), " of ", r.Parameters.K)
	},
	Twin: func(g *whole.Graph, p Params, _ int) Result { return Result{Count: reference.Cliques(g, p.K)} },
}, {
	name: "bfs", title: "breadth-first search", kind: Whole, needs: spmd.InEdges, run: breadthFirst, Typical: superstep{0.05, true, true}, Rows: fragment.PairRows, runsOnCut: true,
	Parameters: []*parameter{sourceFlag}, properties: []property{{"bfs.source-vertex", sourceFlag}}, Summary: startedFrom,
	Twin: func(g *whole.Graph, _ Params, source int) Result { return integers(reference.Hops(g, source)) },
}, {
	name: "lcc", title: "local clustering", kind: Real, needs: spmd.InEdges | spmd.BothWays, run: clustering, Orients: true,
	Twin: func(g *whole.Graph, _ Params, _ int) Result { return Result{Reals: reference.Clustering(g)} },
}, {
	name: "semicluster", title: "semi-clustering", kind: Clusters, needs: spmd.Weights | spmd.InEdges, Folds: true, Rows: fragment.MirrorRows, run: semiclusters, Typical: superstep{Bytes: 100}, Twin: semiclustersTwin,
	Parameters: []*parameter{iterationsFlag, boundaryFlag, clusterSizeFlag, keepFlag, sendFlag}, Summary: iterationsMade,
}, {
	name: "recommend", title: "recommendation", kind: Items, needs: spmd.Bipartite | spmd.InEdges, Rows: fragment.MirrorRows, run: recommendations, Typical: superstep{Bytes: 100}, Twin: recommendationsTwin,
	Parameters: []*parameter{scoreFlag, topFlag},
	Summary: func(r results.Algorithm) string {
		return fmt.Sprint("top ", r.Parameters.Top, " by ", r.Parameters.Score)
	},
}, {
	name: "scc", title: "strongly connected components", kind: Label, needs: spmd.InEdges, run: strongComponents, Typical: superstep{Bytes: 1, HasNote: true}, Groups: true,
	Twin: func(g *whole.Graph, _ Params, _ int) Result { return integers(reference.StrongComponents(g)) },
}}

func exchangeOf(g *spmd.Graph) *engine.Exchange { return (*engine.Handle)(g).Exchange() }

// inAll is how many rows of the table the name "all" stands for.
const inAll = 8

// Table returns every kernel.
func Table() []Kernel {
	var all []Kernel
	for _, r := range table {
		all = append(all, Kernel{r.name, r.title, r.kind, r.needs, traits.Hide(r)})
	}
	return all
}

// Select returns the kernels of a comma-separated list of names, once each.
// The name "all" stands for the benchmark's eight.
func Select(list string) (selected []Kernel, err error) {
	var names []string
	for _, k := range table {
		names = append(names, k.name)
	}
	for name := range strings.SplitSeq(list, ",") {
		name = strings.ToLower(strings.TrimSpace(name))
		rows := Table()[:inAll]
		if i := slices.Index(names, name); i >= 0 {
			rows = Table()[i : i+1]
		} else if name != "all" {
			return nil, fmt.Errorf("unknown algorithm %q: choose from %s, or all", name, strings.Join(names, ", "))
		}
		for _, k := range rows {
			if !slices.ContainsFunc(selected, func(other Kernel) bool { return other.Name == k.Name }) {
				selected = append(selected, k)
			}
		}
	}
	return selected, nil
}

// Run computes the answer. It is collective, and all ranks return the same error.
func (k Kernel) Run(g *spmd.Graph, p Params) (Result, error) {
	x := exchangeOf(g)
	if err := p.Validate(); err != nil {
		return Result{}, err
	}
	if !x.Has(fragment.Needs(k.Needs)) {
		return Result{}, fmt.Errorf("%s needs parts of the graph that were not loaded", k.Name)
	}
	if err := k.CheckEdgePartition(); x.Cut && err != nil {
		return Result{}, err
	}
	x.Extend(traits.Of(k).Rows)
	x.Did(0, x.Local())
	return traits.Of(k).run(x, p)
}

// CheckEdgePartition returns nil if the kernel runs on edge and hybrid partitions too. If not,
// its error names the partitions that it can use.
func (k Kernel) CheckEdgePartition() error {
	if traits.Of(k).runsOnCut {
		return nil
	}
	return fmt.Errorf("%s needs a vertex partition: %s", k.Name, strings.Join(partition.Names(partition.Vertex), ", "))
}
