package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"graphmeter/internal/bench/report"
	"graphmeter/internal/cost"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/run"
	"graphmeter/kernels"
	"graphmeter/results"
)

func (a *app) predictCommand() *cobra.Command {
	var settings workFlags
	var algorithms string
	var wantsScript bool
	order := cost.Prediction{RanksPerHost: 1, Draw: report.PredictionSVG}
	command := &cobra.Command{
		Use:   "predict GRAPH",
		Short: "Forecast a run's time and memory by rank count, and recommend a launch",
		Long: "Forecast a run's time and memory by rank count and scheme, and recommend a launch. It needs no cluster.\n\n" +
			"The run is rehearsed on pretended ranks, which count their work and messages. Under mpirun those\n" +
			"are spread over the processes, so no host needs to hold the graph.",
		Example: "  graphmeter predict graph.txt --algorithm pr,sssp --at 1,4,16,64 --network network.json\n" +
			"  graphmeter predict graph.txt --network infiniband --threads 64 --slurm > job.sbatch",
		Args: arguments("GRAPH"),
		RunE: func(command *cobra.Command, args []string) (err error) {
			order.Work, err = settings.work(a, command, &algorithms, args[0])
			given := command.Flags().Changed
			if order.Threads, order.MayRepartition = a.threads, !given("partition") && !given("partition-file"); given("partition-file") && !given("at") {
				order.At = nil
			}
			if err := cmp.Or(err, checkRankCounts(order)); err != nil {
				return err
			}
			show := printPrediction
			if a.yieldStdoutTo(order.Plot); wantsScript {
				show = func(w io.Writer, p *results.Prediction) { fmt.Fprint(w, p.Script) }
			}
			return perform(a, func(j run.Job) (*results.Prediction, error) {
				record, err := cost.Predict(j, order)
				if err != nil || !wantsScript {
					return record, err
				}
				if j.Rank() == 0 && record.Recommended == nil {
					err = errors.New("there is no launch to recommend, and so no script")
				} else if j.Rank() == 0 {
					record.Script = batchScript(record, runArguments(command, algorithms, args[0]))
				}
				return record, j.Agree(err)
			}, show)
		},
	}
	settings.register(command)
	registerCollectives(command, &order.Form)
	registerNetwork(command, &order.Network, model.DefaultNetwork, "network to predict for")
	flags := command.Flags()
	flags.IntSliceVar(&order.At, "at", []int{2, 4, 8, 16, 32, 64}, "rank `COUNTS`; a partition file gives its own")
	flags.StringVar(&algorithms, "algorithm", "pr", "`ALGOS` to predict")
	flags.Var(atLeast(1, &order.RanksPerHost), "ranks-per-host", "consecutive ranks that share a host, its cores and its link")
	flags.StringVar(&order.Plot, "plot", "", "draw the forecast to an SVG `FILE`")
	flags.BoolVar(&wantsScript, "slurm", false, "print a batch script for the recommended launch")
	flags.StringVar(&order.SimGrid, "simgrid", "", "write each row's traffic to a `FOLDER`, for SimGrid's smpirun -replay")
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

func checkRankCounts(order cost.Prediction) error {
	for _, ranks := range order.At {
		if ranks < 1 || ranks > cost.MostPredicted {
			return fmt.Errorf("--at has %d, but a prediction is for 1 to %d ranks", ranks, cost.MostPredicted)
		}
		if ranks == 1 && order.Graph.Layout.DedicatedMaster {
			return errLoneMaster
		}
	}
	return nil
}

func printPrediction(w io.Writer, p *results.Prediction) {
	printGraph(w, p.Graph)
	fmt.Fprintf(w, "network %s: %s; %s per host, %s partition, %s collectives\n\n",
		printable(p.Network), describeLine(p.Line), figures.Counted(p.RanksPerHost, "rank"), printable(p.Partition), p.Rows[0].Collectives)
	if p.Rows[0].Forecast == nil {
		printIterations(w, p.Rows)
	} else {
		printForecasts(w, p.Rows)
	}
	if r := p.Recommended; r != nil {
		fmt.Fprintf(w, "\nRecommended: %s.\nLoading takes %s and running %s; the fullest rank needs %s.\n",
			describeRecommendation(p), figures.Seconds(r.UploadSeconds), figures.Seconds(r.TotalSeconds), figures.Size(r.FullestBytes))
	}
	for _, assumption := range p.Assumptions {
		fmt.Fprintf(w, "Assumed: %s.\n", assumption)
	}
}

func describeRecommendation(p *results.Prediction) string {
	r := p.Recommended
	launch := figures.Counted(r.Ranks, "rank") + " of " + figures.Counted(r.Threads, "thread")
	if r.Ranks > 1 {
		launch += fmt.Sprintf(", scheme %s, partition %s", r.Scheme, printable(r.Partition))
	}
	if r.Ranks <= p.RanksPerHost {
		return "one host is best, with " + launch
	}
	return figures.Counted(nodesOf(p), "host") + ", with " + launch
}

func printForecasts(w io.Writer, rows []results.Row) {
	t := newTable(w, "ranks", "<scheme", "<algorithm", "loading", "time", "compute", "comm", "efficiency", "memory/rank", "<")
	for _, row := range rows {
		if row.Ranks > 1 || row.Best { // one rank uses no scheme
			t.row(figures.Grouped(row.Ranks), row.Scheme, row.Algorithm, figures.Seconds(row.UploadSeconds), figures.Seconds(row.TotalSeconds),
				figures.Seconds(row.ComputeSeconds), figures.Seconds(row.CommunicationSeconds), fmt.Sprintf("%.0f%%", 100*row.Efficiency),
				figures.Size(row.FullestBytes), mark(row.Best && row.Ranks > 1, "best"))
		}
	}
	t.flush()
}

func printIterations(w io.Writer, rows []results.Row) {
	fmt.Fprintf(w, "One iteration of %s:\n", rows[0].Algorithm)
	t := newTable(w, "ranks", "<scheme", "paper", "refined", "payload", "memory/rank", "<")
	for _, row := range rows {
		t.row(figures.Grouped(row.Ranks), row.Scheme, optional(row.PaperSeconds, figures.Seconds), figures.Seconds(row.RefinedSeconds),
			figures.Size(row.PayloadBytes), figures.Size(row.MemoryBytes), mark(row.Best, "best"))
	}
	t.flush()
}
