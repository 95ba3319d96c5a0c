package cli

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"graphmeter/comm"
	"graphmeter/internal/bench/report"
	"graphmeter/internal/cost"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/run"
	"graphmeter/results"
)

func (a *app) validateCommand() *cobra.Command {
	var settings workFlags
	var algorithms string
	var form comm.Form
	order := cost.Validation{Repeat: 1, Draw: report.ValidationSVG}
	command := &cobra.Command{
		Use:     "validate GRAPH",
		Short:   "Measure communication time beside the models, for this launch",
		Example: "  mpirun -np 16 --map-by node graphmeter validate gen:S7-Std --plot validation.svg",
		Args:    arguments("GRAPH"),
		RunE: func(command *cobra.Command, args []string) (err error) {
			order.Work, err = settings.work(a, command, &algorithms, args[0])
			if err := cmp.Or(err, a.checkPair(command)); err != nil {
				return err
			}
			if order.Forms = comm.Forms(); form != "" {
				order.Forms = []comm.Form{form}
			}
			show := printValidation
			if a.yieldStdoutTo(order.Plot); order.Whole {
				if show = printWhole; !command.Flags().Changed("repeat") {
					order.Repeat = 3
				}
			}
			return perform(a, func(j run.Job) (*results.Validation, error) { return cost.Validate(j, order) }, show)
		},
	}
	settings.register(command)
	registerNetwork(command, &order.Network, "", "network to use instead of calibrating")
	flags := command.Flags()
	flags.StringVar(&algorithms, "algorithm", "pr,wcc", "`ALGOS` to measure")
	flags.Var(oneOf(comm.Forms(), &form), "collectives", "measure only this form: "+listOf(comm.Forms())+" (default: both)")
	flags.Var(atLeast(1, &order.Repeat), "repeat", "trials of each row; the median is reported")
	flags.BoolVar(&order.Whole, "whole", false, "hold the forecast of predict against ordinary runs, three of each, without barriers")
	flags.StringVar(&order.Plot, "plot", "", "draw the fit, and measured against modelled times, to an SVG `FILE`")
	return command
}

func printValidation(w io.Writer, v *results.Validation) {
	printGraph(w, v.Graph)
	fmt.Fprintf(w, "%s, %s partition; %s\n", describeLaunch(v.Launch), printable(v.Partition), describeLine(v.Network.Line))
	if v.Hosts == 1 {
		fmt.Fprintln(w, "All ranks share one host: these figures describe memory copies.")
	}
	fmt.Fprintln(w, "\nOne iteration:")
	t := newTable(w, "<algorithm", "<collectives", "<scheme", "payload", "waiting", "measured", "paper", "error", "refined", "error", "<")
	errors := map[string][]float64{}
	for _, row := range v.Rows {
		t.row(row.Algorithm, row.Collectives, row.Scheme, figures.Size(row.PayloadBytes), figures.Seconds(row.WaitSeconds), figures.Seconds(row.Seconds),
			optional(row.PaperSeconds, figures.Seconds), optional(row.PaperError, percent), figures.Seconds(row.RefinedSeconds), percent(row.RefinedError),
			mark(row.Best, "auto"))
		errors[row.Collectives] = append(errors[row.Collectives], math.Abs(row.RefinedError))
	}
	t.flush()
	fmt.Fprintln(w, "\nThe paper's equations are for one exchange of all values, not a whole run, and under mw for --dedicated-master.")
	for _, form := range comm.Forms() {
		if own := errors[string(form)]; own != nil {
			fmt.Fprintf(w, "%s: the refined model errs by %.1f%% in the median and %.1f%% at worst\n", form, 100*figures.Median(own), 100*slices.Max(own))
		}
	}
}

func printWhole(w io.Writer, v *results.Validation) {
	printGraph(w, v.Graph)
	fmt.Fprintf(w, "%s, %s partition; %s\n\n", describeLaunch(v.Launch), printable(v.Partition), describeLine(v.Network.Line))
	t := newTable(w, "<algorithm", "<scheme", "measured", "forecast", "error", "compute", "comm", "<")
	var errors []float64
	var peak int64
	for _, row := range v.Rows {
		off := row.TotalSeconds/row.RunSeconds - 1
		t.row(row.Algorithm, row.Scheme, figures.Seconds(row.RunSeconds), figures.Seconds(row.TotalSeconds), percent(off),
			figures.Seconds(row.ComputeSeconds), figures.Seconds(row.CommunicationSeconds), mark(row.Best, "auto"))
		errors, peak = append(errors, math.Abs(off)), max(peak, row.PeakRSSBytes)
	}
	t.flush()
	fmt.Fprintf(w, "\nloading took %s, and the forecast is %s; peak memory was %s, and the forecast is %s\n",
		figures.Seconds(v.UploadSeconds), figures.Seconds(v.Rows[0].UploadSeconds), figures.Size(v.PeakRSSBytes), figures.Size(peak))
	fmt.Fprintf(w, "the forecast errs by %.1f%% in the median and %.1f%% at worst\n", 100*figures.Median(errors), 100*slices.Max(errors))
}

func percent(share float64) string { return fmt.Sprintf("%+.1f%%", 100*share) }
