package cost

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/gen"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/files/gmg"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/wire"
	"graphmeter/internal/run"
	"graphmeter/internal/run/convert"
	"graphmeter/kernels"
	"graphmeter/results"
)

// The kinds of loading, which have rates as algorithms do.
const (
	loadingText      = "loading text"
	loadingBinary    = "loading binary"
	loadingGenerated = "loading generated"
)

// loadingOf returns the kind of loading for a graph.
func loadingOf(o run.Opened) string {
	if generator, _ := o.Preset(); generator != nil {
		return loadingGenerated
	}
	if file, isFile := o.Source.(interface{ Packed() *gmg.File }); isFile && file.Packed() != nil {
		return loadingBinary
	}
	return loadingText
}

// A stint is some work, and the time that it took.
type stint struct{ arcs, rows, seconds float64 }

// The graphs that rates are measured on: one of long rows and one of short ones, which tell an arc's time
// from a row's, and one whose values do not stay in cache.
var probes = [3]gen.Generator{
	gen.RMAT{Scale: model.SmallScale, EdgeFactor: 16, A: .4, B: .2, C: .2},
	gen.Grid{Side: int(math.Sqrt(1 << model.SmallScale))},
	gen.RMAT{Scale: model.LargeScale, EdgeFactor: 6, A: .4, B: .2, C: .2},
}

// measureRates times some kernels and kinds of loading on one thread of this process, for graphs of up to some vertices.
func measureRates(selected []kernels.Kernel, loadings []string, vertices int64) (rates map[string]results.Rate, _ error) {
	folder, err := os.MkdirTemp("", "graphmeter")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // nothing of the user's is in it
	needed := probes[:]
	if vertices <= 1<<model.SmallScale {
		needed = probes[:2]
	}
	stints := map[string][]stint{}
	err = local.Run(1, func(c *comm.Comm) error {
		for _, probe := range needed {
			if err := timeProbe(quietJob(c), run.Graph{Name: "probe", Generator: probe}, selected, loadings, folder, stints); err != nil {
				return err
			}
		}
		return nil
	}, comm.WithThreads(1))
	if err != nil {
		return nil, err
	}
	rates = map[string]results.Rate{}
	for name, s := range stints {
		if strings.HasSuffix(name, alone) {
			continue
		}
		r := fitRate(s[0], s[1], s[2:])
		if rates[name] = r; stints[name+alone] != nil {
			own := stints[name+alone][0]
			share := own.seconds / (r.ArcSeconds*own.arcs + r.RowSeconds*own.rows)
			rates[name+alone] = results.Rate{ArcSeconds: share * r.ArcSeconds, RowSeconds: share * r.RowSeconds, Slowdown: r.Slowdown}
		}
	}
	return rates, nil
}

func quietJob(c *comm.Comm) run.Job {
	return run.Job{Comm: c, Warn: func(string) {}, Memory: math.MaxInt64}
}

func timeProbe(j run.Job, graph run.Graph, selected []kernels.Kernel, loadings []string, folder string, stints map[string][]stint) error {
	for _, loading := range loadings {
		source := graph
		if name, isFile := map[string]string{loadingText: "probe.txt", loadingBinary: "probe.gmg"}[loading]; isFile {
			source = run.Graph{Name: filepath.Join(folder, name)}
			if _, err := convert.Write(j, convert.Order{Graph: graph, Path: source.Name}); err != nil {
				return err
			}
		}
		s, err := timeWork(j, func() error {
			ready, err := j.Prepare(run.Work{Graph: source}, 0)
			if err == nil {
				ready.Free()
			}
			return err
		})
		if stints[loading] = append(stints[loading], s); err != nil {
			return err
		}
	}
	together := [][]kernels.Kernel{selected}
	if graph.Suits(selected) != nil {
		together = slices.Collect(slices.Chunk(selected, 1))
	}
	for _, some := range together {
		ready, err := j.Prepare(run.WithDefaults(graph, some), 0)
		if err != nil {
			return err
		}
		defer ready.Free()
		for _, t := range ready.Tasks {
			t.Params.Iterations = 3 // enough for a rate
			for _, name := range slices.Compact([]string{t.Name, rateName(t)}) {
				s, err := timeWork(j, func() error {
					x := t.Exchange(comm.Route{}, payload.Count)
					x.AsOneOfMany = name == t.Name
					_, err := t.Run(run.GraphOf(x), t.Params)
					return err
				})
				if stints[name] = append(stints[name], s); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// alone ends the name of an algorithm's rate for a sparse graph on one rank, where it may have another method.
const alone = " alone"

func rateName(t run.Task) string {
	if t.Fragment.Comm().Size() == 1 && t.Fragment.Out.HasShortRows() {
		return t.Name + alone
	}
	return t.Name
}

// timeWork takes the median of a few trials, if they are short.
func timeWork(j run.Job, work func() error) (s stint, err error) {
	const trials, enough = 5, 50 * time.Millisecond
	var times []float64
	var script wire.Script
	for first := time.Now(); err == nil && len(times) < trials && time.Since(first) < enough; {
		start := time.Now()
		script = (*wire.End)(j.Comm).Record(func() { err = work() })
		times = append(times, time.Since(start).Seconds())
	}
	for _, call := range script.Calls {
		s.arcs, s.rows = s.arcs+float64(call.Before.Arcs), s.rows+float64(call.Before.Rows)
	}
	s.seconds = figures.Median(times)
	return s, err
}

// fitRate solves for the two times. If one would be negative, the other explains both graphs as well as it can.
func fitRate(long, short stint, larger []stint) (r results.Rate) {
	determinant := long.arcs*short.rows - long.rows*short.arcs
	r.ArcSeconds = (long.seconds*short.rows - long.rows*short.seconds) / determinant
	r.RowSeconds = (long.arcs*short.seconds - long.seconds*short.arcs) / determinant
	switch {
	case determinant <= 0 || r.ArcSeconds < 0:
		r = results.Rate{RowSeconds: math.Sqrt(long.seconds / long.rows * short.seconds / short.rows)}
	case r.RowSeconds < 0:
		r = results.Rate{ArcSeconds: math.Sqrt(long.seconds / long.arcs * short.seconds / short.arcs)}
	}
	for _, large := range larger {
		r.Slowdown = large.seconds / (r.ArcSeconds*large.arcs + r.RowSeconds*large.rows)
	}
	return r
}
