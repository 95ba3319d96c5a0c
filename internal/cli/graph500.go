package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"graphmeter/comm"
	"graphmeter/internal/bench/graph500"
	"graphmeter/internal/partition"
	"graphmeter/internal/run"
	"graphmeter/results"
)

func (a *app) graph500Command() *cobra.Command {
	order := graph500.Order{Scheme: comm.EdgeProportional, Partition: partition.Default}
	command := &cobra.Command{
		Use:   "graph500 --scale N",
		Short: "Run the Graph500 benchmark on this launch",
		Long: "Run the Graph500 benchmark on this launch: build its graph, search it from 64 roots by hops and by\n" +
			"weights, validate each search, and print its output fields.\n\n" +
			"Vertex numbers have 32 bits, and the specification asks for 48, so the result cannot be submitted.",
		Example: "  mpirun -np 16 graphmeter bench graph500 --scale 24",
		Args:    arguments(),
		RunE: func(*cobra.Command, []string) error {
			if order.Scale == 0 || order.Scale > graph500.MostScale {
				return fmt.Errorf("graph500 needs --scale N, from 1 to %d", graph500.MostScale)
			}
			return perform(a, func(j run.Job) (*results.Graph500, error) { return graph500.Run(j, order) }, printGraph500)
		},
	}
	flags, partitions := command.Flags(), append([]string{partition.Default}, partition.Names(partition.Arc)...)
	flags.Var(atLeast(1, &order.Scale), "scale", "the graph has 2^N vertices, and 16 times as many edges")
	flags.Uint64Var(&order.Seed, "seed", 1, "seed of the graph and the roots")
	flags.Var(oneOf(comm.Schemes(), &order.Scheme), "scheme", "how data travels: "+listOf(comm.Schemes()))
	flags.Var(oneOf(partitions, &order.Partition), "partition", "how to spread the graph: "+listOf(partitions))
	return command
}

func printGraph500(w io.Writer, r *results.Graph500) {
	field := func(name string, value any) { fmt.Fprintf(w, "%-28s %v\n", name+":", value) }
	field("SCALE", r.Scale)
	field("edgefactor", r.EdgeFactor)
	field("NBFS", r.Searches)
	field("num_mpi_processes", r.Ranks)
	field("num_threads", r.Threads)
	field("vertex_number_bits", "32 (the specification asks for 48)")
	field("construction_time", r.ConstructionTime)
	for _, s := range r.Statistics {
		field(s.Name, s.Value)
	}
	field("validation", "passed")
}
