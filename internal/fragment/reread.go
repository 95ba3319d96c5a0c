package fragment

import (
	"graphmeter/comm"
	"graphmeter/internal/machine/par"
	"graphmeter/io/edges"
)

// Taken returns a source whose edges are taken with direction, or without, whatever it says itself.
func Taken(source edges.Source, directed bool) edges.Source {
	if source.Info().Directed == directed {
		return source
	}
	return turned{source}
}

type turned struct{ edges.Source }

func (t turned) Info() edges.Info {
	info := t.Source.Info()
	info.Directed = !info.Directed
	return info
}

// WithoutDirection returns the edges of a directed fragment that is not cut, as the source of an
// undirected graph.
func (f *Fragment) WithoutDirection() edges.Source { return arcsOf{f} }

type arcsOf struct{ f *Fragment }

func (arcsOf) Info() edges.Info { return edges.Info{} }

func (a arcsOf) Read(_ *comm.Comm, sink edges.Sink) error {
	f := a.f
	codes := f.directory.Lookup(f.Index).Codes(sink.Intern)
	sink.Add(0, &edges.Batch{Vertices: codes[:f.Owned]})
	batches := par.NewPrivate[edges.Batch](f.team)
	f.ForOwned(f.Out, func(worker int, lo, hi uint32) {
		batch := batches.Of(worker)
		for v := lo; v < hi; v++ {
			for i, w := range f.Out.Row(v) {
				batch.Edges = append(batch.Edges, edges.Edge{From: codes[v], To: codes[w], Weight: f.Out.Weight(f.Out.Offsets[v] + uint64(i))})
			}
		}
		sink.Add(worker, batch)
		batch.Reset()
	})
	return nil
}

// sumsBothEnds reports whether adding up what the source lists would count an edge twice.
func (o Options) sumsBothEnds(source edges.Source) bool {
	file, ok := source.(interface{ ListsBothEnds() bool })
	return ok && file.ListsBothEnds() && !source.Info().Directed && o.SumWeights && o.Needs&(Weights|Bipartite) == Weights
}

// sumByEnd adds up the parallel edges in each vertex's list, and takes the two ends for one edge.
// Halving would not do: some programs list an edge at one end only.
func sumByEnd(c *comm.Comm, source edges.Source, options Options) (*Fragment, error) {
	byRanges := options
	byRanges.toCheckerboard = false
	lists, err := LoadRanges(c, Taken(source, true), byRanges)
	if err != nil {
		return nil, err
	}
	defer lists.Free()
	options.SumWeights = false
	f, err := LoadRanges(c, lists.WithoutDirection(), options)
	if err == nil {
		f.Loops, f.Merged = lists.Loops, f.Merged+lists.Merged
	}
	return f, err
}
