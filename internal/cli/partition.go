package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"graphmeter/internal/cost"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/partition"
	"graphmeter/internal/run"
	"graphmeter/results"
)

func (a *app) partitionCommand() *cobra.Command {
	var graph graphFlags
	var order cost.Division
	method := partition.Thorough
	command := &cobra.Command{
		Use:   "partition GRAPH --parts K",
		Short: "Partition a graph, and report the quality",
		Long: "Partition a graph, and report the quality.\n\n" +
			"Vertex methods: " + listOf(partition.Names(partition.Vertex)) + "\n" +
			"Edge methods:   " + listOf(partition.Names(partition.Edge)) + "\n" +
			"Hybrid methods: " + listOf(partition.Names(partition.Hybrid)) + "\n" +
			"Arc methods:    " + listOf(partition.Names(partition.Arc)),
		Example: "  graphmeter partition graph.txt --parts 16 --method all\n" +
			"  graphmeter partition graph.txt --parts 16 --method volume -o graph.parts",
		Args: arguments("GRAPH"),
		RunE: func(_ *cobra.Command, args []string) (err error) {
			switch order.Methods = []string{method}; {
			case graph.Layout.PartitionFile != "":
				order.Methods = []string{partition.Default}
			case order.Parts == 0:
				return errors.New("partition needs --parts K")
			case method == "all" && order.Output != "":
				return errors.New("-o writes one partition, so it needs one --method")
			case slices.Contains(partition.Names(partition.Arc), method) && order.Output != "":
				return fmt.Errorf("%s follows from the ids, and has no file: give run --partition %[1]s", method)
			case method == "all":
				order.Methods = partition.Names()
			}
			if order.Parts > partition.MostParts {
				return fmt.Errorf("--parts is %d, but the limit is %d", order.Parts, partition.MostParts)
			}
			if order.Graph, err = graph.graph(args[0]); err != nil {
				return err
			}
			a.yieldStdoutTo(order.Output)
			return perform(a, func(j run.Job) (*results.Partitioning, error) { return cost.Partition(j, order) }, printPartitioning)
		},
	}
	graph.register(command)
	graph.registerSettings(command)
	registerNetwork(command, &order.Network, model.DefaultNetwork, "network to predict for")
	flags := command.Flags()
	flags.Var(atLeast(1, &order.Parts), "parts", "number of parts")
	flags.Var(oneOf(append(partition.Names(), "all"), &method), "method", "one of the methods above, or all to compare them")
	flags.StringVarP(&order.Output, "output", "o", "", "`FILE` to write: \"id part\" lines, or \"source target part\" for edges")
	command.MarkFlagsMutuallyExclusive("method", "partition-file")
	return command
}

func printPartitioning(w io.Writer, p *results.Partitioning) {
	printGraph(w, p.Graph)
	fmt.Fprintf(w, "%s, balanced by %s; predicted is an iteration of pr under epc on the network %s\n\n",
		figures.Counted(p.Parts, "part"), p.BalancedBy, printable(p.Network))
	t := newTable(w, "<method", "<family", "balance", "replication", "cut", "fraction", "Σα", "conductance", "ratio cut", "norm. cut", "predicted", "time")
	for _, row := range p.Rows {
		cuts := []string{"–", "–", "–", "–", "–", "–"}
		if c := row.Cuts; c != nil {
			cuts = []string{figures.Grouped(c.EdgeCut), fmt.Sprintf("%.3f", c.CutFraction), figures.Grouped(c.Volume), figures.ThreeDigits(c.Conductance), figures.ThreeDigits(c.RatioCut), figures.ThreeDigits(c.NormalisedCut)}
		}
		t.row(slices.Concat([]string{printable(row.Method), row.Family, fmt.Sprintf("%.3f", row.Balance), fmt.Sprintf("%.3f", row.ReplicationFactor)},
			cuts, []string{optional(row.PredictedSeconds, figures.Seconds), figures.Seconds(row.Seconds)})...)
	}
	t.flush()
}
