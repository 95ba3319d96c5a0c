// Package partition divides a graph into parts: its vertices, which decides what
// each rank owns, or its edges. docs/partitioning.md compares the methods.
//
// Every method is collective. A seed gives the same partition at any number of
// ranks and threads.
package partition

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Family says what a method divides.
type Family string

// The families. A hybrid method divides edges, mostly by the vertex they lead to. An arc method
// places the two directions of an edge apart, by the parts that it gives to the vertices.
const (
	Vertex Family = "vertex"
	Edge   Family = "edge"
	Hybrid Family = "hybrid"
	Arc    Family = "arc"
)

// A Method is a way to partition.
type Method struct {
	Name   string
	Family Family
	// Bounded methods honour the imbalance, as far as single vertices allow.
	Bounded bool

	// assign returns a part for each owned vertex by local id, or for each of
	// [Graph.EdgeList].
	assign func(*task) []uint32
}

const (
	// Default names the partition that loading makes in any case.
	Default = "range"
	// Thorough names the one that sends least.
	Thorough = "volume"
)

// IsLoaded reports whether loading makes this partition in any case.
func (m Method) IsLoaded() bool { return m.Name == Default }

var methods = []Method{
	{Default, Vertex, false, byRange},
	{"hash", Vertex, false, byHash},
	{"ldg", Vertex, true, linearGreedy},
	{"fennel", Vertex, true, fennel},
	{"spinner", Vertex, true, spinner},
	{Thorough, Vertex, true, leastVolume},
	{"random", Edge, false, randomEdges},
	{"grid", Edge, false, gridEdges},
	{"dbh", Edge, false, degreeHash},
	{"greedy", Edge, true, greedyEdges},
	{"hdrf", Edge, true, highDegreeFirst},
	{"2ps", Edge, true, twoPhase},
	{"ne", Edge, true, neighbourExpansion},
	{"hep", Edge, true, hybridExpansion},
	{"hybrid-cut", Hybrid, false, hybridCut},
	{"ginger", Hybrid, true, ginger},
	{"2d", Arc, false, byRange},
}

// Names returns the names of the methods of some families, or of all.
func Names(families ...Family) (names []string) {
	for _, method := range methods {
		if len(families) == 0 || slices.Contains(families, method.Family) {
			names = append(names, method.Name)
		}
	}
	return names
}

// Find returns the method of that name. No name is [Default].
func Find(name string) (Method, error) {
	if i := slices.Index(Names(), cmp.Or(name, Default)); i >= 0 {
		return methods[i], nil
	}
	return Method{}, fmt.Errorf("unknown partition method %q: choose from %s", name, strings.Join(Names(), ", "))
}

// MostParts is the most parts in a partition.
const MostParts = 4096

// Settings tune the methods. The zero value stands for [Defaults].
type Settings struct {
	// ByVertices balances a vertex partition by vertices, and not by the ends of edges.
	ByVertices bool
	// Imbalance is the share by which a part may exceed the mean.
	Imbalance float64
	// Passes is how often ldg, fennel and ginger stream.
	Passes int
	// Threshold is the in-degree above which hybrid methods cut a vertex.
	Threshold int
	// Distributed keeps volume from gathering the graph, even if it would fit.
	Distributed bool
	Seed        uint64
}

// Defaults returns the usual settings.
func Defaults() Settings { return Settings{Imbalance: 0.03, Passes: 1, Threshold: 100, Seed: 1} }

func (s Settings) orDefaults() Settings { return cmp.Or(s, Defaults()) }

// Validate names a setting that is out of range.
func (s Settings) Validate() error {
	switch s = s.orDefaults(); {
	case !(s.Imbalance >= 0 && s.Imbalance <= MostParts):
		return fmt.Errorf("the imbalance is %v; it must be a share such as 0.03", s.Imbalance)
	case s.Passes < 1:
		return fmt.Errorf("the number of passes is %d; it must be at least 1", s.Passes)
	case s.Threshold < 0:
		return fmt.Errorf("the threshold is %d; it cannot be negative", s.Threshold)
	}
	return nil
}

// Assign returns a part for each owned vertex by local id or, if the family is
// [Edge] or [Hybrid], for each of [Graph.EdgeList].
func (m Method) Assign(g *Graph, parts int, settings Settings) []uint32 {
	return m.assign(&task{g, settings.orDefaults(), parts})
}
