package bench

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"graphmeter/internal/bench/process"
	"graphmeter/internal/machine/traits"
	"graphmeter/kernels"
	"graphmeter/spmd"
)

func envPrefix(env []string) []string {
	if len(env) == 0 {
		return nil
	}
	return append([]string{"env"}, env...)
}

// commandFor also reports whether the program makes all trials in one launch.
func (r *runner) commandFor(s step, output string) (c process.Command, repeats bool, err error) {
	if s.platform == nil {
		c.Args, err = r.ownCommand(s, output)
		return c, s.Algorithm != update, err
	}
	p, info := s.platform, s.dataset.info
	own, direction := p.Algorithms[s.Algorithm], p.Undirected
	if info.Graph.Directed {
		direction = p.Directed
	}
	input, err := r.input(s.dataset, own.Input, own.Weighted)
	stream, streamErr := r.streamFor(s)
	driver, driverErr := "", error(nil)
	if slices.Contains(p.Args, "{driver}") {
		driver, driverErr = r.driver()
	}
	fill := strings.NewReplacer(
		"{input}", input, "{stem}", strings.TrimSuffix(input, filepath.Ext(input)), "{output}", output, "{updates}", stream, "{driver}", driver,
		"{vertices}", fmt.Sprint(info.Graph.Vertices), "{edges}", fmt.Sprint(info.Graph.Edges), "{source}", info.LargestComponentID,
		"{threads}", strconv.Itoa(s.Threads), "{ranks}", strconv.Itoa(s.Ranks), "{repeat}", strconv.Itoa(r.Repeat),
		"{k}", strconv.Itoa(s.experiment.K), "{iterations}", strconv.Itoa(kernels.Defaults().Iterations),
	)
	args := slices.Concat(p.Args, direction, own.Args)
	if at := slices.Index(args, "{variant}"); at >= 0 {
		args = slices.Replace(args, at, at+1, s.Variant...)
	} else {
		args = append(args, s.Variant...)
	}
	c.Args = append(r.launch(s.Case), p.executable(own))
	for _, arg := range args {
		c.Args, repeats = append(c.Args, fill.Replace(arg)), repeats || strings.Contains(arg, "{repeat}")
	}
	if p.InOutput {
		c.Dir = output
	}
	for _, name := range slices.Sorted(maps.Keys(p.Env)) {
		c.Env = append(c.Env, name+"="+fill.Replace(p.Env[name]))
	}
	return c, repeats, cmp.Or(err, streamErr, driverErr)
}

func (r *runner) streamFor(s step) (string, error) {
	if s.Algorithm != update {
		return "", nil
	}
	return r.updates(s.dataset)
}

// ownInput returns a file, and any flags that it needs.
func (r *runner) ownInput(s step) ([]string, error) {
	if s.score != "" {
		return r.purchases(s.dataset)
	}
	extension, weighted := "gmg", kernelOf(s.Algorithm).Needs&spmd.Weights != 0
	if r.TextInput {
		extension = map[bool]string{true: "wel", false: "el"}[weighted]
	}
	input, err := r.input(s.dataset, extension, weighted)
	return []string{input}, err
}

func (r *runner) ownCommand(s step, output string) ([]string, error) {
	graph, err := r.ownInput(s)
	input := graph[0]
	args := slices.Concat(r.launch(s.Case), []string{r.self, "run", s.Algorithm}, graph, []string{"--scheme", s.Scheme, "-o", output})
	if own := traits.Of(kernelOf(s.Algorithm)); own.Reads("source") {
		args = append(args, "--source", s.dataset.info.LargestComponentID)
	} else if own.Reads("clique-size") {
		args = append(args, "-k", strconv.Itoa(s.experiment.K))
	}
	stream, streamErr := r.streamFor(s)
	switch {
	case s.Algorithm == models:
		const enough = "3" // iterations: they are all alike
		args = append(r.launch(s.Case), r.self, "validate", input, "--iterations", enough)
	case s.Algorithm == update:
		args = append(r.launch(s.Case), r.self, "update", input, stream)
	case s.score != "":
		args = append(args, "--score", s.score)
	case s.choosesMethod():
		args = append(args, "--method", s.experiment.Method)
	}
	args = append(args, "--partition", s.Partition, "--threads", strconv.Itoa(s.Threads), "--repeat", strconv.Itoa(r.Repeat), "--json")
	if s.dataset.info.Graph.Directed {
		args = append(args, "--directed")
	}
	if r.Launcher == "local" {
		args = append(args, "--ranks", strconv.Itoa(s.Ranks))
	}
	return args, cmp.Or(err, streamErr)
}
