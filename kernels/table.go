package kernels

import (
	"fmt"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/whole"
	"graphmeter/kernels/internal/reference"
	"graphmeter/results"
	"graphmeter/spmd"
)

// A row is all that the program knows of an algorithm.
type row struct {
	name, title string
	// Meaning is what help says of it.
	Meaning string
	kind    Kind
	needs   spmd.Needs
	// Rows names the rows that mirrors must have. They are made on first use, unless loading has made them.
	Rows fragment.Needs
	// Folds has the graph read without direction, with parallel edges adding their weights.
	Folds bool

	run func(*engine.Exchange, Params) (Result, error)
	// runsOnCut says that it also works on an edge partition.
	runsOnCut bool
	// Twin gives the answer by a serial method, by index.
	Twin func(*whole.Graph, Params, whole.Named) Result
	// Groups says that two answers agree if they group the vertices alike, under any labels.
	Groups bool

	Parameters []*parameter
	properties []property
	// Report, if not nil, adds to the record what only this kernel yields. It is collective.
	Report func(*fragment.Fragment, Result, *results.Algorithm)
	// Evaluate, if not nil, hides a share of the edges, and tells how well they are found again. It is collective.
	Evaluate func(_ *engine.Exchange, _ Params, share float64) (*results.Evaluation, error)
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
	// OwnedBytes and ArcBytes are what it keeps for each owned vertex and arc, beyond what most kernels do.
	OwnedBytes, ArcBytes int64
}

// A superstep is some bytes for each mirror, in the mean, which go to it or to its owner. A search brings
// each vertex's value in one of its dozens of supersteps. An algorithm that orients sends lists instead.
type superstep struct {
	Bytes             float64
	ToOwners, HasNote bool
}

