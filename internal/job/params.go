package job

import (
	"cmp"
	"fmt"
	"strconv"

	"graphmeter/internal/engine"
	"graphmeter/internal/formats"
	"graphmeter/internal/traits"
	"graphmeter/kernels"
	"graphmeter/results"
)

// Params are the user's settings. What they leave open, a Graphalytics
// .properties file may supply.
type Params struct {
	kernels.Params
	IterationsGiven, DampingGiven bool
}

// untilConverged is the most iterations when only a tolerance is given.
const untilConverged = 1000

// resolve returns the settings of each kernel.
func (p Params) resolve(selected []kernels.Kernel, file *formats.File) ([]task, error) {
	var settings map[string]string
	if file != nil {
		settings = file.Settings
	}
	resolved := make([]task, len(selected))
	for i, k := range selected {
		var err error
		resolved[i].Kernel = k
		if resolved[i].params, err = p.forKernel(k.Name, settings); err != nil {
			return nil, fmt.Errorf("%s: %w", file.Info().Name, err)
		}
	}
	return resolved, nil
}

func (p Params) forKernel(name string, settings map[string]string) (own kernels.Params, err error) {
	own = p.Params
	own.Source = cmp.Or(p.Source, settings[name+".source-vertex"])
	if name == "bc" { // which Graphalytics does not have
		own.Source = cmp.Or(own.Source, settings["bfs.source-vertex"])
	}
	key := map[string]string{"pr": "pr.num-iterations", "lpa": "cdlp.max-iterations"}[name]
	switch text, found := settings[key]; {
	case p.IterationsGiven:
	case name == "pr" && p.Tolerance > 0:
		own.Iterations = untilConverged
	case found:
		if own.Iterations, err = strconv.Atoi(text); err != nil {
			return own, fmt.Errorf("%s is %q, not a whole number", key, text)
		}
	}
	if text, found := settings[name+".damping-factor"]; found && !p.DampingGiven {
		if own.Damping, err = strconv.ParseFloat(text, 64); err != nil {
			return own, fmt.Errorf("%s.damping-factor is %q, not a number", name, text)
		}
	}
	return own, own.Validate()
}

// describeParams also finds a source that does not exist, before any kernel runs.
func describeParams(f *engine.Fragment, k kernels.Kernel, p kernels.Params) (described results.Parameters, _ error) {
	if traits.Reads(k.Name, traits.Sample) && p.Sources != 0 {
		described.Sources, described.Seed = min(int64(p.Sources), f.Vertices), new(p.Seed)
	} else if traits.Reads(k.Name, traits.Source) {
		index, err := f.Directory().Source(p.Source)
		if err != nil {
			return described, err
		}
		ids := f.Directory().Lookup([]uint32{index})
		described.Source = ids.Text(0)
	}
	if traits.Reads(k.Name, traits.Iterations) {
		described.Iterations = new(p.Iterations)
	}
	if traits.Reads(k.Name, traits.Damping) {
		described.Damping, described.Tolerance = new(p.Damping), p.Tolerance
	}
	if traits.Reads(k.Name, traits.CliqueSize) {
		described.K = p.K
	}
	if traits.Reads(k.Name, traits.Method) && !f.Cut {
		described.Method = p.Method
	}
	if traits.Reads(k.Name, traits.Clustering) {
		described.Boundary, described.ClusterSize, described.Kept, described.Sent = new(p.Boundary), p.ClusterSize, p.Kept, p.Sent
	}
	if traits.Reads(k.Name, traits.Scoring) {
		described.Score, described.Top = p.Score, p.Top
	}
	return described, nil
}
