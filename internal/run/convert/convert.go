// Package convert writes a graph to a file, from another file or from a generator.
package convert

import (
	"time"

	"graphmeter/comm"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/run"
	"graphmeter/io/edges"
	"graphmeter/results"
)

// An Order is to write a graph to a file.
type Order struct {
	Graph run.Graph
	Path  string
	// Format is empty if the path's extension tells.
	Format     string
	Unweighted bool
	// Renumber replaces the ids by 0, 1, 2, … in their order.
	Renumber bool
}

// Write carries out the order. The file lists vertices and edges in id order,
// so it is the same at any number of ranks and threads.
func Write(j run.Job, order Order) (*results.Written, error) {
	start := time.Now()
	graph, err := j.Open(order.Graph)
	if err != nil {
		return nil, err
	}
	writer, err := formats.Create(j.Comm, order.Path, order.Format)
	if err != nil {
		return nil, err
	}
	defer writer.Discard()
	graph.Layout = fragment.Options{Needs: fragment.InEdges} // ranges of ids, in the order of the ranks
	if !order.Unweighted {
		graph.Layout.Needs |= fragment.Weights
	}
	sampler := &timedSampler{Source: graph.Source}
	if _, isFile := graph.Source.(*formats.File); !isFile {
		graph.Source = sampler
	}
	f, description, err := j.Load(graph, fragment.Load)
	if err != nil {
		return nil, err
	}
	defer f.Free()
	if err := WriteGraph(j, writer, f, order.Renumber); err != nil {
		return nil, err
	}
	if err := writer.Commit(); err != nil {
		return nil, err
	}
	return &results.Written{Schema: results.Schema, Graph: description, Path: order.Path, Format: writer.Format(), Seconds: j.Since(start), Sampling: sampler.record}, nil
}

// WriteGraph needs a fragment of the range partition, with its in-edges.
func WriteGraph(j run.Job, writer *formats.Writer, f *fragment.Fragment, renumber bool) error {
	j.Begin("writing " + writer.Path())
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
