package usability

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/gen"
	"graphmeter/internal/bench/process"
	"graphmeter/internal/run"
	"graphmeter/internal/run/convert"
	"graphmeter/internal/run/verify"
	"graphmeter/kernels"
)

// A recipe says how to build and run a solution, in a folder of its own.
type recipe struct {
	// File is the solution's name.
	File       string
	Build, Run []string
	// Input is the extension of the format in which the graphs are given.
	Input string
	Env   []string
}

// Limits bound each run of a solution.
type Limits struct {
	Time   time.Duration
	Memory int64
}

// trialGraphs have hubs and cliques, several components and lone vertices, and long paths.
var trialGraphs = []gen.Generator{
	gen.RMAT{Scale: 6, EdgeFactor: 12, A: .57, B: .19, C: .19, Seed: 1},
	gen.RMAT{Scale: 7, EdgeFactor: 1, A: .4, B: .2, C: .2, Seed: 3},
	gen.Grid{Side: 7, Seed: 1},
}

// An executor runs solutions, and holds their answers against our kernels'.
type executor struct {
	*platform
	limits Limits
	folder string
	env    []string
}

// newExecutor also tries the reference solutions: if those fail, a pass rate would mean nothing.
func newExecutor(p *platform, chosen []task, limits Limits, warn func(string)) (e *executor, err error) {
	if p.Execute == nil {
		return nil, fmt.Errorf("%s does not say how to execute a solution", p.Name)
	}
	if err := process.CheckIsolation(); err != nil {
		return nil, fmt.Errorf("this system cannot isolate a model's code (%w); --execute needs Linux with user namespaces and seccomp", err)
	}
	e = &executor{platform: p, limits: limits, env: slices.Concat(toolEnvironment(), p.Execute.Env)}
	warn("--execute runs code that a model wrote, with your rights to your files")
	if e.folder, err = os.MkdirTemp("", "graphmeter-usability-"); err != nil {
		return nil, err
	}
	err = e.writeGraphs()
	for _, t := range chosen {
		if err != nil {
			break
		}
		var failure string
		if failure, err = e.try(t, p.solutions[t.Name]); failure != "" {
			err = fmt.Errorf("the reference solution of %s fails here: %s", t.Name, failure)
		}
	}
	if err != nil {
		e.close()
		return nil, err
	}
	return e, nil
}

func (e *executor) close() { _ = os.RemoveAll(e.folder) } // scratch

// toolEnvironment has what compilers need to find their files, and so no key.
func toolEnvironment() (env []string) {
	for _, name := range []string{"PATH", "HOME", "TMPDIR", "LD_LIBRARY_PATH", "XDG_CACHE_HOME", "GOROOT", "GOPATH", "GOCACHE", "GOMODCACHE"} {
		if value, isSet := os.LookupEnv(name); isSet {
			env = append(env, name+"="+value)
		}
	}
	return env
}

func graphName(i int, extension string) string {
	return fmt.Sprintf("graph-%d.%s", i, cmp.Or(extension, "wel"))
}

func (e *executor) writeGraphs() error {
	return local.Run(1, func(c *comm.Comm) (err error) {
		j := run.Job{Comm: c, Warn: func(string) {}}
		for i, generator := range trialGraphs {
			_, convertErr := convert.Write(j, convert.Order{Graph: run.Graph{Generator: generator}, Path: filepath.Join(e.folder, graphName(i, e.Execute.Input))})
			err = cmp.Or(err, convertErr)
		}
		return err
	})
}

// try returns why a solution is wrong, or nothing. An error is not the solution's fault.
func (e *executor) try(t task, code string) (failure string, _ error) {
	folder, err := os.MkdirTemp("", "graphmeter-solution-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // scratch
	if err := errors.Join(e.furnish(folder, t.Name), os.CopyFS(folder, os.DirFS(e.folder)), os.WriteFile(filepath.Join(folder, e.Execute.File), []byte(code), 0o666)); err != nil {
		return "", err
	}
	// A first build also compiles the platform.
	building := Limits{max(e.limits.Time, 10*time.Minute), max(e.limits.Memory, 8<<30)}
	if err := e.command(e.Execute.Build, folder, building, "{algorithm}", t.Name); err != nil {
		return "it does not build: " + err.Error(), nil
	}
	for i, generator := range trialGraphs {
		output := fmt.Sprint("output-", i)
		if err := e.command(e.Execute.Run, folder, e.limits, "{algorithm}", t.Name, "{graph}", graphName(i, e.Execute.Input), "{output}", output); err != nil {
			return "it does not run: " + err.Error(), nil
		}
		if failure, err := check(t, generator, filepath.Join(folder, output)); failure != "" || err != nil {
			return strings.ReplaceAll(failure, folder+string(filepath.Separator), ""), err
		}
	}
	return "", nil
}

// command has a shell set the limits, which Go cannot do for a child alone. The arguments reach
// it as arguments, and not as text.
func (e *executor) command(template []string, folder string, limits Limits, placeholders ...string) error {
	if len(template) == 0 {
		return nil
	}
	const mostFileBlocks = 1 << 20
	args := []string{"sh", "-c", fmt.Sprintf(`ulimit -d %d && ulimit -f %d && exec "$@"`, limits.Memory>>10, mostFileBlocks), "sh"}
	for _, arg := range template {
		args = append(args, strings.NewReplacer(placeholders...).Replace(arg))
	}
	return process.Run(process.Command{Args: args, Env: e.env, Dir: folder, Confined: true, Isolated: true}, limits.Time).Err()
}

// check works out the right answer only once the solution has ended, so that there is none to copy.
func check(t task, graph gen.Generator, output string) (failure string, err error) {
	if info, err := os.Lstat(output); err != nil || !info.Mode().IsRegular() {
		return "it wrote no answer", nil
	}
	selected, _ := kernels.Select(t.Name)
	expected := output + ".expected"
	if err := os.RemoveAll(expected); err != nil {
		return "", err
	}
	err = local.Run(1, func(c *comm.Comm) error {
		order := run.Order{Work: run.WithDefaults(run.Graph{Generator: graph}, selected), Repeat: 1, Output: expected}
		if _, err := (run.Job{Comm: c, Warn: func(string) {}}).Run(order); err != nil {
			return err
		}
		if _, err := verify.Files(c, selected[0], output, expected, verify.GraphalyticsTolerance); err != nil {
			failure = err.Error()
		}
		return nil
	})
	return failure, err
}
