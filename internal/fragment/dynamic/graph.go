// Package dynamic inserts and deletes the edges of a distributed graph.
//
// The fragment's rows stay as they are, since the kernels' speed rests on their being dense. A bit
// marks each arc that an update has touched, and a table holds the edges that updates have left. An
// update then costs a search in one row and a look in the table, whatever the size of the graph.
package dynamic

import (
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/network/shard"
	"graphmeter/io/edges"
	"graphmeter/results"
)

// A Graph is a fragment of the range partition with the changes made to it. As an [edges.Source]
// it yields the graph that has come of them.
//
// A vertex goes by its index, and a new one by the old number of vertices plus its index in added.
type Graph struct {
	f     *fragment.Fragment
	info  edges.Info
	added *ids.Directory

	known      bitset.Ranked // the indexes that have a local id
	localOf    []uint32      // by rank in known
	superseded bitset.Set    // by place in the fragment's targets
	stripes    par.Private[stripe]

	places []uint64
	inbox  shard.Inbox[change]
}

// A stripe is the share of a rank's changes that one thread makes.
type stripe struct {
	inserted table
	counts   results.Changes
	own      []int // places in the batch
}

// New takes over a fragment, which [Graph.Read] or [Graph.Free] frees.
func New(f *fragment.Fragment, info edges.Info) *Graph {
	known := bitset.New(int(f.Vertices))
	known.AddAll(f.Index)
	g := &Graph{
		f: f, info: info, known: bitset.NewRanked(known), localOf: mem.Make[uint32](f.Local()),
		superseded: bitset.New(int(f.Out.Offsets[f.Owned])), stripes: par.NewPrivate[stripe](f.Team()),
	}
	for v, index := range f.Index {
		g.localOf[g.known.Rank(index)] = uint32(v)
	}
	return g
}

// Free releases the fragment and the changes.
func (g *Graph) Free() {
	for i := range g.stripes {
		g.stripes.Of(i).inserted.free()
	}
	mem.Free(g.localOf)
	g.localOf = nil
	g.f.Free()
}

// supersede marks an arc, and reports whether that is new. Places can pass 32 bits, which a set's
// members cannot.
func (g *Graph) supersede(place uint64) bool {
	return g.superseded[place/64:].Claim(uint32(place % 64))
}

func (g *Graph) isSuperseded(place uint64) bool {
	return g.superseded[place/64:].Has(uint32(place % 64))
}

func hashOf(e csr.Arc) uint64 { return seeded.Hash(uint64(e.From)<<32 | uint64(e.To)) }

// kept returns an edge as the rank of its From keeps it. An undirected one goes to either end as
// if by chance, since the lower ends would crowd on the low ranks.
func (g *Graph) kept(from, to uint32) csr.Arc {
	if g.f.Directed {
		return csr.Arc{From: from, To: to}
	}
	low, high := min(from, to), max(from, to)
	swap := (low ^ high) & -uint32(uint64(low+3*high)*seeded.Golden>>63)
	return csr.Arc{From: low ^ swap, To: high ^ swap}
}

func (g *Graph) isOld(v uint32) bool { return int64(v) < g.f.Vertices }

func (g *Graph) home(v uint32) uint32 {
	if g.isOld(v) {
		return uint32(g.f.Slots().Owner(v))
	}
	return v % uint32(g.f.Comm().Size())
}

// rankOf returns the place of a vertex in localOf, if it has one.
func (g *Graph) rankOf(v uint32) (rank uint32, known bool) {
	if len(g.localOf) == int(g.f.Vertices) {
		return v, g.isOld(v)
	}
	if !g.isOld(v) {
		return 0, false
	}
	return g.known.Rank(v), g.known.Has(v)
}
