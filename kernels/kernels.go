// Package kernels holds the graph algorithms, one to a file. Each is written
// once, and gives the same answer for any ranks,
// threads, scheme and partition.
package kernels

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"graphmeter/internal/engine"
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
)

// Unreached is the distance in hops of a vertex that no path leads to.
const Unreached = math.MaxUint32

// A Result is one rank's part of an answer. Values are in the order of [spmd.Graph.Owned].
type Result struct {
	Reals []float64
	// Integers serves both Whole and Label.
	Integers []uint32
	// Count is the whole graph's, on every rank.
	Count uint64
	// Iterations is how many an iterative algorithm made.
	Iterations int
}

// A Kernel is an algorithm.
type Kernel struct {
	Name, Title string
	Kind        Kind
	// Needs must have been among the options of the graph.
	Needs spmd.Needs
	// Reads names the fields of [Params] that matter to it.
	Reads Parameter
	// WordBytes is the size of the value that an iteration exchanges for every
	// vertex. It is 0 for an algorithm that has no such full exchange.
	WordBytes int

	run func(*engine.Exchange, Params) (Result, error)
}

var table = []Kernel{
	{"pr", "PageRank", Real, spmd.InEdges, Iterations | Damping, 8, pageRank},
	{"lpa", "label propagation", Label, spmd.InEdges, Iterations, 4, labelPropagation},
	{"sssp", "shortest paths", Real, spmd.Weights, Source, 0, shortestPaths},
	{"wcc", "connected components", Label, spmd.BothWays, 0, 4, components},
	{"bc", "betweenness", Real, spmd.InEdges, Source | Sample, 0, betweenness},
	{"cd", "core decomposition", Whole, spmd.BothWays, 0, 0, coreness},
	{"tc", "triangles", Count, spmd.BothWays, 0, 0, triangles},
	{"kc", "k-cliques", Count, spmd.BothWays, CliqueSize, 0, cliques},
	{"bfs", "breadth-first search", Whole, spmd.InEdges, Source, 0, breadthFirst},
	{"lcc", "local clustering", Real, spmd.InEdges | spmd.BothWays, 0, 0, clustering},
}

// inAll is how many rows of the table the name "all" stands for.
const inAll = 8

// Table returns every kernel.
func Table() []Kernel { return slices.Clone(table) }

// Select returns the kernels of a comma-separated list of names, once each.
// The name "all" stands for the benchmark's eight.
func Select(list string) (selected []Kernel, err error) {
	var names []string
	for _, k := range table {
		names = append(names, k.Name)
	}
	for name := range strings.SplitSeq(list, ",") {
		name = strings.ToLower(strings.TrimSpace(name))
		rows := table[:inAll]
		if i := slices.Index(names, name); i >= 0 {
			rows = table[i : i+1]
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
	x := (*engine.Handle)(g).Exchange()
	if err := p.Validate(); err != nil {
		return Result{}, err
	}
	if !x.Has(engine.Needs(k.Needs)) {
		return Result{}, fmt.Errorf("%s needs parts of the graph that were not loaded", k.Name)
	}
	return k.run(x, p)
}
