package engine

import (
	"errors"
	"fmt"

	"graphmeter/comm"
	"graphmeter/internal/csr"
	"graphmeter/internal/packed"
	"graphmeter/internal/par"
	"graphmeter/internal/partition"
	"graphmeter/internal/split"
	"graphmeter/io/edges"
)

// Needs names the parts of a graph that are loaded only on request.
type Needs uint

const (
	// Weights are kept beside [Fragment.Out].
	Weights Needs = 1 << iota
	// InEdges fills [Fragment.In].
	InEdges
	// BothWays fills [Fragment.Both].
	BothWays
	// Ranges lets [Fragment.Assign] plan for more ranks when there is only one.
	Ranges
)

// Options says how to load a graph.
type Options struct {
	Needs Needs
	// Partition names a vertex method of package partition. Empty is its default.
	Partition string
	Settings  partition.Settings
	// PartitionFile, if not empty, names a file that takes the method's place.
	PartitionFile string
	// DedicatedMaster leaves rank 0 without vertices.
	DedicatedMaster bool
}

func (o Options) idleRanks() int { return comm.Route{DedicatedMaster: o.DedicatedMaster}.FirstWorker() }

func (o Options) method() (partition.Method, error) {
	method, err := partition.Find(o.Partition)
	if err == nil && method.Family != partition.Vertex {
		return method, fmt.Errorf("%s divides edges, but ranks own vertices", method.Name)
	}
	return method, errors.Join(err, o.Settings.Validate())
}

// Load reads a graph and returns this rank's fragment, which the caller frees.
// It drops self-loops and merges parallel edges to the lightest. It is
// collective, and all ranks return the same error.
func Load(c *comm.Comm, source edges.Source, options Options) (*Fragment, error) {
	if _, err := options.method(); err != nil {
		return nil, err
	}
	if c.Size() == options.idleRanks() {
		return nil, errors.New("a dedicated master needs at least 2 ranks")
	}
	f := &Fragment{comm: c, team: par.NewTeam(c.Threads())}
	var err error
	if file, ok := source.(interface{ Packed() *packed.File }); ok && file.Packed() != nil {
		err = f.unpack(file.Packed(), options)
	} else {
		err = f.read(source, options)
	}
	if err == nil {
		err = f.spread(options)
	}
	if err != nil {
		f.Free()
		return nil, err
	}
	f.deriveViews(options.Needs)
	return f, nil
}

// read builds the fragment of the range partition from a source's edges.
func (f *Fragment) read(source edges.Source, options Options) error {
	c, input := f.comm, newCollector(f.team, options.Needs&Weights != 0)
	err := source.Read(c, input)
	all := input.finish()
	defer all.arcs.Free()
	defer all.lone.Free()
	if err != nil {
		return err
	}
	if f.directory, err = input.coder.Index(c, f.team, all.arcs, all.lone, all.largest); err != nil {
		return err
	}
	vertices, listed := f.directory.Len(), int64(comm.Sum(c, all.arcs.Len()))
	if vertices == 0 {
		return fmt.Errorf("%s is empty: it has no vertices and no edges", source.Info().Name)
	}
	f.Summary = Summary{Vertices: int64(vertices), Directed: source.Info().Directed, Loops: comm.Sum(c, all.loops)}
	if f.profile = split.NewProfile(vertices); c.Size() > 1 || options.Needs&Ranges != 0 {
		f.measureProfile(all.arcs)
	}
	f.assemble(all.arcs, f.profile.Cut(c.Size(), options.idleRanks()), nil)
	f.Merged = listed - f.Edges
	return nil
}

// spread moves the vertices from their ranges to where the options want them.
func (f *Fragment) spread(options Options) error {
	idle := options.idleRanks()
	parts := f.comm.Size() - idle
	method, _ := options.method()
	if options.PartitionFile == "" && (parts == 1 || (method.Name == partition.Default && !options.Settings.ByVertices)) {
		return nil
	}
	f.deriveViews(InEdges)
	owners, _, err := f.Assign(options, parts)
	if err == nil && parts > 1 {
		for v := range owners {
			owners[v] += uint32(idle)
		}
		f.migrate(owners[:f.Owned])
	}
	return err
}

func (f *Fragment) measureProfile(arcs csr.List) {
	for cell, count := range arcs.CountEnds(f.team, len(f.profile.Ends), f.profile.Shift) {
		f.profile.Ends[cell] = uint64(count)
	}
	split.SumEach(f.comm, f.profile.Ends)
}

func (f *Fragment) deriveViews(needs Needs) {
	if f.loaded = needs; !f.Directed {
		f.In, f.Both, f.loaded = f.Out, f.Out, needs|InEdges|BothWays
		return
	}
	if needs&(InEdges|BothWays) != 0 && f.In == nil {
		f.In = csr.Transpose(f.team, f.Out)
	}
	if needs&BothWays != 0 {
		f.Both = csr.Union(f.team, f.Out, f.In)
	}
	if needs&InEdges == 0 && f.In != nil {
		f.In.Free()
		f.In = nil
	}
}
