// Package run loads a graph, runs kernels on it, verifies their answers and writes them.
//
// Here and in the other commands' packages, a function that takes a [Job] is collective, and all
// ranks return the same error. Records are complete on rank 0.
package run

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"graphmeter/comm"
	"graphmeter/comm/mpi"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/machine/simd"
	"graphmeter/internal/network/wire"
	"graphmeter/results"
	"graphmeter/spmd"
)

// A Job is one rank's part in a command.
type Job struct {
	*comm.Comm
	// Warn tells the user something, once for all ranks.
	Warn func(message string)
	// Memory, if not 0, takes the place of each host's limit.
	Memory int64
}

func (j Job) end() *wire.End { return (*wire.End)(j.Comm) }

// OnStep is for tests, which make a rank fail as it begins a step.
var OnStep = func(_ int, _ string) {}

// Begin names what the rank does next, for the message if it is stopped.
func (j Job) Begin(step string) {
	j.end().Begin(step)
	OnStep(j.Rank(), step)
}

// GraphOf returns an exchange as kernels take it.
func GraphOf(x *engine.Exchange) *spmd.Graph { return (*spmd.Graph)(x.Handle()) }

// Commit is set by the Makefile. A plain go build leaves it to Go's own stamp.
var Commit string

// Version returns the version and commit.
func Version() string { return "0.1.0+" + cmp.Or(Commit, stamped(), "unknown") }

func stamped() string {
	const short = 7
	if build, known := debug.ReadBuildInfo(); known {
		for _, setting := range build.Settings {
			if setting.Key == "vcs.revision" {
				return setting.Value[:min(short, len(setting.Value))]
			}
		}
	}
	return ""
}

// Launch describes the ranks and their hosts.
func (j Job) Launch() results.Launch {
	launch := results.Launch{
		Version: Version(), Transport: j.end().Transport().Name(), Ranks: j.Size(), Threads: comm.Max(j.Comm, j.Threads()),
		Hosts: slices.Max(j.Hosts()) + 1, Processor: host.Processor(), Vectors: simd.Level(),
	}
	if launch.Transport == "mpi" {
		launch.MPI = mpi.Library()
	}
	return launch
}

// PeakRSS counts a process once, however many ranks it runs.
func (j Job) PeakRSS() int64 {
	if j.end().Transport().Name() == "local" {
		return comm.Max(j.Comm, host.PeakRSS())
	}
	return comm.Sum(j.Comm, host.PeakRSS())
}

// Since returns the slowest rank's seconds.
func (j Job) Since(start time.Time) float64 { return comm.Max(j.Comm, time.Since(start).Seconds()) }

// IdleCores finds a binding that leaves half of a machine's cores idle, or more.
func (j Job) IdleCores() (_ results.Finding, found bool) {
	used, available, found := host.MostlyIdle(j.end().Seats())
	return results.Finding{
		Problem: fmt.Sprintf("the ranks are bound to %d of a host's %d cores", used, available),
		Remedy:  "give them more with mpirun --bind-to none or --map-by slot:PE=N, or srun --cpus-per-task=N",
	}, found
}
