package job

import (
	"cmp"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/gen"
	"graphmeter/internal/engine"
	"graphmeter/internal/footprint"
	"graphmeter/internal/formats"
	"graphmeter/internal/host"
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
	Layout    engine.Options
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

// partition names the method or the file.
func (g Graph) partition() string {
	return cmp.Or(g.Layout.PartitionFile, g.Layout.Partition, partition.Default)
}

// An opened graph is ready to load.
type opened struct {
	Graph
	source edges.Source
	file   *formats.File // nil for a generator
}

func (j Job) open(g Graph) (opened, error) {
	generator, err := g.Preset()
	switch {
	case err != nil:
		return opened{}, err
	case generator != nil && g.File.Directed == formats.Yes:
		return opened{g, engine.Taken(generator, true), nil}, nil
	case generator != nil:
		return opened{g, generator, nil}, nil
	}
	j.begin("opening " + g.Name)
	file, err := formats.Open(j.Comm, g.Name, g.File)
	return opened{g, file, file}, err
}

// A loader is [engine.Load] or [engine.LoadRanges].
type loader func(*comm.Comm, edges.Source, engine.Options) (*engine.Fragment, error)

func (j Job) load(o opened, load loader) (*engine.Fragment, results.Graph, error) {
	o.Layout.SumWeights = o.Merge == "sum"
	if err := j.checkFit(o); err != nil {
		return nil, results.Graph{}, err
	}
	j.begin("loading " + cmp.Or(o.Name, o.source.Info().Name))
	f, err := load(j.Comm, o.source, o.Layout)
	if err != nil {
		return nil, results.Graph{}, err
	}
	if o.file != nil {
		for _, warning := range o.file.Warnings(f.Vertices, f.Edges) {
			j.Warn(warning)
		}
	}
	info := o.source.Info()
	return f, results.Graph{
		Name: cmp.Or(o.Name, info.Name), Format: info.Format, Vertices: f.Vertices, Edges: f.Edges, Directed: f.Directed,
		SelfLoops: f.Loops, MergedEdges: f.Merged, Users: int64(f.Users),
	}, nil
}

func (j Job) checkFit(o opened) error {
	graph := o.source.Info()
	graph.Name, graph.Weighted = cmp.Or(o.Name, graph.Name), graph.Weighted && o.Layout.Needs&engine.Weights != 0
	cluster := footprint.Cluster{Hosts: slices.Max(j.Hosts()) + 1, Ranks: j.Size(), Memory: comm.Min(j.Comm, cmp.Or(j.Memory, host.Memory()))}
	warning, err := cluster.Check(graph)
	if warning != "" {
		j.Warn(warning)
	}
	return err
}
