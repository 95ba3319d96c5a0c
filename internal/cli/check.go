package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"graphmeter/internal/machine/figures"
	"graphmeter/internal/run"
	"graphmeter/internal/run/verify"
	"graphmeter/kernels"
	"graphmeter/results"
)

func (a *app) checkCommand() *cobra.Command {
	var tolerance float64
	command := &cobra.Command{
		Use:   "check ALGO GOT EXPECTED",
		Short: "Compare two value files by an algorithm's rule",
		Long: "Compare two value files by the rules of LDBC Graphalytics: floats to a relative tolerance,\n" +
			"components under any names, and all else exactly. A mismatch exits with 1.",
		Args: arguments("ALGO", "GOT", "EXPECTED"),
		RunE: func(_ *cobra.Command, args []string) error {
			k, err := oneKernel(args[0])
			switch {
			case err != nil:
				return err
			case k.Kind > kernels.Count:
				return fmt.Errorf("%s has several lines for a vertex; its files are the same at any rank count, so compare them with cmp", k.Name)
			case !(tolerance >= 0 && tolerance < 1):
				return fmt.Errorf("the tolerance is %v; it must be at least 0 and below 1", tolerance)
			}
			return perform(a, func(j run.Job) (*results.Check, error) { return verify.Compare(j.Comm, k, args[1], args[2], tolerance) },
				func(w io.Writer, r *results.Check) {
					if r.Match {
						fmt.Fprintf(w, "%s: match, %s\n", r.Algorithm, figures.Counted(r.Values, "value"))
					}
				})
		},
	}
	command.Flags().Float64Var(&tolerance, "tolerance", verify.GraphalyticsTolerance, "how far floats may differ, relative to the larger")
	return command
}
