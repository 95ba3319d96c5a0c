package job

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"graphmeter/internal/outfile"
)

// keepApart refuses an output that would replace an input or another output. Empty paths are none.
func (j Job) keepApart(inputs []string, outputs ...string) (err error) {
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

func (g Graph) inputs() []string {
	if strings.HasPrefix(g.Name, "gen:") {
		return nil
	}
	return []string{g.Name, g.File.VertexFile}
}

func (r Run) inputs() []string { return append(r.Graph.inputs(), r.Graph.Layout.PartitionFile) }

// outputs lists the values both as a file and in a folder, since either may come about.
func (r Run) outputs() []string {
	paths := []string{r.Output, r.Trace, r.CPUProfile}
	for _, k := range r.Kernels {
		if r.Output != "" {
			paths = append(paths, valuesIn(r.Output, k))
		}
	}
	return paths
}

// keepFilesApart lets the graph and the partition be changed in place, and nothing else.
func (j Job) keepFilesApart(u Update) error {
	if err := j.keepApart([]string{u.Stream}, append(u.outputs(), u.Path, u.PartitionPath)...); err != nil {
		return err
	}
	if err := j.keepApart(u.Graph.inputs(), append(u.outputs(), u.PartitionPath)...); err != nil {
		return err
	}
	return j.keepApart([]string{u.Graph.Layout.PartitionFile}, append(u.outputs(), u.Path)...)
}
