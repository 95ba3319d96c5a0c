package bench

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"graphmeter/gen"
	"graphmeter/internal/bench/process"
	"graphmeter/internal/bench/resume"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/machine/traits"
	"graphmeter/results"
)

// A Dataset is a generator's arguments, or a file with the flags to read it.
type Dataset struct {
	Gen   []string
	Path  string
	Flags []string
}

// A dataset is one that has its own folder. Its vertices are renumbered from 0, since
// several platforms know no other ids.
type dataset struct {
	name, folder string
	make         []string // the arguments that write it, before the file's name
	info         *results.Info
	// failures spares a second try of a step that has failed.
	failures map[string]error
}

func (r *runner) dataset(name string) (*dataset, error) {
	if d := r.datasets[name]; d != nil {
		return d, nil
	}
	definition, defined := r.Datasets[name]
	if _, err := gen.Preset(name, 0); !defined && err == nil {
		definition.Gen = []string{name}
	} else if !defined {
		definition.Path = name
	}
	d := &dataset{name: name, make: slices.Concat([]string{"gen"}, definition.Gen, []string{"-o"}), failures: map[string]error{}}
	identity := []any{definition}
	switch file, err := os.Stat(r.path(definition.Path)); {
	case (definition.Path == "") == (len(definition.Gen) == 0):
		return nil, fmt.Errorf("the dataset %q needs either gen or path", name)
	case definition.Path != "" && err != nil:
		return nil, fmt.Errorf("the dataset %q is not a preset or a file: %w", name, err)
	case definition.Path != "":
		d.make = slices.Concat([]string{"convert", r.path(definition.Path), "--renumber"}, definition.Flags)
		identity = append(identity, file.Size(), file.ModTime().UTC())
	}
	d.folder = filepath.Join(r.folder, "datasets", resume.Name(filepath.Base(name), identity))
	r.datasets[name] = d
	return d, nil
}

func (d *dataset) binary() string { return filepath.Join(d.folder, "graph.gmg") }

// once runs graphmeter to make a file, unless it is there. What graphmeter writes
// appears whole or not at all.
func (r *runner) once(d *dataset, path string, args ...string) error {
	if _, err := os.Stat(path); err == nil || d.failures[path] != nil {
		return d.failures[path]
	}
	c := process.Command{Args: append([]string{r.self}, args...)}
	if r.dry {
		if !slices.ContainsFunc(r.commands, func(listed []string) bool { return slices.Equal(listed, c.Args) }) {
			r.commands = append(r.commands, c.Args)
		}
		return nil
	}
	if err := os.MkdirAll(d.folder, 0o777); err != nil {
		return err
	}
	// The limit is for the runs; preparing them may take longer.
	if err := process.Run(c, max(r.limit, preparationLimit)).Err(); err != nil {
		d.failures[path] = fmt.Errorf("preparing the dataset: %w", err)
	}
	return d.failures[path]
}

const preparationLimit = 6 * time.Hour

// prepare makes the dataset in the binary format, and describes it.
func (r *runner) prepare(d *dataset) error {
	if err := r.once(d, d.binary(), append(d.make, d.binary())...); err != nil || d.info != nil {
		return err
	}
	path := filepath.Join(d.folder, "info.json")
	text, err := os.ReadFile(path)
	if err != nil && r.dry {
		d.info = &results.Info{LargestComponentID: "SOURCE"}
		return nil
	} else if err != nil {
		e := process.Run(process.Command{Args: []string{r.self, "info", d.binary(), "--json"}}, preparationLimit)
		if text, err = e.Stdout, e.Err(); err == nil {
			err = outfile.Write(path, text)
		}
	}
	if err != nil {
		return err
	}
	return json.Unmarshal(text, &d.info)
}

// input returns the dataset in the format of an extension.
func (r *runner) input(d *dataset, extension string, weighted bool) (string, error) {
	if extension == "gmg" {
		return d.binary(), nil
	}
	path := filepath.Join(d.folder, "weighted."+extension)
	if weighted {
		return path, r.once(d, path, "convert", d.binary(), path)
	}
	path = filepath.Join(d.folder, "plain."+extension)
	return path, r.once(d, path, "convert", d.binary(), path, "--unweighted")
}

// purchases returns the arguments that read a dataset as users and items, which a converted one no longer tells apart.
func (r *runner) purchases(d *dataset) ([]string, error) {
	if d.make[0] != "gen" {
		return slices.Concat(d.make[1:2], d.make[3:]), nil
	}
	path := filepath.Join(d.folder, "purchases.txt")
	return []string{path}, r.once(d, path, append(slices.Clip(d.make), path)...)
}

// updates returns the file of a generated dataset's stream.
func (r *runner) updates(d *dataset) (string, error) {
	path := filepath.Join(d.folder, "updates.txt")
	return path, r.once(d, path, slices.Concat(d.make[:len(d.make)-1], []string{"--updates", path})...)
}

// edgesAfterUpdates returns a file with the number of edges that the stream leaves, on one rank.
func (r *runner) edgesAfterUpdates(d *dataset) (string, error) {
	path := filepath.Join(d.folder, "update.values")
	stream, err := r.updates(d)
	if _, missing := os.Stat(path); err != nil || missing == nil {
		return path, err
	}
	var record results.Update
	e := process.Run(process.Command{Args: []string{r.self, "update", d.binary(), stream, "--json"}}, preparationLimit)
	if err := cmp.Or(e.Err(), json.Unmarshal(e.Stdout, &record)); err != nil {
		return path, err
	}
	return path, outfile.Write(path, fmt.Appendln(nil, record.Graph.Edges))
}

// reference returns the file of the right answer: that of one rank, which for a small
// dataset is held against the serial method.
func (r *runner) reference(s step) (string, error) {
	d, algorithm, k := s.dataset, s.Algorithm, s.experiment.K
	if algorithm == update {
		return r.edgesAfterUpdates(d)
	}
	path := filepath.Join(d.folder, algorithm+".values")
	if traits.Of(kernelOf(algorithm)).Reads("clique-size") {
		path = filepath.Join(d.folder, fmt.Sprint(algorithm, "-", k, ".values"))
	}
	args := []string{"run", algorithm, d.binary(), "--source", d.info.LargestComponentID, "-k", strconv.Itoa(k), "-o", path}
	if s.score != "" {
		purchases, err := r.purchases(d)
		if err != nil {
			return "", err
		}
		path = filepath.Join(d.folder, algorithm+"-"+s.score+".values")
		args = slices.Concat([]string{"run", algorithm}, purchases, []string{"--score", s.score, "-o", path})
	}
	if d.info.Graph.Edges <= r.VerifyEdges {
		args = append(args, "--verify")
	}
	return path, r.once(d, path, args...)
}
