package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"graphmeter/internal/cost"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/run"
	"graphmeter/kernels"
	"graphmeter/results"
)

func (a *app) predictCommand() *cobra.Command {
	var graph graphFlags
	var params paramFlags
	var algorithm string
	order := cost.Prediction{RanksPerHost: 1}
	command := &cobra.Command{
		Use:   "predict GRAPH",
		Short: "Foresee communication time by scheme and rank count, with no cluster",
		Long: "Foresee an iteration's communication time by scheme and rank count, with no cluster.\n\n" +
			"The traffic of " + kernelsThat(isForeseeable) + " follows from the partition. Any other algorithm is run on\n" +
			"ranks inside this process, to count its bytes.",
		Example: "  graphmeter predict gen:S7-Std --at 4,64,1024 --network chameleon",
		Args:    arguments("GRAPH"),
		RunE: func(command *cobra.Command, args []string) error {
			var errs [3]error
			order.Kernel, errs[0] = oneKernel(algorithm)
			order.Graph, errs[1] = graph.graph(args[0], order.Kernel)
			order.Params, errs[2] = params.params(command, graph.Seed)
			if graph.Layout.PartitionFile != "" && !command.Flags().Changed("at") {
				order.At = nil
			}
			if err := cmp.Or(cmp.Or(errs[:]...), checkRankCounts(order)); err != nil {
				return err
			}
			return perform(a, func(j run.Job) (*results.Prediction, error) { return cost.Predict(j, order) }, printPrediction)
		},
	}
	graph.register(command)
	graph.registerPartition(command)
	params.register(command)
	registerCollectives(command, &order.Form)
	registerNetwork(command, &order.Network, model.DefaultNetwork, "network to predict for")
	flags := command.Flags()
	flags.IntSliceVar(&order.At, "at", []int{2, 4, 8, 16, 32, 64}, "rank `COUNTS`; a partition file gives its own")
	flags.StringVar(&algorithm, "algorithm", "pr", "`ALGO` to predict")
	flags.Var(atLeast(1, &order.RanksPerHost), "ranks-per-host", "consecutive ranks that share a host and its link")
	return command
}

func oneKernel(name string) (kernels.Kernel, error) {
	selected, err := kernels.Select(name)
	if err != nil {
		return kernels.Kernel{}, err
	}
	if len(selected) > 1 {
		return kernels.Kernel{}, fmt.Errorf("%q is several algorithms; name one", name)
	}
	return selected[0], nil
}

func isForeseeable(k kernels.Kernel) bool { return traits.Of(k).Foreseeable }

func checkRankCounts(order cost.Prediction) error {
	most := cost.MostPredicted
	if !isForeseeable(order.Kernel) {
		if most = cost.MostRehearsed; order.Graph.Name == "-" {
			return fmt.Errorf("standard input can be read only once, which is enough for %s alone", kernelsThat(isForeseeable))
		}
	}
	for _, ranks := range order.At {
		if ranks < 1 || ranks > most {
			return fmt.Errorf("--at has %d, but %s is predicted for 1 to %d ranks", ranks, order.Kernel.Name, most)
		}
		if ranks == 1 && order.Graph.Layout.DedicatedMaster {
			return errLoneMaster
		}
	}
	return nil
}

func printPrediction(w io.Writer, p *results.Prediction) {
	printGraph(w, p.Graph)
	first := p.Rows[0]
	fmt.Fprintf(w, "network %s: %s; %s per host, %s partition, %s collectives\n\nOne iteration of %s:\n",
		printable(p.Network), describeLine(p.Line), figures.Counted(p.RanksPerHost, "rank"), printable(p.Partition), first.Collectives, first.Algorithm)
	t := newTable(w, "ranks", "<scheme", "paper", "refined", "payload", "iterations", "memory/rank", "<")
	for _, row := range p.Rows {
		iterations := figures.Grouped(row.Iterations)
		if k, _ := oneKernel(row.Algorithm); isForeseeable(k) {
			iterations = "any"
		}
		t.row(figures.Grouped(row.Ranks), row.Scheme, optional(row.PaperSeconds, figures.Seconds), figures.Seconds(row.RefinedSeconds),
			figures.Size(row.PayloadBytes), iterations, figures.Size(row.MemoryBytes), mark(row.Best, "best"))
	}
	t.flush()
}
