package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/partition"
	"graphmeter/internal/run"
	"graphmeter/kernels"
)

// graphFlags say how to read a graph.
type graphFlags struct {
	run.Graph
	directed, undirected, header, noHeader bool
	ids, hashRows, balance                 string
}

func (g *graphFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.BoolVar(&g.directed, "directed", false, "take edges as directed (default: what the file declares, else undirected)")
	flags.BoolVar(&g.undirected, "undirected", false, "take edges as undirected")
	flags.Var(oneOf(formats.Names(), &g.File.Format), "format", "format of GRAPH: "+listOf(formats.Names())+" (default: detected)")
	flags.StringVar(&g.File.VertexFile, "vertex-file", "", "`FILE` with an id in each line, for vertices without edges (default: the .v beside a .e)")
	flags.StringSliceVar(&g.File.Columns, "columns", nil, "`SOURCE,TARGET[,WEIGHT]` of a table, by name or by number from 1; WEIGHT may be an attribute of edges")
	flags.BoolVar(&g.header, "header", false, "the first row of an edge list names its columns (default: detected)")
	flags.BoolVar(&g.noHeader, "no-header", false, "the first row of an edge list is an edge")
	flags.Var(oneOf([]string{"number", "string"}, &g.ids), "ids", "kind of the ids: number, string (default: detected)")
	flags.Var(oneOf([]string{"edges", "comments"}, &g.hashRows), "hash-rows", "what rows such as \"#go ana\" are: edges, comments (default: detected)")
	flags.StringVar(&g.File.Encoding, "encoding", "", "`NAME` of the text's encoding (default: UTF-8, or what a byte-order mark says)")
	flags.Var(oneOf([]string{"min", "sum"}, &g.Merge), "merge", "weight of parallel edges: min, sum (default: min, but sum for "+
		kernelsThat(func(k kernels.Kernel) bool { return traits.Of(k).Folds })+")")
	flags.Uint64Var(&g.Seed, "seed", 1, "seed of all that is random")
	command.MarkFlagsMutuallyExclusive("directed", "undirected")
	command.MarkFlagsMutuallyExclusive("header", "no-header")
}

func (g *graphFlags) registerPartition(command *cobra.Command) {
	g.Layout.Partition = partition.Default
	command.Flags().Var(oneOf(partition.Names(), &g.Layout.Partition), "partition", "how to spread the graph: "+listOf(partition.Names(partition.Vertex))+
		"; for "+kernelsThat(func(k kernels.Kernel) bool { return k.CheckEdgePartition() == nil })+" also "+listOf(partition.Names(partition.Edge, partition.Hybrid, partition.Arc)))
	g.registerSettings(command)
	command.MarkFlagsMutuallyExclusive("partition", "partition-file")
	command.Flags().BoolVar(&g.Layout.DedicatedMaster, "dedicated-master", false, "rank 0 owns no vertices")
}

func (g *graphFlags) registerSettings(command *cobra.Command) {
	flags, settings := command.Flags(), &g.Layout.Settings
	*settings, g.balance = partition.Defaults(), "edges"
	flags.StringVar(&g.Layout.PartitionFile, "partition-file", "", "take the partition from a `FILE` of \"id part\" or \"source target part\" lines, or METIS's one column")
	flags.Var(oneOf([]string{"vertices", "edges"}, &g.balance), "balance", "what a vertex partition evens out: vertices, edges")
	flags.Float64Var(&settings.Imbalance, "imbalance", settings.Imbalance, "share by which a part may exceed the mean")
	flags.Var(atLeast(1, &settings.Passes), "passes", "how often ldg, fennel and ginger stream")
	flags.Var(atLeast(0, &settings.Threshold), "threshold", "in-degree above which a hybrid method cuts a vertex")
	flags.BoolVar(&settings.Distributed, "distributed", false, "volume refines across the ranks, even if the graph would fit on one")
}

func (g *graphFlags) graph(name string, selected ...kernels.Kernel) (run.Graph, error) {
	g.Name = name
	g.File.Directed = choice(g.directed, g.undirected)
	g.File.Header = choice(g.header, g.noHeader)
	g.File.StringIDs = choice(g.ids == "string", g.ids == "number")
	g.File.Hashtags = choice(g.hashRows == "edges", g.hashRows == "comments")
	if g.balance != "" {
		g.Layout.Settings.ByVertices, g.Layout.Settings.Seed = g.balance == "vertices", g.Seed
	}
	_, err := g.Preset()
	return g.Graph, cmp.Or(err, g.Suits(selected), g.File.Validate(), g.Layout.Settings.Validate())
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

func registerCollectives(command *cobra.Command, form *comm.Form) {
	*form = comm.Library
	command.Flags().Var(oneOf(comm.Forms(), form), "collectives", "library: MPI's collectives; explicit: the point-to-point schedules of the models")
}

func registerNetwork(command *cobra.Command, name *string, preset, use string) {
	command.Flags().StringVar(name, "network", preset, use+": a `FILE` from calibrate, osu_latency or IMB's PingPong, or "+listOf(model.Builtins()))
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
