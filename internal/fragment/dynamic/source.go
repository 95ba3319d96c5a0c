package dynamic

import (
	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/io/edges"
)

// Info describes the graph.
func (g *Graph) Info() edges.Info { return g.info }

// Read gives the sink the graph as it is after [Graph.Apply], and frees the fragment. It is collective.
func (g *Graph) Read(_ *comm.Comm, sink edges.Sink) error {
	defer g.Free()
	f, old := g.f, g.f.Directory()
	codes := old.Lookup(f.Index).Codes(sink.Intern)
	batches := par.NewPrivate[edges.Batch](f.Team())
	f.ForOwned(f.Out, func(worker int, lo, hi uint32) {
		batch := batches.Of(worker)
		for v := lo; v < hi; v++ {
			batch.Vertices = append(batch.Vertices, codes[v])
			for i, w := range f.Out.Row(v) {
				if arc := f.Out.Offsets[v] + uint64(i); g.kept(f.Index[v], f.Index[w]).From == f.Index[v] && !g.isSuperseded(arc) {
					batch.Edges = append(batch.Edges, edges.Edge{From: codes[v], To: codes[w], Weight: f.Out.Weight(arc)})
				}
			}
			if len(batch.Edges)+len(batch.Vertices) > par.Grain || v == hi-1 {
				sink.Add(worker, batch)
				batch.Reset()
			}
		}
	})
	sink.Add(0, &edges.Batch{Edges: g.inserted(sink), Vertices: g.added.Own.Codes(sink.Intern)})
	return nil
}

// inserted returns the edges in the tables, between ids. It is collective.
func (g *Graph) inserted(sink edges.Sink) (list []edges.Edge) {
	var arcs []csr.Arc
	var old, added []uint32
	for i := range g.stripes {
		for arc, weight := range g.stripes.Of(i).inserted.all {
			arcs, list = append(arcs, arc), append(list, edges.Edge{Weight: weight})
		}
	}
	for _, end := range mem.Cast[uint32](arcs) {
		if g.isOld(end) {
			old = append(old, end)
		} else {
			added = append(added, end-uint32(g.f.Vertices))
		}
	}
	oldCodes, addedCodes := g.f.Directory().Lookup(old).Codes(sink.Intern), g.added.Lookup(added).Codes(sink.Intern)
	next := func(end uint32) (code int64) {
		if g.isOld(end) {
			code, oldCodes = oldCodes[0], oldCodes[1:]
		} else {
			code, addedCodes = addedCodes[0], addedCodes[1:]
		}
		return code
	}
	for i, arc := range arcs {
		list[i].From, list[i].To = next(arc.From), next(arc.To)
	}
	return list
}
