package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"graphmeter/comm"
	"graphmeter/internal/formats"
	"graphmeter/internal/job"
	"graphmeter/internal/partition"
	"graphmeter/kernels"
)

// graphFlags say how to read a graph.
type graphFlags struct {
	job.Graph
	directed, undirected, header, noHeader bool
	ids, balance                           string
}

func (g *graphFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&g.directed, "directed", false, "take edges as directed (default: what the file declares, else undirected)")
	flags.BoolVar(&g.undirected, "undirected", false, "take edges as undirected")
	flags.Var(oneOf(formats.Names(), &g.File.Format), "format", "format of GRAPH: "+listOf(formats.Names())+" (default: detected)")
	flags.StringVar(&g.File.VertexFile, "vertex-file", "", "`FILE` with an id in each line, for vertices without edges (default: the .v beside a .e)")
	flags.StringSliceVar(&g.File.Columns, "columns", nil, "`SOURCE,TARGET[,WEIGHT]` of an edge list, by name or by number from 1")
	flags.BoolVar(&g.header, "header", false, "the first row of an edge list names its columns (default: detected)")
	flags.BoolVar(&g.noHeader, "no-header", false, "the first row of an edge list is an edge")
	flags.Var(oneOf([]string{"number", "string"}, &g.ids), "ids", "kind of the ids: number, string (default: detected)")
	flags.StringVar(&g.File.Encoding, "encoding", "", "`NAME` of the text's encoding (default: UTF-8, or what a byte-order mark says)")
	flags.Uint64Var(&g.Seed, "seed", 1, "seed of all that is random")
	command.MarkFlagsMutuallyExclusive("directed", "undirected")
	command.MarkFlagsMutuallyExclusive("header", "no-header")
}

func (g *graphFlags) registerPartition(command *cobra.Command) {
	g.Layout.Partition = partition.Default
	vertexMethods := partition.Names(partition.Vertex)
	command.Flags().Var(oneOf(vertexMethods, &g.Layout.Partition), "partition", "how to spread the vertices: "+listOf(vertexMethods))
	g.registerSettings(command)
	command.MarkFlagsMutuallyExclusive("partition", "partition-file")
	command.Flags().BoolVar(&g.Layout.DedicatedMaster, "dedicated-master", false, "rank 0 owns no vertices")
}

func (g *graphFlags) registerSettings(command *cobra.Command) {
	flags, settings := command.Flags(), &g.Layout.Settings
	*settings, g.balance = partition.Defaults(), "edges"
	flags.StringVar(&g.Layout.PartitionFile, "partition-file", "", "take the partition from a `FILE` of \"id part\" lines, or METIS's one column of parts")
	flags.Var(oneOf([]string{"vertices", "edges"}, &g.balance), "balance", "what a vertex partition evens out: vertices, edges")
	flags.Float64Var(&settings.Imbalance, "imbalance", settings.Imbalance, "share by which a part may exceed the mean")
	flags.Var(atLeast(1, &settings.Passes), "passes", "how often ldg, fennel and ginger stream")
	flags.BoolVar(&settings.Distributed, "distributed", false, "volume refines across the ranks, even if the graph would fit on one")
}

func (g *graphFlags) graph(name string) (job.Graph, error) {
	g.Name = name
	g.File.Directed = choice(g.directed, g.undirected)
	g.File.Header = choice(g.header, g.noHeader)
	g.File.StringIDs = choice(g.ids == "string", g.ids == "number")
	if g.balance != "" {
		g.Layout.Settings.ByVertices, g.Layout.Settings.Seed = g.balance == "vertices", g.Seed
	}
	_, err := g.Preset()
	return g.Graph, cmp.Or(err, g.File.Validate(), g.Layout.Settings.Validate())
}

func choice(yes, no bool) formats.Choice {
	switch {
	case yes:
		return formats.Yes
	case no:
		return formats.No
	}
	return formats.Detect
}

// paramFlags are the settings of the algorithms.
type paramFlags struct{ kernels.Params }

func (p *paramFlags) register(command *cobra.Command) {
	p.Params = kernels.Defaults()
	flags := command.Flags()
	flags.StringVar(&p.Source, "source", "", "`ID` that sssp, bfs and bc start from (default: 0 if that vertex exists, else the smallest id)")
	flags.Var(value{"all|N", p.setSources, func() string { return "" }}, "sources", "bc sums over all sources, or estimates that from N of them")
	flags.Var(atLeast(0, &p.Iterations), "iterations", "most iterations of pr and lpa")
	flags.Float64Var(&p.Damping, "damping", p.Damping, "damping factor of pr")
	flags.Float64Var(&p.Tolerance, "tolerance", 0, "pr stops once the ranks change by less in all; alone, it lifts --iterations to 1000")
	flags.VarP(atLeast(1, &p.K), "clique-size", "k", "vertices in a clique of kc")
}

func (p *paramFlags) setSources(text string) (err error) {
	if text == "all" {
		p.Sources = kernels.AllSources
	} else if p.Sources, err = strconv.Atoi(text); err != nil || p.Sources < 1 {
		return errors.New("it must be all, or a whole number of at least 1")
	}
	return nil
}

func (p *paramFlags) params(command *cobra.Command, seed uint64) (job.Params, error) {
	p.Seed = seed
	given := command.Flags().Changed
	return job.Params{Params: p.Params, IterationsGiven: given("iterations"), DampingGiven: given("damping")}, p.Validate()
}

func registerCollectives(command *cobra.Command, form *comm.Form) {
	*form = comm.Library
	command.Flags().Var(oneOf(comm.Forms(), form), "collectives", "library: MPI's collectives; explicit: the point-to-point schedules of the models")
}

func registerNetwork(command *cobra.Command, name *string, preset, use string) {
	command.Flags().StringVar(name, "network", preset, use+": a `FILE` from calibrate, hpc or chameleon")
}

// size returns the number of ranks.
func (a *app) size() int {
	if a.comm != nil {
		return a.comm.Size()
	}
	return max(a.ranks, 1)
}

// checkPair refuses to measure a network of one rank.
func (a *app) checkPair(command *cobra.Command) error {
	if a.size() < 2 {
		return fmt.Errorf("%s needs at least 2 ranks: start it under mpirun or srun, or pass --ranks 2", command.Name())
	}
	return nil
}

var errLoneMaster = errors.New("--dedicated-master needs at least 2 ranks")

// checkMaster refuses a master without workers.
func (a *app) checkMaster(dedicated bool) error {
	if dedicated && a.size() < 2 {
		return errLoneMaster
	}
	return nil
}
