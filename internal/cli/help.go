package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"graphmeter/internal/machine/traits"
	"graphmeter/kernels"
)

// The groups of flags, in the order of a run. A flag of none is the command's own.
const (
	inputFlags     = "Input"
	algorithmFlags = "Algorithm"
	ranksFlags     = "Across ranks"
	outputFlags    = "Output"
)

var flagGroups = map[string][]string{
	inputFlags:     {"directed", "undirected", "format", "vertex-file", "columns", "header", "no-header", "ids", "hash-rows", "encoding", "merge"},
	algorithmFlags: {"seed", "repeat", "verify"},
	ranksFlags: {
		"ranks", "threads", "timeout", "memory", "scheme", "collectives", "network", "dedicated-master",
		"partition", "partition-file", "balance", "imbalance", "passes", "threshold", "distributed",
	},
	outputFlags: {"json", "output", "values", "table", "trace", "cpu-profile"},
}

func groupOf(command *cobra.Command, flag *pflag.Flag) string {
	for group, names := range flagGroups {
		if slices.Contains(names, flag.Name) {
			return group
		}
	}
	if command.Flags().Lookup("restart") != nil && slices.ContainsFunc(kernels.Table(), readersOf(flag.Name)) {
		return algorithmFlags
	}
	return ""
}

func printUsage(command *cobra.Command) error {
	w := command.OutOrStderr()
	fmt.Fprintln(w, "Usage:")
	if command.Runnable() {
		fmt.Fprintln(w, " ", command.UseLine())
	}
	if command.HasAvailableSubCommands() {
		fmt.Fprintf(w, "  %s COMMAND\n\nCommands:\n", command.CommandPath())
	}
	for _, below := range command.Commands() {
		if below.IsAvailableCommand() || below.Name() == "help" {
			fmt.Fprintf(w, "  %-11s %s\n", below.Name(), below.Short)
		}
	}
	if command.HasExample() {
		fmt.Fprintf(w, "\nExamples:\n%s\n", command.Example)
	}
	command.InheritedFlags() // joins them to its own
	for _, group := range []string{"", inputFlags, algorithmFlags, ranksFlags, outputFlags} {
		printFlags(w, cmp.Or(group, "Flags"), command, func(flag *pflag.Flag) bool { return groupOf(command, flag) == group })
	}
	return nil
}

func printFlags(w io.Writer, heading string, command *cobra.Command, isShown func(*pflag.Flag) bool) {
	t := &table{w: w, left: []bool{true, true}}
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden || !isShown(flag) {
			return
		}
		argument, usage := pflag.UnquoteUsage(flag)
		name := cmp.Or(mark(flag.Shorthand != "", "  -"+flag.Shorthand+", "), "      ") + "--" + flag.Name + mark(flag.NoOptDefVal == "", " "+argument)
		t.row(name, usage+mark(!slices.Contains([]string{"", "0", "false", "[]"}, flag.DefValue), " (default "+flag.DefValue+")"))
	})
	if t.rows != nil {
		fmt.Fprintf(w, "\n%s:\n", heading)
		t.flush()
	}
}

func helpCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "help [COMMAND | ALGO]",
		Short: "Explain a command or an algorithm",
		RunE: func(command *cobra.Command, args []string) error {
			root := command.Root()
			if found, rest, err := root.Find(args); err == nil && len(rest) == 0 {
				found.InitDefaultHelpFlag()
				found.InitDefaultVersionFlag()
				return found.Help()
			}
			selected, err := kernels.Select(strings.Join(args, ","))
			if err != nil {
				return fmt.Errorf("%q is no command, and an %w", strings.Join(args, " "), err)
			}
			run, _, err := root.Find([]string{"run"})
			for i, k := range selected {
				w, own := command.OutOrStdout(), traits.Of(k)
				fmt.Fprintf(w, "%s%s: %s\n\n%s\n\nUsage:\n  graphmeter run %s GRAPH [flags]\n", mark(i > 0, "\n"), k.Name, k.Title, own.Meaning, k.Name)
				printFlags(w, "Flags", run, func(flag *pflag.Flag) bool { return own.Reads(flag.Name) || readersOf(flag.Name)(k) })
			}
			return err
		},
	}
}
