// Package report draws records: as one page, as tables, or as single figures.
package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"graphmeter/kernels"
	"graphmeter/results"
)

type outcome = results.Outcome

// Read returns the records in a file, or in a folder and its folder "records". Those of run,
// validate and usability become outcomes too.
func Read(source string, warn func(string)) (outcomes []results.Outcome, _ error) {
	paths, err := filesIn(source)
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		outcomes = append(outcomes, readFile(path, warn)...)
	}
	if len(outcomes) == 0 {
		return nil, fmt.Errorf("%s has no records of bench, run, validate or usability", source)
	}
	slices.SortStableFunc(outcomes, func(a, b outcome) int {
		return cmp.Or(cmp.Compare(a.Dataset, b.Dataset), algorithmPlace(a.Algorithm)-algorithmPlace(b.Algorithm),
			comparePlatforms(a.Platform, b.Platform), a.Ranks-b.Ranks, a.Threads-b.Threads)
	})
	return outcomes, nil
}

const self = "graphmeter"

func comparePlatforms(a, b string) int {
	key := func(name string) string { return strings.ToLower(strings.TrimPrefix(name, self)) }
	return cmp.Compare(key(a), key(b))
}

// tasks lists what can be timed, in the order of the tables.
var tasks = func() (names []string) {
	for _, k := range kernels.Table() {
		names = append(names, k.Name)
	}
	return append(names, "update")
}()

func algorithmPlace(name string) int { return slices.Index(tasks, name) }

// A file with this extension has a record on each line, and any other has one record.
const manyRecords = ".jsonl"

func filesIn(source string) (paths []string, _ error) {
	if info, err := os.Stat(source); err != nil || !info.IsDir() {
		return []string{source}, err
	}
	for _, folder := range []string{source, filepath.Join(source, "records")} {
		entries, err := os.ReadDir(folder)
		if err != nil && folder == source {
			return nil, err
		}
		for _, entry := range entries {
			if extension := filepath.Ext(entry.Name()); extension == ".json" || extension == manyRecords {
				paths = append(paths, filepath.Join(folder, entry.Name()))
			}
		}
	}
	return paths, nil
}

func readFile(path string, warn func(string)) (outcomes []outcome) {
	add := func(place string, record []byte) {
		found, err := parseRecord(record)
		if outcomes = append(outcomes, found...); err != nil {
			warn(fmt.Sprintf("%s was left out: %v", place, err))
		}
	}
	switch text, err := os.ReadFile(path); {
	case err != nil:
		warn(fmt.Sprintf("%s was left out: %v", path, err))
	case filepath.Ext(path) != manyRecords:
		add(path, text)
	default:
		for i, line := range bytes.Split(text, []byte("\n")) {
			if len(bytes.TrimSpace(line)) > 0 {
				add(fmt.Sprint(path, ":", i+1), line)
			}
		}
	}
	return outcomes
}

func parseRecord(text []byte) ([]outcome, error) {
	var keys struct {
		Schema                                   int
		Status, Runs, Scores, Network, Transport json.RawMessage
	}
	if err := json.Unmarshal(text, &keys); err != nil {
		return nil, err
	}
	o := outcome{Case: results.Case{Platform: self}, Status: results.Done}
	switch {
	case keys.Schema > results.Schema:
		return nil, fmt.Errorf("its schema is %d, but this version knows only %d", keys.Schema, results.Schema)
	case keys.Status != nil:
		if err := json.Unmarshal(text, &o); err != nil {
			return nil, err
		}
		return []outcome{o}, nil
	case keys.Runs != nil:
		var run results.Run
		if err := json.Unmarshal(text, &run); err != nil {
			return nil, err
		}
		return outcomesOf(o, run), nil
	case keys.Scores != nil:
		if err := json.Unmarshal(text, &o.Usability); err != nil {
			return nil, err
		}
		o.Platform, o.Algorithm = o.Usability.Platform, "usability"
		return []outcome{o}, nil
	case keys.Network != nil && keys.Transport != nil:
		if err := json.Unmarshal(text, &o.Validation); err != nil {
			return nil, err
		}
		o.Graph, o.Algorithm = o.Validation.Graph, "models"
		o.Dataset, o.Ranks, o.Threads = o.Graph.Name, o.Validation.Ranks, o.Validation.Threads
		return []outcome{o}, nil
	}
	return nil, nil // another command's record
}

func outcomesOf(o outcome, run results.Run) (outcomes []outcome) {
	o.Graph, o.Dataset, o.Ranks, o.Threads, o.Partition = run.Graph, run.Graph.Name, run.Ranks, run.Threads, run.Partition
	o.UploadSeconds, o.MakespanSeconds, o.PeakRSSBytes = run.UploadSeconds, run.MakespanSeconds, run.PeakRSSBytes
	for i, a := range run.Runs {
		one := run
		one.Runs, o.Status, o.Checked = run.Runs[i:i+1], results.Done, ""
		o.Algorithm, o.Scheme, o.Seconds, o.Trials, o.EdgesPerSecond, o.Run = a.Algorithm, a.Scheme, a.Seconds, a.Trials, a.EdgesPerSecond, &one
		if a.Verified != nil {
			if o.Checked = "values"; !*a.Verified {
				o.Status = results.WrongAnswer
			}
		}
		outcomes = append(outcomes, o)
	}
	return outcomes
}

// own returns graphmeter's own figures, if the outcome has them.
func own(o outcome) *results.Algorithm {
	if o.Run == nil || len(o.Run.Runs) == 0 {
		return nil
	}
	return &o.Run.Runs[0]
}

func isTimed(o outcome) bool { return o.Status == results.Done && o.Seconds > 0 }

func wasTried(o outcome) bool { return o.Status != results.Unsupported }

func hasFailed(o outcome) bool { return wasTried(o) && o.Status != results.Done }

func where(outcomes []outcome, holds func(outcome) bool) (kept []outcome) {
	for _, o := range outcomes {
		if holds(o) {
			kept = append(kept, o)
		}
	}
	return kept
}

// groupBy keeps the order in which keys first appear.
func groupBy[K comparable](outcomes []outcome, key func(outcome) K) (groups [][]outcome) {
	places := map[K]int{}
	for _, o := range outcomes {
		if _, known := places[key(o)]; !known {
			places[key(o)], groups = len(groups), append(groups, nil)
		}
		groups[places[key(o)]] = append(groups[places[key(o)]], o)
	}
	return groups
}

func byDataset(o outcome) string  { return o.Dataset }
func byPlatform(o outcome) string { return o.Platform }

// best returns the fastest outcome, or failing that one that was at least tried.
func best(outcomes []outcome) outcome {
	standing := func(o outcome) int {
		return slices.Index([]bool{isTimed(o), wasTried(o), true}, true)
	}
	return slices.MinFunc(outcomes, func(a, b outcome) int { return cmp.Or(standing(a)-standing(b), cmp.Compare(a.Seconds, b.Seconds)) })
}

func isRun(o outcome) bool { return algorithmPlace(o.Algorithm) >= 0 }

func platformsOf(outcomes []outcome) (names []string) {
	for _, group := range groupBy(where(outcomes, isRun), byPlatform) {
		names = append(names, group[0].Platform)
	}
	slices.SortFunc(names, comparePlatforms)
	return names
}

func algorithmsOf(outcomes []outcome) []string {
	return slices.DeleteFunc(slices.Clone(tasks), func(name string) bool {
		return !slices.ContainsFunc(outcomes, func(o outcome) bool { return o.Algorithm == name })
	})
}
