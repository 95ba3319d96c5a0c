package cost

import (
	"fmt"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/wire"
	"graphmeter/internal/run"
	"graphmeter/kernels"
	"graphmeter/results"
)

// An observation is a kernel's run, superstep by superstep. Only rank 0 has the steps.
type observation struct {
	route      comm.Route
	steps      [][]part // by superstep and rank
	iterations int
	// These two are this rank's. buffers is the most payload that it holds in a superstep.
	script  wire.Script
	buffers int64
}

type part struct {
	model.Part
	wait, transfer time.Duration
}

func observe(j run.Job, t run.Task, route comm.Route, hosts []int, watch payload.Watch) (observation, error) {
	f, k := t.Fragment, t.Kernel
	j.Begin(fmt.Sprint("running ", k.Name, " under ", route.Scheme))
	x := t.Exchange(route, watch)
	var own []part
	x.Follow(func(step payload.Step) {
		own = append(own, part{model.PartOf(step, j.Rank(), hosts), step.Wait, step.Transfer})
	})
	var result kernels.Result
	var err error
	script := (*wire.End)(j.Comm).Record(func() { result, err = k.Run(run.GraphOf(x), t.Params) })
	if err != nil {
		return observation{}, err
	}
	all := comm.Gather(j.Comm, own)

	// A full exchange outside any iteration counts as one. Without a full exchange, a superstep is an iteration.
	o := observation{route: route, script: script, iterations: max(1, result.Iterations), steps: make([][]part, len(own))}
	if traits.Of(k).WordBytes == 0 || (f.Cut && result.Iterations == 0) {
		o.iterations = max(1, len(own))
	}
	for _, part := range own {
		o.buffers = max(o.buffers, part.Bytes())
	}
	for rank := range j.Size() {
		for i, part := range all.Of(rank) {
			o.steps[i] = append(o.steps[i], part)
		}
	}
	return o, nil
}

// row applies the refined model to the bytes that were counted.
func (o observation) row(cluster model.Cluster, k kernels.Kernel) results.Row {
	row := newRow(len(cluster.Hosts), k, o.route)
	row.Iterations = o.iterations
	for _, parts := range o.steps {
		if parts != nil {
			counted := make([]model.Part, len(parts))
			for rank, part := range parts {
				counted[rank] = part.Part
			}
			step := model.Counted(o.route, counted)
			row.RefinedSeconds += cluster.Refined(step) / float64(o.iterations)
			row.PayloadBytes += step.Bytes()
		}
	}
	row.PayloadBytes /= int64(o.iterations)
	return row
}

// times returns the transfer and the waiting of an iteration.
func (o observation) times() (transfer, wait float64) {
	for _, parts := range o.steps {
		var slowest, longest time.Duration
		for _, part := range parts {
			slowest, longest = max(slowest, part.transfer), max(longest, part.wait)
		}
		transfer, wait = transfer+slowest.Seconds(), wait+longest.Seconds()
	}
	return transfer / float64(o.iterations), wait / float64(o.iterations)
}

func newRow(ranks int, k kernels.Kernel, route comm.Route) results.Row {
	return results.Row{Ranks: ranks, Algorithm: k.Name, Scheme: string(route.Scheme), Collectives: string(route.Form), Iterations: 1}
}

// paperSeconds is nil for a kernel or scheme that the paper does not model, and without a vertex partition.
func paperSeconds(network *results.Network, scheme comm.Scheme, split *model.Split, k kernels.Kernel) *float64 {
	if traits.Of(k).WordBytes == 0 || split == nil {
		return nil
	}
	if seconds, known := model.Paper(network.Line, scheme, *split, traits.Of(k).WordBytes); known {
		return &seconds
	}
	return nil
}
