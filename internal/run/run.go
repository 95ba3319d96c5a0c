package run

import (
	"errors"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/whole"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/wire"
	"graphmeter/internal/run/verify"
	"graphmeter/results"
)

// An Order is to load a graph once and run some kernels on it.
type Order struct {
	Work
	Route comm.Route
	// Advise, if not nil, makes what chooses the scheme with Auto, and what paces and forecasts the kernels with Forecast.
	Advise         func(Job) (Adviser, error)
	Auto, Forecast bool
	Repeat         int
	Verify         bool
	// Evaluate, if not 0, is the share of the edges to hide from the kernels that can be judged so.
	Evaluate float64
	// Output is a file for one kernel, a folder for several, or empty.
	Output string
	// Table, CPUProfile and Trace are the paths of those files, or empty.
	Table, CPUProfile, Trace string
}

// An Adviser knows the network. Its methods are collective.
type Adviser interface {
	// Choose gives a task its route, and says why.
	Choose(Task, comm.Route) (route comm.Route, reason string)
	// RoundTrip is the seconds that a short message takes there and back.
	RoundTrip() float64
	// Communication returns on rank 0 the model's time for what the ranks sent.
	Communication(Task, wire.Script) float64
}

// Run carries out the order. A kernel that fails stops no other: the record then
// has the rest, and comes with an error.
func (j Job) Run(order Order) (*results.Run, error) {
	if err := j.KeepApart(order.Inputs(), order.Outputs()...); err != nil {
		return nil, err
	}
	return j.RunOn(order, func() (Prepared, error) { return j.Prepare(order.Work, 0) })
}

// A preparer is [Job.Prepare] for an order.
type preparer func() (Prepared, error)

// RunOn is Run on a graph that comes about in another way.
func (j Job) RunOn(order Order, prepare preparer) (*results.Run, error) {
	if finding, found := j.IdleCores(); found {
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

func (j Job) run(order Order, prepare preparer, timeline *trace) (_ *results.Run, err error) {
	start := time.Now()
	var adviser Adviser
	if order.Advise != nil {
		if adviser, err = order.Advise(j); err != nil {
			return nil, err
		}
	}
	output, err := j.createOutput(order.Output, order.Kernels)
	if err != nil {
		return nil, err
	}
	defer output.discard()
	table := &table{path: order.Table}
	if table.OptionalFile, err = j.CreateOptional(order.Table); err != nil {
		return nil, err
	}
	defer table.Discard()
	ready, err := prepare()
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
		Schema: results.Schema, Graph: ready.Description, UploadSeconds: j.Since(start), Launch: j.Launch(),
		Partition: order.Graph.Partition(), DedicatedMaster: order.Route.DedicatedMaster,
		Fragments: j.describeFragments(f), Runs: []results.Algorithm{},
		ReplicationFactor: float64(comm.Sum(j.Comm, f.Local())) / float64(f.Vertices),
	}
	// This also finds a source that does not exist, before any kernel runs.
	described := make([]results.Parameters, len(order.Kernels))
	for i, t := range ready.Tasks {
		if described[i], err = traits.Of(t.Kernel).Describe(t.Fragment, t.Params); err != nil {
			return nil, err
		}
	}

	wholes := map[*fragment.Fragment]*whole.Graph{}
	var failures []error
	for i, t := range ready.Tasks {
		f, k := t.Fragment, t.Kernel
		result, run, err := j.advisedTrials(t, order, adviser, timeline)
		if err != nil {
			record.Failures, failures = append(record.Failures, results.Failure{Algorithm: k.Name, Error: err.Error()}), append(failures, err)
			continue
		}
		if result.Warning != "" {
			j.Warn(k.Name + ": " + result.Warning)
		}
		if run.Parameters, run.Summary = described[i], summarise(f, k, result); order.Verify {
			j.Begin("verifying " + k.Name)
			if _, gathered := wholes[f]; !gathered {
				wholes[f] = verify.Gather(f)
			}
			err = verify.Check(f, wholes[f], k, t.Params, result)
			run.Verified = new(err == nil)
		}
		if err == nil {
			if err := output.write(j, f, k, result); err != nil {
				return nil, err
			}
			table.add(t, result)
			run.Evaluation, err = j.evaluate(t, order, comm.Scheme(run.Scheme))
		}
		record.Runs, failures = append(record.Runs, run), append(failures, err)
	}
	if err := table.write(f); err != nil {
		return nil, err
	}
	failures = append(failures, output.commit(), table.Commit())
	record.MakespanSeconds, record.PeakRSSBytes = j.Since(start), j.PeakRSS()
	if len(record.Runs) == 0 && len(order.Kernels) > 0 {
		record = nil
	}
	return record, errors.Join(failures...)
}

// evaluate takes the scheme that the trials have had.
func (j Job) evaluate(t Task, order Order, scheme comm.Scheme) (*results.Evaluation, error) {
	evaluate := traits.Of(t.Kernel).Evaluate
	if order.Evaluate == 0 || evaluate == nil {
		return nil, nil
	}
	j.Begin("evaluating " + t.Name)
	order.Route.Scheme = scheme
	return evaluate(t.Exchange(order.Route, payload.Count), t.Params, order.Evaluate)
}

func (j Job) describeFragments(f *fragment.Fragment) []results.Fragment {
	return comm.AllGather(j.Comm, results.Fragment{
		Host: j.Hosts()[j.Rank()], Threads: j.Threads(),
		Vertices: int64(f.Owned), Mirrors: int64(f.Local()) - int64(f.Owned), Arcs: int64(f.Out.Offsets[f.Held()]),
	})
}
