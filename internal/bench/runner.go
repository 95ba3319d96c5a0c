package bench

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"graphmeter/internal/bench/process"
	"graphmeter/internal/bench/resume"
	"graphmeter/results"
)

// Options say where and how to run a suite.
type Options struct {
	Folder string
	// DryRun lists the commands, and neither runs nor writes anything.
	DryRun bool
	// Progress hears of each case before it runs.
	Progress func(done, all int, c results.Case)
}

type runner struct {
	*Suite
	folder, self string
	limit        time.Duration
	datasets     map[string]*dataset
	dry          bool
	commands     [][]string
}

// Run carries out the cases that have no record in the folder yet. A case that fails
// is recorded, and the suite goes on; an error is the suite's own.
func Run(s *Suite, options Options) (*results.Bench, error) {
	r := &runner{Suite: s, datasets: map[string]*dataset{}, dry: options.DryRun}
	var errs [3]error
	r.limit, errs[0] = s.complete()
	r.folder, errs[1] = filepath.Abs(options.Folder)
	r.self, errs[2] = os.Executable()
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	steps, err := r.plan()
	if err != nil {
		return nil, err
	}
	if !r.dry {
		lock, err := resume.Lock(r.folder)
		if err != nil {
			return nil, err
		}
		defer lock.Close()
	}

	record := &results.Bench{Schema: results.Schema, Folder: options.Folder}
	statuses, beaten := map[string]results.Status{}, map[string]bool{}
	for i, s := range steps {
		ladder := s.Case
		ladder.Dataset = s.experiment.Name
		if beaten[fmt.Sprint(ladder)] {
			continue
		}
		if _, seen := statuses[s.record]; !seen {
			options.Progress(i, len(steps), s.Case)
			if statuses[s.record], err = r.take(s, record); err != nil {
				return record, err
			}
		}
		beaten[fmt.Sprint(ladder)] = s.experiment.Kind == "stress" && statuses[s.record] != results.Done
	}
	record.Commands = r.commands
	return record, nil
}

// take finds or makes the outcome of a step.
func (r *runner) take(s step, record *results.Bench) (results.Status, error) {
	var outcome results.Outcome
	if resume.Load(s.record, &outcome) {
		record.Resumed++
	} else {
		outcome = results.Outcome{Schema: results.Schema, Case: s.Case, Experiment: s.experiment.Name, Status: results.Done, Oversubscribed: r.oversubscribed(s.Case)}
		err := r.measure(s, &outcome)
		if failed, ok := errors.AsType[*process.Failure](err); ok {
			outcome.Status, outcome.Error = failed.Status, err.Error()
		} else if err != nil {
			return "", err
		}
		if r.dry {
			return outcome.Status, nil
		}
		if err := resume.Save(s.record, outcome); err != nil {
			return "", err
		}
	}
	outcome.Run, outcome.Update, outcome.Validation = nil, nil, nil // the files have those
	record.Outcomes = append(record.Outcomes, outcome)
	return outcome.Status, nil
}
