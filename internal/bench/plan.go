package bench

import (
	"fmt"
	"path/filepath"
	"slices"

	"graphmeter/internal/bench/resume"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/partition"
	"graphmeter/results"
)

// A step is a case with all that is needed to run it.
type step struct {
	results.Case
	experiment *Experiment
	dataset    *dataset
	platform   *platform // nil for graphmeter
	score      string    // if the algorithm has one
	record     string    // the path
}

func (s step) choosesMethod() bool {
	return s.experiment.Method != "" && traits.Of(kernelOf(s.Algorithm)).Reads("method")
}

// withEachScore names the score beside the dataset, so that reports keep the cases apart.
func (s step) withEachScore() (steps []step) {
	if !traits.Of(kernelOf(s.Algorithm)).Reads("score") {
		return []step{s}
	}
	name := s.Dataset
	for _, s.score = range s.experiment.Scores {
		s.Dataset = name + " by " + s.score
		steps = append(steps, s)
	}
	return steps
}

// plan lists the steps. Platforms take turns on each algorithm and dataset, so that a
// machine's drift touches all alike.
func (r *runner) plan() (steps []step, _ error) {
	for i := range r.Experiments {
		e := &r.Experiments[i]
		for _, name := range e.Datasets {
			d, err := r.dataset(name)
			if err != nil {
				return nil, err
			}
			if slices.Contains(e.Algorithms, update) && d.make[0] != "gen" {
				return nil, fmt.Errorf("%s: only a generated dataset has updates, and %s is a file", e.Name, name)
			}
			for _, algorithm := range e.Algorithms {
				for _, platformName := range e.Platforms {
					base := step{Case: results.Case{Platform: Self, Dataset: name, Algorithm: algorithm}, experiment: e, dataset: d}
					if err := r.choosePlatform(&base, platformName); err != nil {
						return nil, err
					}
					for _, scored := range base.withEachScore() {
						steps = r.appendCases(steps, scored)
					}
				}
			}
		}
	}
	return steps, nil
}

func (r *runner) choosePlatform(s *step, name string) (err error) {
	if name == Self {
		return nil
	}
	if s.platform, err = r.readPlatform(name); err != nil {
		return err
	}
	s.Platform = s.platform.Name
	if own, supported := s.platform.Algorithms[s.Algorithm]; supported && !r.dry {
		return s.platform.checkInstalled(own)
	}
	return nil
}

func (r *runner) appendCases(steps []step, s step) []step {
	e := s.experiment
	for _, s.Ranks = range e.Ranks {
		schemes, partitions, variants := e.Schemes, e.Partitions, [][]string{nil}
		switch {
		case s.platform != nil && s.Ranks > 1 && (!s.platform.Distributed || r.Launcher == "local"):
			continue
		case s.platform != nil:
			schemes, partitions, variants = []string{""}, []string{""}, orList(s.platform.Algorithms[s.Algorithm].Variants, nil)
		case s.Ranks == 1: // where neither makes a difference
			schemes, partitions = []string{"epc"}, []string{partition.Default}
		}
		for _, s.Threads = range e.Threads {
			for _, s.Scheme = range schemes {
				for _, s.Partition = range partitions {
					for _, s.Variant = range variants {
						s.record = r.recordPath(s)
						steps = append(steps, s)
					}
				}
			}
		}
	}
	return steps
}

// recordPath depends on all that shapes a run, and not on the experiment's name: a case
// that two experiments share runs once.
func (r *runner) recordPath(s step) string {
	label := fmt.Sprintf("%s %s %s %dx%d %s", filepath.Base(s.Dataset), s.Algorithm, s.Platform, s.Ranks, s.Threads, s.Scheme)
	identity := []any{s.Case, filepath.Base(s.dataset.folder), s.experiment.Launches, s.experiment.K, r.Repeat, r.TextInput, r.Launcher, r.LauncherArgs}
	if s.choosesMethod() {
		identity = append(identity, s.experiment.Method)
	}
	return filepath.Join(r.folder, "records", resume.Name(label, identity)+".json")
}
