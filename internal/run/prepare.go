package run

import (
	"cmp"
	"fmt"
	"os"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/files/values"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/partition"
	"graphmeter/kernels"
	"graphmeter/results"
	"graphmeter/spmd"
)

// Params are the user's settings. What they leave open, a Graphalytics .properties file may supply.
type Params struct {
	kernels.Params
	// Given names the flags that the user set.
	Given []string
	// RestartFile, if not empty, has the ids of Restart, one in each line.
	RestartFile string
}

// Work is what the commands that run or forecast kernels are given.
type Work struct {
	Graph   Graph
	Kernels []kernels.Kernel
	Params  Params
}

// WithDefaults is work for which the user has set nothing.
func WithDefaults(g Graph, selected []kernels.Kernel) Work {
	return Work{g, selected, Params{Params: kernels.Defaults()}}
}

// Inputs lists the files that the work reads.
func (w Work) Inputs() []string {
	return append(w.Graph.Inputs(), w.Graph.Layout.PartitionFile, w.Params.RestartFile)
}

// A Task is a kernel with its settings, and the graph as it would read it alone.
type Task struct {
	kernels.Kernel
	Params   kernels.Params
	Fragment *fragment.Fragment
	// RoundTrip is that of [engine.Exchange].
	RoundTrip float64
}

// Exchange returns one for the task, with its counters at zero. It is collective.
func (t Task) Exchange(route comm.Route, watch payload.Watch) *engine.Exchange {
	x := engine.NewExchange(t.Fragment, route, watch)
	x.RoundTrip = t.RoundTrip
	return x
}

// A Prepared graph is ready for some kernels.
type Prepared struct {
	*fragment.Fragment
	Description results.Graph
	Tasks       []Task
}

// Free releases every reading of the graph.
func (p Prepared) Free() {
	p.Fragment.Free()
	for _, t := range p.Tasks {
		t.Fragment.Free()
	}
}

// Folds reports whether a kernel reads the graph without direction, and adds up parallel edges.
func Folds(k kernels.Kernel) bool { return traits.Of(k).Folds }

// Suits says why some kernels cannot run on the graph together.
func (g Graph) Suits(selected []kernels.Kernel) error {
	method, err := partition.Find(g.Layout.Partition)
	if err != nil {
		return err
	}
	for _, k := range selected {
		if err := k.CheckEdgePartition(); err != nil && method.Family != partition.Vertex {
			return fmt.Errorf("%s divides edges, but %w", method.Name, err)
		}
		if k.Needs&spmd.Bipartite != 0 && len(selected) > 1 {
			return fmt.Errorf("%s reads the graph as users and items, so it runs alone", k.Name)
		}
	}
	return nil
}

// Needs returns the parts of the graph that the kernels read.
func (w Work) Needs() (needs fragment.Needs) {
	for _, k := range w.Kernels {
		needs |= traits.Of(k).NeedsFor(w.Params.Params) | traits.Of(k).Rows
	}
	return needs
}

// OpenFor opens a graph for some kernels, and settles their parameters.
func (j Job) OpenFor(w Work, also fragment.Needs) (o Opened, tasks []Task, err error) {
	g := w.Graph
	if err = g.Suits(w.Kernels); err != nil {
		return o, nil, err
	}
	if g.Layout.Needs = also | w.Needs(); g.Layout.Needs&fragment.Bipartite != 0 {
		g.File.Directed = formats.Yes
	}
	if w.Params.RestartFile != "" {
		if w.Params.Restart, err = values.ReadIDs(j.Comm, w.Params.RestartFile); err != nil {
			return o, nil, err
		}
	}
	if o, err = j.Open(g); err != nil {
		return o, nil, err
	}
	for _, k := range w.Kernels {
		params, err := traits.Of(k).Settle(w.Params.Params, w.Params.Given, cmp.Or(o.file, &formats.File{}).Settings)
		if err != nil {
			return o, nil, fmt.Errorf("%s: %w", o.Source.Info().Name, err)
		}
		tasks = append(tasks, Task{Kernel: k, Params: params})
	}
	return o, tasks, nil
}

func (o Opened) folded() Opened {
	o.Source, o.Merge = fragment.Taken(o.Source, false), cmp.Or(o.Merge, "sum")
	return o
}

// Prepare loads a graph for some kernels: twice, if one reading would change the answer of any.
func (j Job) Prepare(w Work, also fragment.Needs) (ready Prepared, _ error) {
	graph, tasks, err := j.OpenFor(w, also)
	if err != nil {
		return ready, err
	}
	others, twice := slices.DeleteFunc(slices.Clone(w.Kernels), Folds), false
	if len(others) < len(w.Kernels) {
		if twice = len(others) > 0 && (graph.Source.Info().Directed || (w.Graph.Merge == "" && Work{Kernels: others, Params: w.Params}.Needs()&fragment.Weights != 0)); !twice {
			graph = graph.folded()
		} else if j.IsPipe(w.Graph) {
			return ready, fmt.Errorf("%s reads the graph in a way of its own, and a pipe can be read only once; run it alone, or on a file",
				w.Kernels[slices.IndexFunc(w.Kernels, Folds)].Name)
		}
	}
	f, description, err := j.Load(graph, fragment.Load)
	if err != nil {
		return ready, err
	}
	folded := f
	if twice {
		j.Warn = func(string) {} // all has been said
		if graph, err = j.Open(graph.Graph); err == nil {
			folded, _, err = j.Load(graph.folded(), fragment.Load)
		}
		if err != nil {
			f.Free()
			return ready, err
		}
	}
	return NewPrepared(f, folded, description, tasks), nil
}

// NewPrepared gives each task one of two readings, which may be the same.
func NewPrepared(f, folded *fragment.Fragment, description results.Graph, tasks []Task) Prepared {
	for i, t := range tasks {
		if tasks[i].Fragment = f; Folds(t.Kernel) {
			tasks[i].Fragment = folded
		}
	}
	return Prepared{f, description, tasks}
}

// IsPipe reports whether a graph can be read only once. It is collective.
func (j Job) IsPipe(g Graph) bool {
	info, err := os.Stat(g.Name)
	return comm.Any(j.Comm, g.Generator == nil && (g.Name == "-" || (err == nil && !info.IsDir() && !info.Mode().IsRegular())))
}
