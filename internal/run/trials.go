package run

import (
	"cmp"
	"runtime"
	"runtime/metrics"
	"slices"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/wire"
	"graphmeter/kernels"
	"graphmeter/results"
)

// advisedTrials is trials with what the order wants of the adviser.
func (j Job) advisedTrials(t Task, order Order, adviser Adviser, timeline *trace) (kernels.Result, results.Algorithm, error) {
	route, reason := order.Route, ""
	if order.Auto {
		route, reason = adviser.Choose(t, route)
	}
	var script *wire.Script
	if order.Forecast {
		t.RoundTrip, script = adviser.RoundTrip(), &wire.Script{}
	}
	result, run, err := j.trials(t, route, order.Repeat, timeline, script)
	if run.SchemeReason = reason; err == nil && order.Forecast && j.Size() > 1 {
		run.ForecastCommSeconds = new(adviser.Communication(t, *script))
	}
	return result, run, err
}

// Time runs a task as the command run does.
func (j Job) Time(t Task, route comm.Route, repeat int) (results.Algorithm, error) {
	_, run, err := j.trials(t, route, repeat, nil, nil)
	return run, err
}

// trials repeats a kernel from scratch. Of an even number of trials, the median
// time is the mean of two, and the other figures are the faster one's. It fills in a script that is not nil.
func (j Job) trials(t Task, route comm.Route, repeat int, timeline *trace, script *wire.Script) (kernels.Result, results.Algorithm, error) {
	var last kernels.Result
	var trials []results.Algorithm
	var seconds []float64
	for len(trials) < repeat {
		x := t.Exchange(route, timeline.watch())
		releaseGarbage()
		j.Begin("running " + t.Name)
		j.Barrier()
		start, talked := time.Now(), j.end().Elapsed()
		var result kernels.Result
		var err error
		if trial := func() { result, err = t.Run(GraphOf(x), t.Params) }; script != nil {
			*script = j.end().Record(trial)
		} else {
			trial()
		}
		if err != nil {
			return result, results.Algorithm{}, err
		}
		took := time.Since(start)
		timeline.add(t.Name, start, x.Traffic().Steps)
		trial := j.describeTrial(took, j.end().Elapsed()-talked, x.Traffic())
		if trials, seconds = append(trials, trial), append(seconds, trial.Seconds); len(trials) == repeat {
			last = result
		}
	}
	slices.SortFunc(trials, func(a, b results.Algorithm) int { return cmp.Compare(a.Seconds, b.Seconds) })
	run := trials[(len(trials)-1)/2]
	run.Seconds, run.Trials = figures.Median(seconds), seconds
	run.Algorithm, run.Scheme, run.Collectives = t.Name, string(route.Scheme), string(route.Form)
	run.EdgesPerSecond, run.Iterations = float64(t.Fragment.Edges)/max(run.Seconds, 1e-9), last.Iterations
	if t.Kind == kernels.Count {
		run.Count = new(last.Count)
	}
	if report := traits.Of(t).Report; report != nil {
		report(t.Fragment, last, &run)
	}
	return last, run, nil
}

func (j Job) describeTrial(took, talked time.Duration, traffic payload.Traffic) results.Algorithm {
	trial := results.Algorithm{Supersteps: traffic.Supersteps}
	if j.Size() == 1 {
		talked = 0
	}
	sent := comm.Gather(j.Comm, traffic.Sent)
	for rank, times := range comm.AllGather(j.Comm, [2]float64{took.Seconds(), talked.Seconds()}) {
		trial.Seconds, trial.CommSeconds = max(trial.Seconds, times[0]), max(trial.CommSeconds, times[1])
		trial.PerRank = append(trial.PerRank, results.Rank{Seconds: times[0], CommSeconds: times[1], SentBytes: sent.Of(rank)})
	}
	for _, bytes := range sent.Data {
		trial.PayloadBytes += bytes
	}
	return trial
}

// releaseGarbage collects what loading or the last trial left, so that no trial
// pays for it or adds to it. A small heap is not worth the pause.
func releaseGarbage() {
	const worthCollecting = 8 << 20
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	if metrics.Read(heap); heap[0].Value.Uint64() > worthCollecting {
		runtime.GC()
	}
}
