package run

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"graphmeter/internal/files/input"
	"graphmeter/internal/files/outfile"
)

// KeepApart refuses an output that would replace an input or another output. Empty paths are none.
func (j Job) KeepApart(inputs []string, outputs ...string) (err error) {
	for i, path := range outputs {
		if j.Rank() != 0 || path == "" || path == outfile.Stdout {
			continue
		}
		isSame := func(other string) bool { return other != "" && isSameFile(path, other) }
		if slices.ContainsFunc(inputs, isSame) {
			err = fmt.Errorf("%s is read, and so cannot be written too", path)
		} else if slices.ContainsFunc(outputs[:i], isSame) {
			err = fmt.Errorf("two outputs would go to %s; each needs a file of its own", path)
		}
	}
	return j.Agree(err)
}

// isSameFile also knows files that are yet to be made. A device can take any number of outputs.
func isSameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	if second, err := os.Stat(b); err == nil && firstErr == nil {
		return first.Mode().IsRegular() && os.SameFile(first, second)
	}
	a, _ = filepath.Abs(a) // without a working folder the files will fail anyway
	b, _ = filepath.Abs(b)
	return a == b
}

// Inputs lists the files that the graph is read from.
func (g Graph) Inputs() []string {
	if strings.HasPrefix(g.Name, "gen:") {
		return nil
	}
	return []string{input.FileOf(g.Name), g.File.VertexFile}
}

// Outputs lists the values both as a file and in a folder, since either may come about.
func (r Order) Outputs() []string {
	paths := []string{r.Output, r.Table, r.Trace, r.CPUProfile}
	for _, k := range r.Kernels {
		if r.Output != "" {
			paths = append(paths, valuesIn(r.Output, k))
		}
	}
	return paths
}

// An OptionalFile is one that the user may not have asked for. Without a File, its methods do nothing.
type OptionalFile struct {
	j    Job
	File *outfile.File
}

// CreateOptional takes an empty path for none, and refuses that of an input.
func (j Job) CreateOptional(path string, inputs ...string) (o OptionalFile, err error) {
	if o.j, err = j, j.KeepApart(inputs, path); err == nil && path != "" {
		o.File, err = outfile.Create(j.Comm, path)
	}
	return o, err
}

// Discard removes the draft.
func (o OptionalFile) Discard() {
	if o.File != nil {
		o.File.Discard()
	}
}

// Commit puts the file in its place.
func (o OptionalFile) Commit() error {
	if o.File == nil {
		return nil
	}
	return o.File.Commit()
}

// Write has rank 0 fill the file, and commits it.
func (o OptionalFile) Write(render func() ([]byte, error)) (err error) {
	if o.File == nil {
		return nil
	}
	var data []byte
	if o.j.Rank() == 0 {
		data, err = render()
	}
	if err = o.j.Agree(err); err != nil {
		return err
	}
	if err := o.File.Put(data); err != nil {
		return err
	}
	return o.File.Commit()
}
