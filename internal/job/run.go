package job

import (
	"errors"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/doctor"
	"graphmeter/internal/engine"
	"graphmeter/internal/graph/whole"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/verify"
	"graphmeter/kernels"
	"graphmeter/results"
)

// A Run is the order to load a graph once and run some kernels on it.
type Run struct {
	Graph   Graph
	Kernels []kernels.Kernel
	Params  Params
	// Route has the scheme Auto if the model is to choose, for Network.
	Route   comm.Route
	Network string
	Repeat  int
	Verify  bool
	// Output is a file for one kernel, a folder for several, or empty.
	Output string
	// CPUProfile and Trace are the paths of those files, or empty.
	CPUProfile, Trace string
}

// Run carries out the order. A kernel that fails stops no other: the record then
// has the rest, and comes with an error.
func (j Job) Run(order Run) (*results.Run, error) {
	if err := j.keepApart(order.inputs(), order.outputs()...); err != nil {
		return nil, err
	}
	return j.runOn(order, func(also engine.Needs) (prepared, error) {
		return j.prepare(order.Graph, order.Kernels, order.Params, also)
	})
}

// A preparer is [Job.prepare] for an order.
type preparer func(also engine.Needs) (prepared, error)

func (j Job) runOn(order Run, prepare preparer) (*results.Run, error) {
	if finding, found := doctor.IdleCores(j.Comm); found {
		j.Warn(finding.Problem + "; " + finding.Remedy)
	}
	endProfile, err := j.startProfile(order.CPUProfile)
	if err != nil {
		return nil, err
	}
	timeline, err := j.startTrace(order.Trace)
	if err != nil {
		return nil, errors.Join(err, endProfile())
	}
	record, err := j.run(order, prepare, timeline)
	return record, errors.Join(err, endProfile(), timeline.finish(record != nil))
}

func (j Job) run(order Run, prepare preparer, timeline *trace) (*results.Run, error) {
	start := time.Now()
	chooser, err := j.newChooser(order)
	if err != nil {
		return nil, err
	}
	output, err := j.createOutput(order.Output, order.Kernels)
	if err != nil {
		return nil, err
	}
	defer output.discard()
	ready, err := prepare(chooser.needs())
	if err != nil {
		return nil, err
	}
	defer ready.Free()
	f := ready.Fragment
	if err := output.expect(order.Kernels, f.Vertices); err != nil {
		return nil, err
	}
	timeline.add("load", start, nil)
	record := &results.Run{
		Schema: results.Schema, Graph: ready.description, UploadSeconds: j.since(start), Launch: j.launch(),
		Partition: order.Graph.partition(), DedicatedMaster: order.Route.DedicatedMaster,
		Fragments: j.describeFragments(f), Runs: []results.Algorithm{},
		ReplicationFactor: float64(comm.Sum(j.Comm, f.Local())) / float64(f.Vertices),
	}
	// This also finds a source that does not exist, before any kernel runs.
	described := make([]results.Parameters, len(order.Kernels))
	for i, t := range ready.tasks {
		if described[i], err = traits.Of(t.Kernel).Describe(t.f, t.params); err != nil {
			return nil, err
		}
	}

	wholes := map[*engine.Fragment]*whole.Graph{}
	var failures []error
	for i, t := range ready.tasks {
		f, k := t.f, t.Kernel
		route, reason := chooser.choose(f, k)
		result, run, err := j.trials(f, k, t.params, route, order.Repeat, timeline)
		if err != nil {
			record.Failures, failures = append(record.Failures, results.Failure{Algorithm: k.Name, Error: err.Error()}), append(failures, err)
			continue
		}
		if result.Warning != "" {
			j.Warn(k.Name + ": " + result.Warning)
		}
		if run.Parameters, run.SchemeReason = described[i], reason; order.Verify {
			j.begin("verifying " + k.Name)
			if _, gathered := wholes[f]; !gathered {
				wholes[f] = verify.Gather(f)
			}
			err = verify.Check(f, wholes[f], k, t.params, result)
			run.Verified = new(err == nil)
		}
		if err == nil {
			if err := output.write(j, f, k, result); err != nil {
				return nil, err
			}
		}
		record.Runs, failures = append(record.Runs, run), append(failures, err)
	}
	failures = append(failures, output.commit())
	record.MakespanSeconds, record.PeakRSSBytes = j.since(start), j.peakRSS()
	if len(record.Runs) == 0 && len(order.Kernels) > 0 {
		record = nil
	}
	return record, errors.Join(failures...)
}

// since returns the slowest rank's seconds.
func (j Job) since(start time.Time) float64 { return comm.Max(j.Comm, time.Since(start).Seconds()) }

func (j Job) describeFragments(f *engine.Fragment) []results.Fragment {
	return comm.AllGather(j.Comm, results.Fragment{
		Host: j.Hosts()[j.Rank()], Threads: j.Threads(),
		Vertices: int64(f.Owned), Mirrors: int64(f.Local()) - int64(f.Owned), Arcs: int64(f.Out.Offsets[f.OutSide().Held]),
	})
}
