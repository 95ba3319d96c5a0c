package fragment

import (
	"errors"
	"fmt"

	"graphmeter/comm"
	"graphmeter/internal/files/gmg"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/partition"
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
	// Bipartite takes the sources of edges as users and their targets as items, each with
	// ids of its own. The graph is then directed.
	Bipartite
	// MirrorRows gives mirrors rows in Out and In, which doubles the edges between ranks.
	MirrorRows
	// TargetRows gives them rows in In, if the graph is directed.
	TargetRows
	// PairRows is MirrorRows between two ranks, where those add half at most, and nothing among more.
	PairRows
)

// Options says how to load a graph.
type Options struct {
	Needs Needs
	// Partition names a method of package partition. Empty is its default.
	Partition string
	Settings  partition.Settings
	// PartitionFile, if not empty, names a file that takes the method's place.
	PartitionFile string
	// DedicatedMaster leaves rank 0 without vertices.
	DedicatedMaster bool
	// SumWeights has parallel edges add their weights. Otherwise the lightest stays.
	SumWeights bool

	// toCheckerboard spares a graph that is read the detour through ranges.
	toCheckerboard bool
}

func (o Options) idleRanks() int {
	return payload.FirstWorker(comm.Route{DedicatedMaster: o.DedicatedMaster})
}

// keepsRanges reports whether the vertices stay where loading puts them.
func (o Options) keepsRanges(method partition.Method) bool {
	return o.PartitionFile == "" && (method.IsLoaded() || method.Family == partition.Arc) && !o.Settings.ByVertices && o.Needs&Bipartite == 0
}

func (o Options) validate() error {
	_, err := partition.Find(o.Partition)
	if err == nil && o.Needs&Bipartite != 0 && o.PartitionFile != "" {
		err = errors.New("a partition file cannot tell a user from an item of the same id")
	}
	return errors.Join(err, o.Settings.Validate())
}

// ErrEmpty is why a graph without vertices is not loaded.
var ErrEmpty = errors.New("is empty: it has no vertices and no edges")

// Load reads a graph and returns this rank's fragment, which the caller frees.
// It drops self-loops and merges parallel edges. It is collective, and all ranks
// return the same error.
func Load(c *comm.Comm, source edges.Source, options Options) (*Fragment, error) {
	method, _ := partition.Find(options.Partition)
	options.toCheckerboard = method.Family == partition.Arc && options.keepsRanges(method)
	f, err := LoadRanges(c, source, options)
	if err != nil {
		return nil, err
	}
	if err = f.Spread(options); err != nil {
		f.Free()
		return nil, err
	}
	return f, nil
}

// LoadRanges is the first half of Load: it gives each rank a range of the ids.
func LoadRanges(c *comm.Comm, source edges.Source, options Options) (*Fragment, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	if c.Size() == options.idleRanks() {
		return nil, errors.New("a dedicated master needs at least 2 ranks")
	}
	if file, ok := source.(interface{ KeepSides() error }); ok && options.Needs&Bipartite != 0 {
		if err := file.KeepSides(); err != nil {
			return nil, err
		}
	}
	if options.sumsBothEnds(source) {
		return sumByEnd(c, source, options)
	}
	f := &Fragment{comm: c, team: par.NewTeam(c.Threads())}
	var err error
	if file, ok := source.(interface{ Packed() *gmg.File }); ok && file.Packed() != nil && options.Needs&Bipartite == 0 {
		err = f.unpack(file.Packed(), options)
	} else {
		err = f.read(source, options)
	}
	if err != nil {
		f.Free()
		return nil, err
	}
	f.loaded = options.Needs & (Weights | Ranges | Bipartite)
	return f, nil
}

// read builds the fragment of the range partition from a source's edges.
func (f *Fragment) read(source edges.Source, options Options) error {
	c, input := f.comm, newCollector(f.team, options.Needs)
	err := source.Read(c, input)
	all := input.finish()
	defer all.arcs.Free()
	defer all.lone.Free()
	if err != nil {
		return err
	}
	f.Did(all.arcs.Len(), 0)
	if f.directory, err = input.coder.Index(c, f.team, all.arcs, all.lone, all.largest); err != nil {
		return err
	}
	f.Summary = Summary{Directed: source.Info().Directed, Loops: comm.Sum(c, all.loops)}
	if options.Needs&Bipartite != 0 {
		if f.directory, f.Users, err = f.directory.Separate(f.team, all.arcs); err != nil {
			return err
		}
		f.Directed = true
	}
	vertices, listed := f.directory.Len(), int64(comm.Sum(c, all.arcs.Len()))
	if vertices == 0 {
		return fmt.Errorf("%s %w", source.Info().Name, ErrEmpty)
	}
	f.Vertices = int64(vertices)
	if f.profile = shard.NewProfile(vertices); c.Size() > 1 || options.Needs&Ranges != 0 {
		ends := all.arcs.CountEnds(f.team, len(f.profile.Ends), f.profile.Shift)
		f.profile.Add(c, ends)
		mem.Free(ends)
	}
	weighing := f.weighingOf(all.arcs)
	if options.SumWeights && options.Needs&Weights != 0 {
		weighing = csr.Summed
	}
	if options.toCheckerboard {
		f.layCheckerboard(options.idleRanks())
	}
	f.assemble(all.arcs, f.profile.Cut(c.Size(), options.idleRanks()), nil, weighing)
	f.Merged = listed - f.Edges
	return nil
}
