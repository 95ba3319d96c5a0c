package run

import (
	"cmp"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/gen"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/partition"
	"graphmeter/io/edges"
	"graphmeter/results"
)

// A Graph says which graph to load, and how to spread it.
type Graph struct {
	// Name is a path, or "gen:" and a preset.
	Name string
	// Generator, if set, takes the place of Name.
	Generator gen.Generator
	Seed      uint64
	File      formats.Options
	Layout    fragment.Options
	// Merge is "min" or "sum", or empty to leave it to each kernel.
	Merge string
}

// Preset returns the generator that Name stands for, or nil if it is a path.
func (g Graph) Preset() (gen.Generator, error) {
	if preset, found := strings.CutPrefix(g.Name, "gen:"); found && g.Generator == nil {
		return gen.Preset(preset, g.Seed)
	}
	return g.Generator, nil
}

// Partition names the method or the file.
func (g Graph) Partition() string {
	return cmp.Or(g.Layout.PartitionFile, g.Layout.Partition, partition.Default)
}

// An Opened graph is ready to load.
type Opened struct {
	Graph
	Source edges.Source
	file   *formats.File // nil for a generator
}

// Open finds out how to read a graph.
func (j Job) Open(g Graph) (Opened, error) {
	generator, err := g.Preset()
	switch {
	case err != nil:
		return Opened{}, err
	case generator != nil && g.File.Directed == formats.Yes:
		return Opened{g, fragment.Taken(generator, true), nil}, nil
	case generator != nil:
		return Opened{g, generator, nil}, nil
	}
	j.Begin("opening " + g.Name)
	file, err := formats.Open(j.Comm, g.Name, g.File)
	return Opened{g, file, file}, err
}

// Load reads a graph by [fragment.Load] or [fragment.LoadRanges], if it can fit.
func (j Job) Load(o Opened, load func(*comm.Comm, edges.Source, fragment.Options) (*fragment.Fragment, error)) (*fragment.Fragment, results.Graph, error) {
	o.Layout.SumWeights = o.Merge == "sum"
	if err := j.checkFit(o); err != nil {
		return nil, results.Graph{}, err
	}
	j.Begin("loading " + cmp.Or(o.Name, o.Source.Info().Name))
	f, err := load(j.Comm, o.Source, o.Layout)
	if err != nil {
		return nil, results.Graph{}, err
	}
	if o.file != nil {
		for _, warning := range o.file.Warnings(f.Vertices, f.Edges) {
			j.Warn(warning)
		}
	}
	info := o.Source.Info()
	return f, results.Graph{
		Name: cmp.Or(o.Name, info.Name), Format: info.Format, Vertices: f.Vertices, Edges: f.Edges, Directed: f.Directed,
		SelfLoops: f.Loops, MergedEdges: f.Merged, Users: int64(f.Users),
	}, nil
}

func (j Job) checkFit(o Opened) error {
	graph := o.Source.Info()
	graph.Name, graph.Weighted = cmp.Or(o.Name, graph.Name), graph.Weighted && o.Layout.Needs&fragment.Weights != 0
	return j.CheckFit(graph, 0)
}

// CheckFit refuses a graph that cannot fit beside that many other bytes, and warns of one that may not.
func (j Job) CheckFit(graph edges.Info, beside int64) error {
	hosts := cluster{Hosts: slices.Max(j.Hosts()) + 1, Ranks: j.Size(), Memory: comm.Min(j.Comm, cmp.Or(j.Memory, host.Memory())), Beside: float64(beside)}
	warning, err := hosts.check(graph)
	if warning != "" {
		j.Warn(warning)
	}
	return err
}
