package payload

import (
	"time"

	"graphmeter/comm"
	"graphmeter/internal/network/wire"
)

// A Watch says how closely an exchange follows its supersteps.
type Watch int

const (
	// Count keeps totals alone.
	Count Watch = iota
	// Log also keeps every Step.
	Log
	// Isolate also puts each superstep between barriers, so that its time is
	// transfer alone, without waiting for slower ranks.
	Isolate
)

// Traffic is the payload that one rank has sent. A library collective is
// counted as the explicit schedule of its scheme, which moves the same data.
type Traffic struct {
	Supersteps int
	// Sent holds the bytes for each rank, over all supersteps.
	Sent []int64
	// Steps is kept by the watches Log and Isolate.
	Steps []Step
}

// A Step is one rank's part in a superstep.
type Step struct {
	// Sent holds the bytes for each rank.
	Sent []int64
	// Block is this rank's own bytes in a scheme that broadcasts.
	Block int64
	Start time.Time
	// Wait is the time until the slowest rank arrived, known only to Isolate.
	Wait time.Duration
	// Transfer is the time from then until this rank's data had moved.
	Transfer time.Duration
}

// Traffic returns what this rank has sent so far.
func (x *Exchange) Traffic() Traffic { return x.traffic }

func (x *Exchange) superstep(step Step, move func()) {
	(*wire.End)(x.Comm).CountSuperstep()
	step.Start = time.Now()
	if x.watch == Isolate {
		x.Barrier()
		step.Wait = time.Since(step.Start)
	}
	move()
	step.Transfer = time.Since(step.Start) - step.Wait
	if x.watch == Isolate {
		x.Barrier() // or the first to finish would compute on the others' cores
	}
	x.traffic.Supersteps++
	for rank, bytes := range step.Sent {
		x.traffic.Sent[rank] += bytes
	}
	if x.watch != Count {
		x.traffic.Steps = append(x.traffic.Steps, step)
	}
}

func (x *Exchange) describeAlltoall(out wire.Blocks) Step {
	step := Step{Sent: make([]int64, x.Size())}
	for rank := range step.Sent {
		if rank != x.Rank() {
			step.Sent[rank] = int64(len(out.Of(rank)))
		}
	}
	return step
}

func (x *Exchange) describeShare(blocks wire.Blocks) Step {
	rank, total := x.Rank(), int64(len(blocks.Data))
	step := Step{Sent: make([]int64, x.Size()), Block: int64(len(blocks.Of(rank)))}
	switch {
	case x.route.Scheme == comm.MasterWorker && rank == 0:
		for worker := 1; worker < x.Size(); worker++ {
			step.Sent[worker] = total
		}
	case x.route.Scheme == comm.MasterWorker:
		step.Sent[0] = step.Block
	case rank != 0 || !x.route.DedicatedMaster:
		right := (rank + 1) % x.Size()
		if right == 0 && x.route.DedicatedMaster {
			right = 1
		}
		step.Sent[right] = total - int64(len(blocks.Of(right)))
	}
	return step
}
