package job

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"graphmeter/internal/engine"
	"graphmeter/internal/formats"
	"graphmeter/internal/machine/traits"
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
}

// A task is a kernel with its settings, and the graph as it would read it alone.
type task struct {
	kernels.Kernel
	params kernels.Params
	f      *engine.Fragment
}

// A prepared graph is ready for some kernels.
type prepared struct {
	*engine.Fragment
	description results.Graph
	tasks       []task
}

// Free releases every reading of the graph.
func (p prepared) Free() {
	p.Fragment.Free()
	for _, t := range p.tasks {
		t.f.Free()
	}
}

func folds(k kernels.Kernel) bool { return traits.Of(k).Folds }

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

func needsOf(selected []kernels.Kernel) (needs engine.Needs) {
	for _, k := range selected {
		needs |= engine.Needs(k.Needs)
	}
	return needs
}

// openFor opens a graph for some kernels, and settles their parameters.
func (j Job) openFor(g Graph, selected []kernels.Kernel, p Params, also engine.Needs) (o opened, tasks []task, err error) {
	if err = g.Suits(selected); err != nil {
		return o, nil, err
	}
	if g.Layout.Needs = also | needsOf(selected); g.Layout.Needs&engine.Bipartite != 0 {
		g.File.Directed = formats.Yes
	}
	if o, err = j.open(g); err != nil {
		return o, nil, err
	}
	for _, k := range selected {
		params, err := traits.Of(k).Settle(p.Params, p.Given, cmp.Or(o.file, &formats.File{}).Settings)
		if err != nil {
			return o, nil, fmt.Errorf("%s: %w", o.source.Info().Name, err)
		}
		tasks = append(tasks, task{Kernel: k, params: params})
	}
	return o, tasks, nil
}

func (o opened) folded() opened {
	o.source, o.Merge = engine.Taken(o.source, false), cmp.Or(o.Merge, "sum")
	return o
}

// prepare loads a graph for some kernels: twice, if one reading would change the answer of any.
func (j Job) prepare(g Graph, selected []kernels.Kernel, p Params, also engine.Needs) (ready prepared, _ error) {
	graph, tasks, err := j.openFor(g, selected, p, also)
	if err != nil {
		return ready, err
	}
	others, twice := slices.DeleteFunc(slices.Clone(selected), folds), false
	if len(others) < len(selected) {
		if twice = len(others) > 0 && (graph.source.Info().Directed || (g.Merge == "" && needsOf(others)&engine.Weights != 0)); !twice {
			graph = graph.folded()
		} else if err := j.checkRereading(graph, selected[slices.IndexFunc(selected, folds)]); err != nil {
			return ready, err
		}
	}
	f, description, err := j.load(graph, engine.Load)
	if err != nil {
		return ready, err
	}
	folded := f
	if twice {
		j.Warn = func(string) {} // all has been said
		if graph, err = j.open(graph.Graph); err == nil {
			folded, _, err = j.load(graph.folded(), engine.Load)
		}
		if err != nil {
			f.Free()
			return ready, err
		}
	}
	return newPrepared(f, folded, description, tasks), nil
}

func newPrepared(f, folded *engine.Fragment, description results.Graph, tasks []task) prepared {
	for i, t := range tasks {
		if tasks[i].f = f; folds(t.Kernel) {
			tasks[i].f = folded
		}
	}
	return prepared{f, description, tasks}
}

func (j Job) checkRereading(o opened, k kernels.Kernel) error {
	if o.file == nil {
		return nil
	}
	if info, err := os.Stat(o.Name); o.Name == "-" || (err == nil && !info.IsDir() && !info.Mode().IsRegular()) {
		return j.Agree(errors.New(k.Name + " reads the graph in a way of its own, and a pipe can be read only once; run it alone, or on a file"))
	}
	return j.Agree(nil)
}
