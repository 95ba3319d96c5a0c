// Package kernels holds the graph algorithms, one to a file. Each is written
// once, and gives the same answer for any ranks,
// threads, scheme and partition.
package kernels

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/partition"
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
	// Forest is a list of [Edge].
	Forest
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
	// Edges are some of a forest's, in any order.
	Edges []Edge
	// Parents has, if asked for, the [spmd.ID] of the vertex before each on a shortest path, or [Unreached].
	Parents []uint32
	// Path leads from the source to the target, over that Distance. It is on every rank, or empty if there is none.
	Path     []spmd.ID
	Distance float64
	// Count, Modularity and TotalWeight are the whole graph's, on every rank.
	Count                   uint64
	Modularity, TotalWeight float64
	// Iterations is how many an iterative algorithm made.
	Iterations int
	// Warning, if not empty, says why the answer is less exact or less telling than usual.
	Warning string
}

// A Kernel is an algorithm.
type Kernel struct {
	Name, Title string
	Kind        Kind
	// Needs must have been among the options of the graph, and [spmd.Weights] too for UseWeights.
	Needs spmd.Needs

	hidden
}

// hidden has the kernel's row, which the rest of this module reads through [traits.Of].
type hidden = traits.Hidden[row]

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
	if !x.Has(traits.Of(k).NeedsFor(p)) {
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
