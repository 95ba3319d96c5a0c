package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"graphmeter/internal/machine/traits"
	"graphmeter/internal/run"
	"graphmeter/kernels"
)

// paramFlags are the settings of the algorithms.
type paramFlags struct{ run.Params }

func (p *paramFlags) register(command *cobra.Command) {
	p.Params.Params = kernels.Defaults()
	flags := command.Flags()
	for _, k := range kernels.Table() {
		for _, param := range traits.Of(k).Parameters {
			if flags.Lookup(param.Flag) != nil {
				continue
			}
			usage := kernelsThat(func(k kernels.Kernel) bool { return traits.Of(k).Reads(param.Flag) }) + ": " + param.Usage
			switch field := param.Field(&p.Params.Params).(type) {
			case *string:
				flags.StringVarP(field, param.Flag, param.Short, *field, usage)
			case *float64:
				flags.Float64VarP(field, param.Flag, param.Short, *field, usage)
			case *int:
				flags.VarP(atLeast(param.Least, field), param.Flag, param.Short, usage)
			default:
				flags.VarP(field.(pflag.Value), param.Flag, param.Short, usage)
			}
		}
	}
}

func (p *paramFlags) params(command *cobra.Command, seed uint64) (run.Params, error) {
	p.Seed = seed
	command.Flags().Visit(func(flag *pflag.Flag) { p.Given = append(p.Given, flag.Name) })
	return p.Params, p.Validate()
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
