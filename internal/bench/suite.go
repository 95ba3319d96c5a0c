// Package bench runs an experiment plan, on graphmeter and on other platforms, and
// keeps a record of each run. docs/benchmark.md describes the files.
package bench

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/files/config"
	"graphmeter/internal/partition"
	"graphmeter/kernels"
)

// A Suite is an experiment plan.
type Suite struct {
	// Repeat is the trials of each run.
	Repeat    int
	TimeLimit string `toml:"time_limit"`
	// Launcher is mpirun, srun, shaped or local, and LauncherArgs are added to its own.
	Launcher     string
	LauncherArgs []string `toml:"launcher_args"`
	// Cores is how many threads can run at once.
	Cores int
	// TextInput has graphmeter read the same text as the others, not its binary format.
	TextInput bool `toml:"text_input"`
	// VerifyEdges is the largest dataset whose reference answers are held against the
	// serial methods.
	VerifyEdges int64 `toml:"verify_edges"`
	Datasets    map[string]Dataset
	Experiments []Experiment `toml:"experiment"`

	folder string // that relative paths start from
}

// An Experiment runs every combination of its lists.
type Experiment struct {
	Name string
	// Kind is "run", "stress" (a platform's first failure ends its way through the
	// datasets) or "models" (validate).
	Kind                            string
	Platforms, Datasets, Algorithms []string
	Ranks, Threads                  []int
	Schemes, Partitions             []string
	// Launches is how often a program is started. By default that is once if it can
	// repeat by itself, else once for each trial.
	Launches int
	K        int
	// Method is graphmeter's for wcc.
	Method string
	// Scores are graphmeter's for recommend.
	Scores []string
}

// ReadSuite reads a TOML file.
func ReadSuite(path string) (*Suite, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("the suite %q is not %s or a file: %w", path, strings.Join(Builtins, ", "), err)
	}
	s := &Suite{folder: filepath.Dir(path)}
	return s, config.Decode(path, text, s)
}

// complete fills in the defaults, checks the plan, and returns its time limit.
func (s *Suite) complete() (time.Duration, error) {
	s.Repeat, s.Cores, s.VerifyEdges = cmp.Or(s.Repeat, 3), cmp.Or(s.Cores, runtime.NumCPU()), cmp.Or(s.VerifyEdges, 2_000_000)
	s.Launcher = cmp.Or(s.Launcher, defaultLauncher())
	limit, err := time.ParseDuration(cmp.Or(s.TimeLimit, "1h"))
	switch {
	case err != nil || limit <= 0:
		return 0, fmt.Errorf("the time limit is %q; it must be like 90s or 10m", s.TimeLimit)
	case s.Repeat < 1:
		return 0, errors.New("repeat must be at least 1")
	case !slices.Contains(Launchers, s.Launcher):
		return 0, fmt.Errorf("unknown launcher %q: choose from %s", s.Launcher, strings.Join(Launchers, ", "))
	case len(s.Experiments) == 0:
		return 0, errors.New("the suite has no [[experiment]]")
	}
	for i := range s.Experiments {
		e := &s.Experiments[i]
		e.Name = cmp.Or(e.Name, fmt.Sprint("experiment ", i+1))
		if err := e.complete(); err != nil {
			return 0, fmt.Errorf("%s: %w", e.Name, err)
		}
	}
	return limit, nil
}

func orList[T any](list []T, fallback ...T) []T {
	if len(list) == 0 {
		return fallback
	}
	return list
}

func (e *Experiment) complete() error {
	e.Kind, e.K = cmp.Or(e.Kind, "run"), cmp.Or(e.K, kernels.Defaults().K)
	e.Platforms, e.Ranks, e.Threads = orList(e.Platforms, Self), orList(e.Ranks, 1), orList(e.Threads, 1)
	e.Schemes, e.Partitions = orList(e.Schemes, string(comm.EdgeProportional)), orList(e.Partitions, partition.Default)
	var err error
	e.Algorithms, err = expand(orList(e.Algorithms, "all"))
	params := kernels.Defaults()
	params.Method = cmp.Or(e.Method, params.Method)
	e.Scores = orList(e.Scores, params.Score)
	for _, params.Score = range e.Scores {
		err = cmp.Or(err, params.Validate())
	}
	isUnknown := func(known []string) func(string) bool {
		return func(name string) bool { return !slices.Contains(known, name) }
	}
	switch {
	case err != nil:
		return err
	case isUnknown([]string{"run", "stress", "models"})(e.Kind):
		return fmt.Errorf("unknown kind %q: choose from run, stress, models", e.Kind)
	case len(e.Datasets) == 0:
		return errors.New("it names no datasets")
	case min(slices.Min(e.Ranks), slices.Min(e.Threads), e.K) < 1 || e.Launches < 0:
		return errors.New("ranks, threads, launches and k must be at least 1")
	case slices.ContainsFunc(e.Schemes, isUnknown(append(schemeNames(), "auto"))):
		return fmt.Errorf("its schemes %q must be among %s, auto", e.Schemes, strings.Join(schemeNames(), ", "))
	case slices.ContainsFunc(e.Partitions, isUnknown(partition.Names())):
		return fmt.Errorf("its partitions %q must be among %s", e.Partitions, strings.Join(partition.Names(), ", "))
	case e.Kind == "models" && slices.Min(e.Ranks) < 2:
		return errors.New("models need at least 2 ranks")
	case e.Kind == "models":
		e.Platforms, e.Algorithms, e.Schemes = []string{Self}, []string{models}, []string{""}
	}
	return nil
}

// These stand in the place of an algorithm: for a validation, and for applying a stream.
const (
	models = "models"
	update = "update"
)

// expand returns the algorithms that some names stand for, once each.
func expand(names []string) (algorithms []string, _ error) {
	if slices.Contains(names, update) {
		algorithms, names = []string{update}, slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == update })
	}
	if len(names) == 0 {
		return algorithms, nil
	}
	selected, err := kernels.Select(strings.Join(names, ","))
	for _, k := range selected {
		algorithms = append(algorithms, k.Name)
	}
	return algorithms, err
}

func (s *Suite) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	path, _ := filepath.Abs(filepath.Join(s.folder, name)) // fails only without a working folder
	return path
}

func schemeNames() (names []string) {
	for _, scheme := range comm.Schemes() {
		names = append(names, string(scheme))
	}
	return names
}
