// Package job does the work of the commands. Every function is collective, and
// all ranks return the same error. Records are complete on rank 0.
package job

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/comm/mpi"
	"graphmeter/internal/engine"
	"graphmeter/internal/host"
	"graphmeter/internal/simd"
	"graphmeter/internal/version"
	"graphmeter/internal/wire"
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

func (j Job) begin(step string) {
	j.end().Begin(step)
	OnStep(j.Rank(), step)
}

func graphOf(x *engine.Exchange) *spmd.Graph { return (*spmd.Graph)(x.Handle()) }

func (j Job) launch() results.Launch {
	launch := results.Launch{
		Version: version.String(), Transport: j.end().Transport().Name(), Ranks: j.Size(), Threads: comm.Max(j.Comm, j.Threads()),
		Hosts: slices.Max(j.Hosts()) + 1, Processor: host.Processor(), Vectors: simd.Level(),
	}
	if launch.Transport == "mpi" {
		launch.MPI = mpi.Library()
	}
	return launch
}

// peakRSS counts a process once, however many ranks it runs.
func (j Job) peakRSS() int64 {
	if j.end().Transport().Name() == "local" {
		return comm.Max(j.Comm, host.PeakRSS())
	}
	return comm.Sum(j.Comm, host.PeakRSS())
}
