// Package run loads a graph, runs kernels on it, verifies their answers and writes them.
//
// Here and in the other commands' packages, a function that takes a [Job] is collective, and all
// ranks return the same error. Records are complete on rank 0.
package run

import (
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
