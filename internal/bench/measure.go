package bench

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/floats"

	"graphmeter/internal/bench/process"
	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

// measure runs a step and fills in its outcome.
func (r *runner) measure(s step, o *results.Outcome) error {
	if s.platform != nil && s.platform.Algorithms[s.Algorithm].Program == "" {
		return &process.Failure{Status: results.Unsupported, Cause: fmt.Sprintf("the platform file of %s has no %s", s.Platform, s.Algorithm)}
	}
	if err := r.prepare(s.dataset); err != nil {
		return err
	}
	o.Graph = s.dataset.info.Graph
	o.Graph.Name = s.Dataset
	output := filepath.Join(r.folder, "scratch")
	c, repeats, err := r.commandFor(s, output)
	if o.Command = c.Args; err != nil {
		return err
	}
	launches := cmp.Or(s.experiment.Launches, r.Repeat)
	if repeats {
		launches = max(s.experiment.Launches, 1)
	}
	if r.dry {
		r.commands = append(r.commands, slices.Repeat([][]string{slices.Concat(envPrefix(c.Env), c.Args)}, launches)...)
		return nil
	}

	edges, err := r.edgesOf(s)
	if err != nil {
		return err
	}
	defer os.RemoveAll(output) //nolint:errcheck // the next launch empties it anyway
	var uploads, makespans []float64
	for range launches {
		if err := errors.Join(os.RemoveAll(output), os.Mkdir(output, 0o777)); err != nil {
			return err
		}
		e := process.Run(c, r.limit)
		if o.MakespanSeconds, o.PeakRSSBytes = e.Seconds, max(o.PeakRSSBytes, e.PeakRSS); e.Err() != nil {
			return cmp.Or(r.checkLauncher(s.Case, e), e.Err())
		}
		if err := s.readTimes(e, o); err != nil {
			return &process.Failure{Status: results.Crashed, Cause: err.Error()}
		}
		uploads, makespans = append(uploads, o.UploadSeconds), append(makespans, e.Seconds)
		if s.Algorithm == models {
			return nil
		}
		o.Seconds, o.UploadSeconds, o.MakespanSeconds = figures.Median(o.Trials), figures.Median(uploads), figures.Median(makespans)
		o.EdgesPerSecond = float64(edges) / max(o.Seconds, 1e-9)
		if o.Checked, err = r.check(s, output, e); err != nil {
			return err
		}
	}
	return nil
}

// edgesOf returns what a step's rate counts: the graph's edges, or the lines of its stream.
func (r *runner) edgesOf(s step) (int64, error) {
	if s.Algorithm != update {
		return s.dataset.info.Graph.Edges, nil
	}
	path, err := r.updates(s.dataset)
	text, readErr := os.ReadFile(path)
	return int64(bytes.Count(text, []byte{'\n'})), cmp.Or(err, readErr)
}

// readTimes adds one launch to the outcome.
func (s step) readTimes(e process.Ending, o *results.Outcome) error {
	switch {
	case s.Algorithm == models:
		return json.Unmarshal(e.Stdout, &o.Validation)
	case s.platform == nil && s.Algorithm == update:
		err := json.Unmarshal(e.Stdout, &o.Update)
		if err == nil {
			o.Trials, o.UploadSeconds, o.PeakRSSBytes = append(o.Trials, o.Update.Seconds), o.Update.UploadSeconds, o.Update.PeakRSSBytes
		}
		return err
	case s.platform == nil:
		if err := json.Unmarshal(e.Stdout, &o.Run); err != nil {
			return err
		}
		o.Trials, o.UploadSeconds, o.PeakRSSBytes = append(o.Trials, o.Run.Runs[0].Trials...), o.Run.UploadSeconds, o.Run.PeakRSSBytes
		return nil
	}
	trials := s.platform.Seconds.numbers(e.Output())
	if len(trials) == 0 {
		return fmt.Errorf("nothing that it printed matches %s", s.platform.Seconds)
	}
	o.Trials, o.UploadSeconds = append(o.Trials, trials...), floats.Sum(s.platform.Upload.numbers(e.Output()))
	return nil
}
