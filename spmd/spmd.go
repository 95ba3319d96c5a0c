// Package spmd loads a graph across the ranks of a job, each of which runs the same
// program. Package kernels has algorithms for it, and package vertex runs yours.
//
// Each rank owns some of the vertices. An algorithm returns a value for each of those,
// in the order of [Graph.Owned].
package spmd

import (
	"cmp"
	"fmt"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/payload"
	"graphmeter/io/edges"
)

// Needs names the parts of a graph that take memory only on request.
type Needs uint

const (
	// Weights keeps the weights. Without it, all are 1.
	Weights = Needs(fragment.Weights)
	// InEdges keeps the edges that lead to each vertex of a directed graph. Vertex programs need it.
	InEdges = Needs(fragment.InEdges)
	// BothWays keeps each vertex's neighbours, whatever the direction, for the kernels that ignore that.
	BothWays = Needs(fragment.BothWays)
	// Bipartite takes the sources of edges as users and their targets as items, each with names
	// of its own. See [Graph.Users].
	Bipartite = Needs(fragment.Bipartite)
)

// Options says how to load a graph.
type Options struct {
	// Needs is Weights, InEdges and BothWays if it is zero.
	Needs Needs
	// Partition names a method, as the flag --partition does. Empty is "range".
	Partition string
	// PartitionFile, if not empty, names a file that takes the method's place.
	PartitionFile string
	// SumWeights has parallel edges add their weights. Otherwise the lightest stays.
	SumWeights bool
	// Route is how the algorithms' data will travel.
	Route comm.Route
}

// A Graph is one rank's share of a graph. It serves one algorithm at a time.
type Graph engine.Handle

// An ID stands for a vertex, on all ranks alike. IDs count from 0, in the order of the
// names that the vertices have in their source.
type ID uint32

// Load reads a graph and returns this rank's share, which the caller frees. It drops
// self-loops and merges parallel edges. It is collective, and all ranks return the same error.
func Load(c *comm.Comm, source edges.Source, options Options) (*Graph, error) {
	f, err := fragment.Load(c, source, fragment.Options{
		Needs:     fragment.Needs(cmp.Or(options.Needs, Weights|InEdges|BothWays)),
		Partition: options.Partition, PartitionFile: options.PartitionFile, DedicatedMaster: options.Route.DedicatedMaster,
		SumWeights: options.SumWeights,
	})
	if err != nil {
		return nil, err
	}
	return (*Graph)(engine.NewExchange(f, options.Route, payload.Count).Handle()), nil
}

func (g *Graph) exchange() *engine.Exchange { return (*engine.Handle)(g).Exchange() }

// Free releases the edges, which the collector does not manage.
func (g *Graph) Free() { g.exchange().Free() }

// Comm returns the job that the graph is spread over.
func (g *Graph) Comm() *comm.Comm { return g.exchange().Comm() }

// Vertices returns the number of vertices on all ranks.
func (g *Graph) Vertices() int64 { return g.exchange().Vertices }

// Edges returns the number of edges on all ranks. An undirected edge counts once.
func (g *Graph) Edges() int64 { return g.exchange().Edges }

// Users returns how many vertices of a [Bipartite] graph are users. They have the IDs below that.
func (g *Graph) Users() int64 { return int64(g.exchange().Users) }

// Directed reports whether edges have a direction.
func (g *Graph) Directed() bool { return g.exchange().Directed }

// Owned returns this rank's vertices, in no useful order. The caller must not change the list.
func (g *Graph) Owned() []ID { return mem.Cast[ID](g.exchange().Index[:g.exchange().Owned]) }

// Find returns the vertex of that name: the item, if a user has it too. It is collective.
func (g *Graph) Find(name string) (id ID, found bool) {
	index, found := g.exchange().Directory().Find(name)
	return ID(index), found
}

// Names returns the names of some vertices, which may differ from rank to rank. It is collective.
func (g *Graph) Names(ids []ID) []string {
	for _, id := range ids {
		if int64(id) >= g.Vertices() {
			panic(fmt.Errorf("the name of the ID %d was asked for, but the graph has %d vertices", id, g.Vertices()))
		}
	}
	table, names := g.exchange().Directory().Lookup(mem.Cast[uint32](ids)), make([]string, len(ids))
	for i := range names {
		names[i] = table.Text(i)
	}
	return names
}

// PayloadBytes returns what the algorithms on all ranks have sent so far. It is collective.
func (g *Graph) PayloadBytes() (bytes int64) {
	for _, sent := range g.exchange().Traffic().Sent {
		bytes += sent
	}
	return comm.Sum(g.Comm(), bytes)
}
