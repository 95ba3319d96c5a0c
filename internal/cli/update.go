package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/partition"
	"graphmeter/internal/run"
	"graphmeter/internal/run/update"
	"graphmeter/kernels"
	"graphmeter/results"
	"graphmeter/spmd"
)

func (a *app) updateCommand() *cobra.Command {
	var settings runFlags
	var algorithms string
	order := update.Order{Batch: 100_000}
	command := &cobra.Command{
		Use:   "update GRAPH STREAM",
		Short: "Apply insertions and deletions to a graph, then run algorithms",
		Long: "Apply insertions and deletions to a graph, then run algorithms.\n\n" +
			"STREAM has \"+ u v [weight]\" and \"- u v\" lines, which take effect in their order.",
		Example: "  graphmeter gen rmat-small -o graph.txt --updates stream.txt\n" +
			"  graphmeter update graph.txt stream.txt --run pr,wcc -o changed.gmg",
		Args: arguments("GRAPH", "STREAM"),
		RunE: func(command *cobra.Command, args []string) (err error) {
			var selected *string
			if command.Flags().Changed("run") {
				selected = &algorithms
			}
			order.Stream = args[1]
			if order.Order, err = settings.complete(a, command, selected, args[0]); err == nil {
				err = checkUpdate(order)
			}
			if err != nil {
				return err
			}
			a.yieldStdoutTo(order.Path)
			a.yieldStdoutTo(order.PartitionPath)
			return perform(a, func(j run.Job) (*results.Update, error) { return update.Apply(j, order) }, printUpdate)
		},
	}
	settings.register(command)
	registerWriting(command, &order.Format, &order.Unweighted)
	flags := command.Flags()
	flags.StringVar(&algorithms, "run", "", "`ALGOS` to run on the changed graph")
	flags.Var(atLeast(1, &order.Batch), "batch", "updates that go to their ranks at a time")
	flags.StringVarP(&order.Path, "output", "o", "", "write the changed graph to `FILE`")
	flags.StringVar(&settings.order.Output, "values", "", valuesUsage)
	flags.BoolVar(&order.Rebalance, "rebalance", false, "then move few vertices, to restore the partition's balance and volume")
	flags.StringVar(&order.PartitionPath, "write-partition", "", "write the last partition to `FILE`, for --partition-file")
	return command
}

func checkUpdate(order update.Order) error {
	isBipartite := func(k kernels.Kernel) bool { return k.Needs&spmd.Bipartite != 0 }
	method, _ := partition.Find(order.Graph.Layout.Partition)
	switch {
	case order.Graph.Name == "-" && order.Stream == "-":
		return errors.New("standard input can be the graph or the stream, but not both")
	case order.Output != "" && order.Kernels == nil:
		return errors.New("--values needs --run")
	case slices.ContainsFunc(order.Kernels, isBipartite):
		return fmt.Errorf("update knows one kind of vertex, and %s needs users and items", kernelsThat(isBipartite))
	case order.Unweighted && order.Needs()&fragment.Weights != 0:
		return errors.New("--unweighted leaves out the weights that --run needs")
	case method.Family != partition.Vertex && (order.Rebalance || order.PartitionPath != ""):
		return fmt.Errorf("--rebalance and --write-partition need a vertex partition, and %s divides edges", method.Name)
	}
	return nil
}

func printUpdate(w io.Writer, r *results.Update) {
	printLoading(w, &r.Run)
	fmt.Fprintf(w, "%s in %s: %s a second; reading took %s, and rebuilding %s\n",
		figures.Counted(r.Updates, "update"), figures.Seconds(r.Seconds), figures.Scaled(r.UpdatesPerSecond), figures.Seconds(r.ReadSeconds), figures.Seconds(r.RebuildSeconds))
	fmt.Fprintf(w, "%s inserted, %s reweighted, %s deleted, %s absent, %s; %s\n", figures.Grouped(r.Inserted), figures.Grouped(r.Reweighted),
		figures.Grouped(r.Deleted), figures.Grouped(r.Absent), figures.Counted(r.SelfLoops, "self-loop"), figures.Counted(r.NewVertices, "vertex")+" new")
	if r.Path != "" {
		fmt.Fprintln(w, "wrote", printable(r.Path))
	}
	if fmt.Fprintln(w); r.Rebalance != nil {
		printRebalance(w, r.Rebalance)
	}
	printAlgorithms(w, &r.Run)
}

func printRebalance(w io.Writer, r *results.Rebalance) {
	t := newTable(w, "<partition", "balance", "Σα")
	for i, q := range []results.Quality{r.Initial, r.Before, r.After} {
		t.row([]string{"before the stream", "after the stream", "rebalanced"}[i], fmt.Sprintf("%.3f", q.Balance), figures.Grouped(q.Volume))
	}
	t.flush()
	fmt.Fprintf(w, "moved %s in %s; the goal for Σα was %s\n\n", figures.Counted(r.Moved, "vertex"), figures.Seconds(r.Seconds), figures.Grouped(r.VolumeGoal))
}
