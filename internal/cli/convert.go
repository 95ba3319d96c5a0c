package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"graphmeter/internal/files/formats"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/run"
	"graphmeter/internal/run/convert"
	"graphmeter/results"
)

func (a *app) convertCommand() *cobra.Command {
	var graph graphFlags
	var order convert.Order
	command := &cobra.Command{
		Use:     "convert GRAPH FILE",
		Short:   "Write a graph in another format",
		Example: "  graphmeter convert wiki-Vote.txt.gz wiki-Vote.mtx\n  graphmeter convert roads.gr roads.adj --unweighted",
		Args:    arguments("GRAPH", "FILE"),
		RunE: func(_ *cobra.Command, args []string) (err error) {
			if order.Graph, err = graph.graph(args[0]); err != nil {
				return err
			}
			order.Path = args[1]
			a.yieldStdoutTo(order.Path)
			return perform(a, func(j run.Job) (*results.Written, error) { return convert.Write(j, order) }, printWritten)
		},
	}
	graph.register(command)
	registerWriting(command, &order.Format, &order.Unweighted)
	command.Flags().BoolVar(&order.Renumber, "renumber", false, "replace the ids by 0, 1, 2, … in their order")
	return command
}

func registerWriting(command *cobra.Command, format *string, unweighted *bool) {
	command.Flags().BoolVar(unweighted, "unweighted", false, "leave the weights out")
	command.Flags().Var(oneOf(formats.Writable(), format), "to", "format to write: "+listOf(formats.Writable())+" (default: by extension, else edges)")
}

func printWritten(w io.Writer, r *results.Written) {
	var files []string
	if r.Path != "" {
		printGraph(w, r.Graph)
		files = append(files, fmt.Sprintf("%s (%s)", printable(r.Path), r.Format))
	}
	if r.UpdatesPath != "" {
		files = append(files, fmt.Sprintf("%s (%s)", printable(r.UpdatesPath), figures.Counted(r.Updates, "update")))
	}
	if s := r.Sampling; s != nil {
		fmt.Fprintf(w, "sampled at %.2f trials an edge, %s edges a second\n", s.TrialsPerEdge, figures.Scaled(s.EdgesPerSecond))
	}
	fmt.Fprintf(w, "wrote %s in %s\n", strings.Join(files, " and "), figures.Seconds(r.Seconds))
}
