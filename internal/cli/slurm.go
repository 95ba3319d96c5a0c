package cli

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

// A batch script asks for this much more than the forecast.
const (
	timeMargin, launchMinutes = 2, 2
	memoryMargin              = 1.5
)

func nodesOf(p *results.Prediction) int { return (p.Recommended.Ranks-1)/p.RanksPerHost + 1 }

// batchScript books the recommended launch of the command run, with some arguments.
func batchScript(p *results.Prediction, arguments []string) string {
	r, perNode := p.Recommended, min(p.RanksPerHost, p.Recommended.Ranks)
	minutes := int(math.Ceil(timeMargin*(r.UploadSeconds+r.TotalSeconds)/60)) + launchMinutes
	if arguments = append(arguments, "--scheme="+r.Scheme); !slices.ContainsFunc(arguments, func(a string) bool { return strings.HasPrefix(a, "--partition-file=") }) {
		arguments = append(arguments, "--partition="+r.Partition)
	}
	return fmt.Sprintf(`#!/usr/bin/env bash
#SBATCH --job-name=graphmeter
#SBATCH --nodes=%d
#SBATCH --ntasks=%d
#SBATCH --ntasks-per-node=%d
#SBATCH --cpus-per-task=%d
#SBATCH --time=%02d:%02d:00
#SBATCH --mem=%dM
#
# The forecast is %s for loading and %s for running, and %s for the fullest rank.
# The time is %d times that, and %d minutes for the launch; writing values is not in it.
# The memory is %v times that, for each rank of a node.
exec srun --kill-on-bad-exit --cpus-per-task=%[4]d "${GRAPHMETER:-graphmeter}" run %[14]s
`, nodesOf(p), r.Ranks, perNode, r.Threads, minutes/60, minutes%60, int64(math.Ceil(memoryMargin*float64(r.FullestBytes)*float64(perNode)/(1<<20))),
		figures.Seconds(r.UploadSeconds), figures.Seconds(r.TotalSeconds), figures.Size(r.FullestBytes),
		timeMargin, launchMinutes, memoryMargin, shellLine(arguments))
}

// runArguments passes on the flags that say what to run, and not those that say what to forecast for.
func runArguments(command *cobra.Command, algorithms, graph string) []string {
	if strings.HasPrefix(graph, "-") {
		graph = "./" + graph
	}
	arguments := []string{algorithms, graph}
	run, _, _ := command.Root().Find([]string{"run"})
	command.Flags().Visit(func(flag *pflag.Flag) {
		if run.LocalFlags().Lookup(flag.Name) == nil || flag.Name == "network" || flag.Name == "partition" {
			return
		}
		value := flag.Value.String()
		if _, isList := flag.Value.(pflag.SliceValue); isList {
			value = value[1 : len(value)-1] // within its brackets it is as the flag takes it
		}
		arguments = append(arguments, "--"+flag.Name+"="+value)
	})
	return arguments
}
