package run

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/files/values"
	"graphmeter/internal/fragment"
	"graphmeter/internal/network/shard"
	"graphmeter/kernels"
)

// An output is the value files of a run, by kernel.
type output struct {
	files map[string]*outfile.File
	// madeFolders, the innermost first, are removed again if nothing lands in them.
	madeFolders []string
	written     []*outfile.File
}

func (j Job) createOutput(path string, selected []kernels.Kernel) (*output, error) {
	o := &output{files: map[string]*outfile.File{}}
	if path == "" {
		return o, nil
	}
	isFolder, err := j.prepareFolder(o, path, len(selected) > 1 || os.IsPathSeparator(path[len(path)-1]))
	if err != nil {
		return nil, err
	}
	for _, k := range selected {
		name := path
		if isFolder {
			name = valuesIn(path, k)
		}
		file, err := outfile.Create(j.Comm, name)
		if err != nil {
			o.discard()
			return nil, err
		}
		o.files[k.Name] = file
	}
	return o, nil
}

func valuesIn(folder string, k kernels.Kernel) string { return filepath.Join(folder, k.Name+".txt") }

// prepareFolder reports whether the path is a folder, after making one if needed.
func (j Job) prepareFolder(o *output, path string, needed bool) (isFolder bool, err error) {
	var absent []string
	if j.Rank() == 0 {
		info, statErr := os.Stat(path)
		switch isFolder = statErr == nil && info.IsDir(); {
		case isFolder || !needed:
		case statErr == nil || path == outfile.Stdout:
			err = fmt.Errorf("several algorithms write to a folder, and %s is not one", path)
		default:
			absent = absentFolders(path)
			err, isFolder = os.MkdirAll(path, 0o777), true
			if failure, ok := errors.AsType[*fs.PathError](err); ok {
				err = fmt.Errorf("cannot make the folder %s: %w", path, failure.Err)
			}
		}
	}
	list := comm.Broadcast(j.Comm, []byte(strings.Join(absent, "\x00")))
	o.madeFolders = strings.FieldsFunc(string(list), func(r rune) bool { return r == 0 })
	for _, folder := range o.madeFolders {
		outfile.DraftFolder(folder)
	}
	return comm.Any(j.Comm, isFolder), j.Agree(err)
}

func absentFolders(path string) (absent []string) {
	for path, _ = filepath.Abs(path); path != ""; path = filepath.Dir(path) {
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		absent = append(absent, path)
	}
	return absent
}

func (o *output) discard() {
	for _, file := range o.files {
		file.Discard()
	}
	for _, folder := range o.madeFolders {
		os.Remove(folder) // fails unless it is empty
	}
}

func (o *output) write(j Job, f *fragment.Fragment, k kernels.Kernel, result kernels.Result) error {
	file := o.files[k.Name]
	if file == nil {
		return nil
	}
	j.Begin("writing the values of " + k.Name)
	var err error
	switch k.Kind {
	case kernels.Count:
		err = file.Put(fmt.Appendln(nil, result.Count))
	case kernels.Clusters, kernels.Items:
		err = rankingOf(f, result).Write(f.Comm(), file, f.Team())
	case kernels.Forest:
		err = writeForest(f, file, result.Edges)
	default:
		err = values.Write(file, f.Team(), f.Directory().Own, withParents(f, columnOf(f, k, result), result.Parents))
	}
	if err != nil {
		return err
	}
	o.written = append(o.written, file)
	return file.Seal()
}

// commit comes after all kernels, so that a run that is cut short leaves the old files as they were.
func (o *output) commit() error {
	for _, file := range o.written {
		if err := file.Commit(); err != nil {
			return err
		}
	}
	return nil
}

// expect refuses before any kernel runs if the disk cannot hold their values.
func (o *output) expect(selected []kernels.Kernel, vertices int64) error {
	const leastReal, leastWhole = int64(len("Infinity\n")), 2
	total := int64(0)
	for _, k := range selected {
		if o.files[k.Name] == nil || k.Kind == kernels.Count || k.Kind == kernels.Items || k.Kind == kernels.Forest {
			continue
		}
		if total += vertices * (outfile.LeastPerNumber(vertices) + leastWhole); k.Kind == kernels.Real {
			total += vertices * (leastReal - leastWhole)
		}
		if err := o.files[k.Name].Expect(total); err != nil {
			return err
		}
	}
	return nil
}

// WritePlan writes a partition, and does nothing without a file.
func (j Job) WritePlan(f *fragment.Fragment, plan fragment.Plan, file *outfile.File) (err error) {
	switch directory := f.Directory(); {
	case file == nil:
		return nil
	case plan.IsCut():
		err = values.WriteEdges(file, f.Team(), directory.Lookup(f.Index), plan.Graph.EdgeList(), values.Integers(plan.Edges))
	default:
		err = values.Write(file, f.Team(), directory.Own, values.Integers(shard.Store(j.Comm, &directory.Bounds, f.Index[:f.Owned], plan.Vertices)))
	}
	if err != nil {
		return err
	}
	return file.Seal()
}
