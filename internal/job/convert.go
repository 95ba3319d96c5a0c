package job

import (
	"time"

	"graphmeter/comm"
	"graphmeter/internal/engine"
	"graphmeter/internal/formats"
	"graphmeter/internal/ids"
	"graphmeter/io/edges"
	"graphmeter/results"
)

// A Convert is the order to write a graph to a file.
type Convert struct {
	Graph Graph
	Path  string
	// Format is empty if the path's extension tells.
	Format     string
	Unweighted bool
	// Renumber replaces the ids by 0, 1, 2, … in their order.
	Renumber bool
}

// Convert carries out the order. The file lists vertices and edges in id order,
// so it is the same at any number of ranks and threads.
func (j Job) Convert(order Convert) (*results.Written, error) {
	start := time.Now()
	graph, err := j.open(order.Graph)
	if err != nil {
		return nil, err
	}
	writer, err := formats.Create(j.Comm, order.Path, order.Format)
	if err != nil {
		return nil, err
	}
	defer writer.Discard()
	graph.Layout = engine.Options{Needs: engine.InEdges} // ranges of ids, in the order of the ranks
	if !order.Unweighted {
		graph.Layout.Needs |= engine.Weights
	}
	sampler := &timedSampler{Source: graph.source}
	if graph.file == nil {
		graph.source = sampler
	}
	f, description, err := j.load(graph, engine.Load)
	if err != nil {
		return nil, err
	}
	defer f.Free()
	if err := j.writeGraph(writer, f, order.Renumber); err != nil {
		return nil, err
	}
	if err := writer.Commit(); err != nil {
		return nil, err
	}
	return &results.Written{Schema: results.Schema, Graph: description, Path: order.Path, Format: writer.Format(), Seconds: j.since(start), Sampling: sampler.record}, nil
}

// writeGraph needs a fragment of the range partition, with its in-edges.
func (j Job) writeGraph(writer *formats.Writer, f *engine.Fragment, renumber bool) error {
	j.begin("writing " + writer.Path())
	listing := f.Listing()
	if listing.IDs = f.Directory().Lookup(f.Index); renumber {
		listing.Named, listing.IDs = false, ids.Table{Numbers: make([]int64, len(f.Index))}
		for v, index := range f.Index {
			listing.IDs.Numbers[v] = int64(index)
		}
	}
	warnings, err := writer.Write(listing)
	for _, warning := range warnings {
		j.Warn(warning)
	}
	return err
}

// A timedSampler notes what a generator's reading took, if that counts its trials.
type timedSampler struct {
	edges.Source
	record *results.Sampling
}

type trialCounter struct {
	edges.Sink
	trials, made int64
}

func (t *trialCounter) CountTrials(trials, made int64) { t.trials, t.made = trials, made }

func (s *timedSampler) Read(c *comm.Comm, sink edges.Sink) error {
	start, counter := time.Now(), &trialCounter{Sink: sink}
	err := s.Source.Read(c, counter)
	seconds, trials, made := comm.Max(c, time.Since(start).Seconds()), comm.Sum(c, counter.trials), comm.Sum(c, counter.made)
	if trials > 0 {
		s.record = &results.Sampling{Trials: trials, TrialsPerEdge: float64(trials) / float64(max(made, 1)), EdgesPerSecond: float64(made) / max(seconds, 1e-9)}
	}
	return err
}
