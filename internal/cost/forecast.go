// Package cost says what a run will cost, and whether it did.
package cost

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/cost/rehearsal"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/wire"
	"graphmeter/internal/run"
	"graphmeter/kernels"
	"graphmeter/results"
)

// mostBroadcasting is the most ranks that rehearse a scheme in which each gets all blocks.
const mostBroadcasting = 256

// A forecaster rehearses a launch on pretended ranks, and replays what they did on the model of a cluster. The
// rehearsal is the program itself, so it sends what a run would. It is counted, and never timed.
type forecaster struct {
	run.Work
	form    comm.Form
	network results.Network
	// threads are those of a rank, or 0 for its share of a host.
	threads int
	// export, if not nil, is shown each replay.
	export func(results.Row, model.Machine, []wire.Script) error

	loading string
	rates   map[string]results.Rate
	idle    int64
}

// prepare fills in what the network does not say, and returns what it has assumed. Only rank 0 needs that.
func (f *forecaster) prepare(j run.Job, idle, vertices int64) (assumptions []string, err error) {
	opened, err := quietJob(j.Comm).Open(f.Graph)
	if err != nil {
		return nil, err
	}
	known := model.HostOf(&f.network)
	f.loading, f.idle, f.rates = loadingOf(opened), cmp.Or(known.IdleBytes, idle), map[string]results.Rate{}
	if f.network.Host == nil {
		assumptions = append(assumptions, fmt.Sprintf("a rank has %s to itself and takes this process's %s, a message costs the processors %s, "+
			"and the library gathers by doubling or a ring", figures.Counted(max(f.threads, 1), "core"), figures.Size(f.idle), figures.Seconds(known.MessageSeconds)))
	}
	var lacking, loadings []string
	unrated := slices.DeleteFunc(slices.Clone(f.Kernels), func(k kernels.Kernel) bool { return known.Rates[k.Name] != results.Rate{} })
	for _, k := range unrated {
		lacking = append(lacking, k.Name)
	}
	if known.Rates[f.loading] == (results.Rate{}) {
		loadings = []string{f.loading}
	}
	if lacking = append(lacking, loadings...); len(lacking) > 0 && j.Rank() == 0 {
		j.Begin("measuring this host's rates")
		f.rates, err = measureRates(unrated, loadings, vertices)
		assumptions = append(assumptions, "the hosts are as fast as this one at "+strings.Join(lacking, ", "))
	}
	if err = j.Agree(err); err == nil {
		maps.Copy(f.rates, known.Rates)
	}
	return assumptions, err
}

// rows returns on rank 0 one for each kernel and scheme. It is collective.
func (f *forecaster) rows(stage *comm.Comm, hosts []int) (rows []results.Row, _ error) {
	err := rehearsal.Run(stage, hosts, func(c *comm.Comm) error {
		own, err := f.rehearse(quietJob(c))
		if c.Rank() == 0 {
			rows = own
		}
		return err
	})
	return rows, err
}

func (f *forecaster) rehearse(j run.Job) (rows []results.Row, err error) {
	var ready run.Prepared
	loading := (*wire.End)(j.Comm).Record(func() { ready, err = j.Prepare(f.Work, 0) })
	if err != nil {
		return nil, err
	}
	defer ready.Free()
	machine := model.Machine{
		Cluster: model.Cluster{Network: &f.network, Hosts: j.Hosts()}, Rate: f.rates[f.loading], Local: comm.Max(j.Comm, ready.Local()), Threads: f.threads,
	}
	upload := machine.Replay(model.GatherScripts(j.Comm, loading)).Total
	for _, t := range ready.Tasks {
		machine.Rate = cmp.Or(f.rates[rateName(t)], f.rates[t.Name])
		own, err := f.rehearseTask(j, t, machine)
		if err != nil {
			return nil, err
		}
		for _, row := range own {
			row.UploadSeconds = upload
		}
		rows = append(rows, own...)
	}
	return rows, nil
}

// rehearseTask goes through the schemes from the last, so that those that broadcast can go by an earlier one.
func (f *forecaster) rehearseTask(j run.Job, t run.Task, machine model.Machine) ([]results.Row, error) {
	rows, times := make([]results.Row, len(comm.Schemes())), map[comm.Scheme]float64{}
	var seen observation
	var scripts []wire.Script
	for i, scheme := range slices.Backward(comm.Schemes()) {
		route := comm.Route{Scheme: scheme, Form: f.form, DedicatedMaster: f.Graph.Layout.DedicatedMaster}
		var timing model.Timing
		var buffers int64
		var err error
		if payload.Broadcasts(scheme) && j.Size() > mostBroadcasting {
			rows[i], timing, buffers = roughRow(t, route, machine, seen, scripts)
		} else {
			if seen, err = observe(j, t, route, machine.Hosts, payload.Count); err != nil {
				return nil, err
			}
			scripts = model.GatherScripts(j.Comm, seen.script)
			rows[i], timing, buffers = seen.row(machine.Cluster, t.Kernel), machine.Replay(scripts), seen.buffers
			if f.export != nil && j.Rank() == 0 {
				err = f.export(rows[i], machine, scripts)
			}
			if err = j.Agree(err); err != nil {
				return nil, err
			}
		}
		peak := f.idle + peakOf(t, f.loading, machine.RankThreads(), buffers)
		rows[i].Forecast = &results.Forecast{
			TotalSeconds: timing.Total, ComputeSeconds: timing.Compute, CommunicationSeconds: max(0, timing.Total-timing.Compute),
			PeakRSSBytes: comm.Sum(j.Comm, peak), FullestBytes: comm.Max(j.Comm, peak), Threads: machine.RankThreads(),
		}
		times[scheme] = timing.Total
	}
	rows[slices.Index(comm.Schemes(), fastest(times))].Best = true
	return rows, nil
}

// roughRow has all ranks get all parcels of a direct scheme, or a word for each vertex if that is less.
func roughRow(t run.Task, route comm.Route, machine model.Machine, direct observation, scripts []wire.Script) (_ results.Row, _ model.Timing, buffers int64) {
	row, supersteps := direct.row(machine.Cluster, t.Kernel), max(len(direct.steps), 1)
	bytes := comm.Max(t.Fragment.Comm(), row.PayloadBytes*int64(row.Iterations))
	if word := int64(traits.Of(t).WordBytes); word > 0 {
		bytes = t.Fragment.Vertices * word * int64(row.Iterations)
	}
	timing := machine.Rough(scripts, route.Scheme, supersteps, float64(bytes))
	row.Scheme, row.RefinedSeconds = string(route.Scheme), timing.Talk/float64(row.Iterations)
	row.PayloadBytes = bytes * int64(len(machine.Hosts)-1) / int64(row.Iterations)
	return row, timing, bytes / int64(supersteps)
}
