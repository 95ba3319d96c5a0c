package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"graphmeter/internal/bench/report"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/run"
	"graphmeter/results"
)

func (a *app) reportCommand() *cobra.Command {
	var order report.Order
	command := &cobra.Command{
		Use:   "report DIR|RECORDS [-o FILE]",
		Short: "Draw the records in a folder or a file",
		Long: "Draw the records of bench, run, validate and usability that are in a folder or a file.\n" +
			"A .json file has one record, and a .jsonl file has one on each line.\n\n" +
			"The extension of FILE chooses: .html is one page that works offline, .csv and .md\n" +
			"are tables, and .svg is one of the page's figures.",
		Args: arguments("DIR"),
		RunE: func(_ *cobra.Command, args []string) (err error) {
			if order.Folder = args[0]; order.Path == "" {
				order.Path = filepath.Join(order.Folder, "report.html")
				if info, err := os.Stat(order.Folder); err == nil && !info.IsDir() {
					order.Path = order.Folder + ".html"
				}
			}
			if order.Render, err = report.RendererFor(order.Path, order.Figure); err != nil {
				return err
			}
			return perform(a, func(j run.Job) (*results.Report, error) { return report.Write(j, order) }, func(w io.Writer, r *results.Report) {
				fmt.Fprintf(w, "wrote %s from %s\n", printable(r.Path), figures.Counted(r.Records, "record"))
			})
		},
	}
	order.Figure = report.Figures()[0]
	command.Flags().StringVarP(&order.Path, "output", "o", "", "`FILE` to write (default DIR/report.html, or RECORDS.html)")
	command.Flags().Var(oneOf(report.Figures(), &order.Figure), "figure", "which to write as SVG: "+listOf(report.Figures()))
	return command
}