var table = []row{{
	name: "pr", title: "PageRank", kind: Real, needs: spmd.InEdges, run: pageRank, runsOnCut: true, Rows: fragment.TargetRows,
	Meaning: "A rank for each vertex, as Graphalytics defines it: all start at 1/n, rounds are synchronous, and the\n" +
		"rank of sinks is spread over all.",
	Parameters: []*parameter{iterationsFlag, dampingFlag, toleranceFlag, weightsFlag, restartFlag}, Summary: iterationsMade, WordBytes: 8, Foreseeable: true,
	Typical:    superstep{Bytes: 8},
	properties: []property{{"pr.num-iterations", iterationsFlag}, {"pr.damping-factor", dampingFlag}},
	Twin:       pageRankTwin,
}, {
	name: "lpa", title: "label propagation", kind: Label, needs: spmd.InEdges, run: labelPropagation, Typical: superstep{Bytes: 3, HasNote: true}, Rows: fragment.MirrorRows,
	Meaning: "A community for each vertex, by Graphalytics' CDLP: in each round all take the commonest label among\n" +
		"their in- and out-neighbours, the smallest on a tie.",
	Parameters: []*parameter{iterationsFlag}, Summary: iterationsMade, WordBytes: 4, SendsBothWays: true,
	properties: []property{{"cdlp.max-iterations", iterationsFlag}},
	Twin: func(g *whole.Graph, p Params, _ whole.Named) Result {
		return integers(reference.LabelPropagation(g, p.Iterations))
	},
}, {
	name: "sssp", title: "shortest paths", kind: Real, needs: spmd.Weights, run: shortestPaths, Typical: superstep{0.5, true, true}, runsOnCut: true,
	Meaning:    "The least sum of weights on a path from the source to each vertex, or Infinity. Weights must be at least 0.",
	Parameters: []*parameter{sourceFlag, parentsFlag, targetFlag}, properties: []property{{"sssp.source-vertex", sourceFlag}},
	Summary: searched, Report: reportPath, Twin: shortestPathsTwin,
}, {
	name: "wcc", title: "connected components", kind: Label, needs: spmd.BothWays, run: components, Typical: superstep{Bytes: 4}, runsOnCut: true,
	Meaning:    "The smallest id in each vertex's component. Direction is ignored.",
	Parameters: []*parameter{methodFlag}, Groups: true, WordBytes: 4, SendsBothWays: true,
	Twin: func(g *whole.Graph, _ Params, _ whole.Named) Result { return integers(reference.Components(g)) },
}, {
	name: "bc", title: "betweenness", kind: Real, needs: spmd.InEdges, run: betweenness, Typical: superstep{Bytes: 1}, Rows: fragment.MirrorRows, Twin: betweennessTwin,
	Meaning: "Brandes' dependency of the source on each vertex, by hops and not normalised. Over all sources it is\n" +
		"the textbook betweenness.",
	Parameters: []*parameter{sourceFlag, sourcesFlag}, Summary: startedFrom,
	properties: []property{{"bc.source-vertex", sourceFlag}, {"bfs.source-vertex", sourceFlag}}, // Graphalytics has no bc
}, {
	name: "cd", title: "core decomposition", kind: Whole, needs: spmd.BothWays, run: coreness, Typical: superstep{0.2, true, true},
	Meaning: "For each vertex, the greatest k for which it is in a subgraph where all have k neighbours. Direction is ignored.",
	Twin:    func(g *whole.Graph, _ Params, _ whole.Named) Result { return integers(reference.Coreness(g)) },
}, {
	name: "tc", title: "triangles", kind: Count, needs: spmd.BothWays, run: triangles, Orients: true,
	Meaning: "The number of triangles. Direction is ignored.",
	Summary: func(r results.Algorithm) string { return exactly(*r.Count, "triangle") },
	Twin:    func(g *whole.Graph, _ Params, _ whole.Named) Result { return Result{Count: reference.Cliques(g, 3)} },
}, {
	name: "kc", title: "k-cliques", kind: Count, needs: spmd.BothWays, run: cliques, Parameters: []*parameter{cliqueSizeFlag}, Orients: true,
	Meaning: "The number of cliques of exactly k vertices. Direction is ignored.",
	Summary: func(r results.Algorithm) string {
		return fmt.Sprint(exactly(*r.Count, "clique"), " of ", r.Parameters.K)
	},
	Twin: func(g *whole.Graph, p Params, _ whole.Named) Result { return Result{Count: reference.Cliques(g, p.K)} },
}, {
	name: "bfs", title: "breadth-first search", kind: Whole, needs: spmd.InEdges, run: breadthFirst, Typical: superstep{0.05, true, true}, Rows: fragment.PairRows, runsOnCut: true,
	Meaning:    "The fewest edges on a path from the source to each vertex.",
	Parameters: []*parameter{sourceFlag, parentsFlag, targetFlag}, properties: []property{{"bfs.source-vertex", sourceFlag}},
	Summary: searched, Report: reportPath, Twin: breadthFirstTwin,
}, {
	name: "lcc", title: "local clustering", kind: Real, needs: spmd.InEdges | spmd.BothWays, run: clustering, Orients: true,
	Meaning: "For each vertex, the share of the possible edges between its neighbours that exist, as Graphalytics defines it.",
	Twin:    func(g *whole.Graph, _ Params, _ whole.Named) Result { return Result{Reals: reference.Clustering(g)} },
}, {
	name: "semicluster", title: "semi-clustering", kind: Clusters, needs: spmd.Weights | spmd.InEdges, Folds: true, Rows: fragment.MirrorRows, run: semiclusters, Typical: superstep{Bytes: 100}, Twin: semiclustersTwin,
	Meaning: "For each vertex, the best small clusters that it is in, which may overlap. Direction is ignored, and\n" +
		"parallel edges add their weights.",
	Parameters: []*parameter{iterationsFlag, boundaryFlag, clusterSizeFlag, keepFlag, sendFlag}, Summary: iterationsMade,
}, {
	name: "recommend", title: "recommendation", kind: Items, needs: spmd.Bipartite | spmd.InEdges, Rows: fragment.MirrorRows, run: recommendations, Typical: superstep{Bytes: 100}, Twin: recommendationsTwin,
	Meaning: "For each user, the best items that they lack. An edge leads from a user to an item.\n" +
		"Try --score damped-paths first; --evaluate tells which score suits your data.",
	Parameters: []*parameter{scoreFlag, topFlag, hubCapFlag}, Evaluate: evaluateScores,
	Summary: func(r results.Algorithm) string {
		return fmt.Sprint("top ", r.Parameters.Top, " by ", r.Parameters.Score)
	},
}, {
	name: "scc", title: "strongly connected components", kind: Label, needs: spmd.InEdges, run: strongComponents, Typical: superstep{Bytes: 1, HasNote: true}, Groups: true,
	Meaning: "For each vertex, the smallest id among those that it both reaches and is reached from.",
	Twin:    func(g *whole.Graph, _ Params, _ whole.Named) Result { return integers(reference.StrongComponents(g)) },
}, {
	name: "leiden", title: "Leiden communities", kind: Label, needs: spmd.BothWays, run: communities, Typical: superstep{Bytes: 1}, Groups: true,
	Meaning: "The smallest id in each vertex's community. Communities are connected and have a high modularity; the\n" +
		"seed fixes which. Direction is ignored.",
	Parameters: []*parameter{resolutionFlag, weightsFlag, seedFlag}, Twin: communitiesTwin, OwnedBytes: 48, ArcBytes: 12,
	Report: func(_ *fragment.Fragment, found Result, r *results.Algorithm) {
		r.Count, r.Modularity = &found.Count, &found.Modularity
	},
	Summary: func(r results.Algorithm) string {
		return fmt.Sprintf("%s, modularity %.4f", exactly(*r.Count, "community"), *r.Modularity)
	},
}, {
	name: "msf", title: "minimum spanning forest", kind: Forest, needs: spmd.BothWays | spmd.Weights, run: spanningForest, Typical: superstep{Bytes: 4},
	Meaning: "The lightest edges that connect each component. Direction is ignored, and ties go to the smaller ids.",
	Twin:    spanningForestTwin, OwnedBytes: 64,
	Report: func(_ *fragment.Fragment, found Result, r *results.Algorithm) {
		r.Count, r.TotalWeight = &found.Count, &found.TotalWeight
	},
	Summary: func(r results.Algorithm) string {
		return fmt.Sprintf("%s, total weight %.10g", exactly(*r.Count, "edge"), *r.TotalWeight)
	},
}}
