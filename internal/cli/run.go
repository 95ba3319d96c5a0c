package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"graphmeter/comm"
	"graphmeter/internal/cost"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/run"
	"graphmeter/kernels"
	"graphmeter/results"
)

func (a *app) runCommand() *cobra.Command {
	var settings runFlags
	command := &cobra.Command{
		Use:   "run ALGOS GRAPH",
		Short: "Load a graph once, and run algorithms on it",
		Long: "Load a graph once, and run algorithms on it.\n\nALGOS is a list such as pr,tc, or all for the first eight:\n" + kernelList() +
			"\n\ngraphmeter help ALGO says what one means, and lists its flags.",
		Example: "  graphmeter run all gen:S6-Std\n" +
			"  mpirun -np 16 graphmeter run pr,wcc wiki-Vote.txt --scheme ring --verify -o values",
		Args: arguments("ALGOS", "GRAPH"),
		RunE: func(command *cobra.Command, args []string) error {
			order, err := settings.complete(a, command, &args[0], args[1])
			if err != nil {
				return err
			}
			return perform(a, func(j run.Job) (*results.Run, error) { return j.Run(order) }, printRun)
		},
	}
	settings.register(command)
	command.Flags().StringVarP(&settings.order.Output, "output", "o", "", valuesUsage)
	command.Flags().VarPF(share(&settings.order.Evaluate), "evaluate", "",
		"recommend: also tell how well each score finds a hidden tenth of the edges, or with --evaluate=SHARE that share").NoOptDefVal = "0.1"
	return command
}

// auto is the scheme that the model chooses.
const auto comm.Scheme = "auto"

const valuesUsage = "write values to `PATH`: a file for one algorithm, a folder for several"

// runFlags are those of a command that runs kernels.
type runFlags struct {
	workFlags
	network string
	order   run.Order
}

func (r *runFlags) register(command *cobra.Command) {
	r.order = run.Order{Repeat: 1, Route: comm.Route{Scheme: comm.EdgeProportional}}
	order, flags := &r.order, command.Flags()
	r.workFlags.register(command)
	registerCollectives(command, &order.Route.Form)
	flags.Var(oneOf(append(comm.Schemes(), auto), &order.Route.Scheme), "scheme", "how data travels: "+listOf(comm.Schemes())+", or auto to ask the model")
	registerNetwork(command, &r.network, model.DefaultNetwork, "network that --scheme auto assumes; if given, the algorithms pace themselves by it, and their communication is forecast")
	flags.Var(atLeast(1, &order.Repeat), "repeat", "trials of each algorithm; the median is reported")
	flags.BoolVar(&order.Verify, "verify", false, "check each answer against a plain serial method, on rank 0")
	flags.StringVar(&order.Table, "table", "", "write one table with a column for each algorithm to `FILE`: .csv, .tsv or .parquet")
	flags.StringVar(&order.CPUProfile, "cpu-profile", "", "write a CPU profile for go tool pprof to `FILE`; MPI ranks above 0 add .RANK")
	flags.StringVar(&order.Trace, "trace", "", "write each rank's supersteps to `FILE`, in Chrome's trace format")
}

func (r *runFlags) complete(a *app, command *cobra.Command, algorithms *string, graph string) (order run.Order, err error) {
	order = r.order
	order.Route.DedicatedMaster = r.Layout.DedicatedMaster
	if order.Auto, order.Forecast = order.Route.Scheme == auto, command.Flags().Changed("network"); order.Auto || order.Forecast {
		order.Advise = cost.Advise(r.network)
	}
	order.Work, err = r.work(a, command, algorithms, graph)
	a.yieldStdoutTo(order.Output)
	a.yieldStdoutTo(order.Table)
	if order.Output == outfile.Stdout && order.Table == outfile.Stdout {
		err = cmp.Or(err, errors.New("standard output can take the values or the table, but not both"))
	}
	return order, cmp.Or(err, order.CheckTable(), a.checkMaster(order.Route.DedicatedMaster))
}

// yieldStdoutTo moves the record to standard error if the output takes its place.
func (a *app) yieldStdoutTo(path string) {
	if path == outfile.Stdout {
		a.stdout = a.stderr
	}
}

func kernelList() string {
	var list strings.Builder
	for _, k := range kernels.Table() {
		fmt.Fprintf(&list, "\n  %-12s %s", k.Name, k.Title)
	}
	return list.String()
}
