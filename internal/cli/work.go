package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"graphmeter/internal/machine/traits"
	"graphmeter/internal/run"
	"graphmeter/kernels"
)

// workFlags are those of a graph, its partition and the algorithms.
type workFlags struct {
	graphFlags
	params run.Params
}

func (w *workFlags) register(command *cobra.Command) {
	w.graphFlags.register(command)
	w.registerPartition(command)
	w.params.Params = kernels.Defaults()
	flags := command.Flags()
	for _, k := range kernels.Table() {
		for _, param := range traits.Of(k).Parameters {
			if flags.Lookup(param.Flag) != nil {
				continue
			}
			usage := kernelsThat(func(k kernels.Kernel) bool { return traits.Of(k).Reads(param.Flag) }) + ": " + param.Usage
			switch field := param.Field(&w.params.Params).(type) {
			case *string:
				flags.StringVarP(field, param.Flag, param.Short, *field, usage)
			case *float64:
				flags.Float64VarP(field, param.Flag, param.Short, *field, usage)
			case *bool:
				flags.BoolVarP(field, param.Flag, param.Short, *field, usage)
			case *int:
				flags.VarP(atLeast(param.Least, field), param.Flag, param.Short, usage)
			default:
				flags.VarP(field.(pflag.Value), param.Flag, param.Short, usage)
			}
		}
	}
	flags.StringVar(&w.params.RestartFile, "restart-file", "", "pr: take --restart from a `FILE` with an id in each line")
	command.MarkFlagsMutuallyExclusive("restart", "restart-file")
}

// work takes nil for no algorithms.
func (w *workFlags) work(a *app, command *cobra.Command, algorithms *string, graph string) (work run.Work, err error) {
	if algorithms != nil {
		if work.Kernels, err = kernels.Select(*algorithms); err != nil {
			return work, err
		}
	}
	work.Params = w.params
	work.Params.Seed = w.Seed
	command.Flags().Visit(func(flag *pflag.Flag) { work.Params.Given = append(work.Params.Given, flag.Name) })
	for _, name := range []string{"restart", "restart-file", "target"} { // as an unset variable of a script leaves them
		if flag := command.Flags().Lookup(name); flag.Changed && flag.Value.String() == "" {
			return work, fmt.Errorf("--%s is empty", name)
		}
	}
	work.Graph, err = w.graph(graph, work.Kernels...)
	if err = cmp.Or(err, work.Params.Validate()); err == nil {
		warnOfUnused(a, work)
	}
	return work, err
}

// readersOf returns the test for kernels that a flag matters to. --seed also serves generators and partitioners.
func readersOf(flag string) func(kernels.Kernel) bool {
	return func(k kernels.Kernel) bool {
		if flag == "evaluate" {
			return traits.Of(k).Evaluate != nil
		}
		return flag != "seed" && traits.Of(k).Reads(strings.TrimSuffix(flag, "-file"))
	}
}

func warnOfUnused(a *app, work run.Work) {
	for _, flag := range work.Params.Given {
		if readers := kernelsThat(readersOf(flag)); readers != "" && !slices.ContainsFunc(work.Kernels, readersOf(flag)) {
			a.warn(fmt.Sprintf("--%s has no effect here: it is for %s", flag, readers))
		}
	}
}

// kernelsThat lists names for a help text.
func kernelsThat(test func(kernels.Kernel) bool) string {
	var names []string
	for _, k := range kernels.Table() {
		if test(k) {
			names = append(names, k.Name)
		}
	}
	return strings.Join(names, ", ")
}
