package formats_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/fragment"
)

// The same cases on every run; -rapid.seed gives others.
func init() { _ = flag.Set("rapid.seed", "1") }

// A loaded graph has its edges as "a>b" or "a-b", with ":weight" unless that is 1,
// and its vertices without edges as themselves, all in the order of their ids.
type loaded struct {
	format   string
	items    []string
	warnings []string
}

func (l loaded) String() string { return strings.Join(l.items, " ") }

func load(ranks int, path string, options formats.Options) (l loaded, err error) {
	type item struct {
		from, to uint32
		text     string
	}
	var items []item
	var lock sync.Mutex
	err = local.Run(ranks, func(c *comm.Comm) error {
		file, err := formats.Open(c, path, options)
		if err != nil {
			return err
		}
		f, err := fragment.Load(c, file, fragment.Options{Needs: fragment.Weights | fragment.InEdges})
		if err != nil {
			return err
		}
		defer f.Free()
		f.Extend(fragment.MirrorRows)
		ids := f.Directory().Lookup(f.Index)
		lock.Lock()
		defer lock.Unlock()
		l.format, l.warnings = file.Info().Format, file.Warnings(f.Vertices, f.Edges)
		for v := range f.Owned {
			if f.Out.Degree(v)+f.In.Degree(v) == 0 {
				items = append(items, item{f.Index[v], f.Index[v], ids.Text(int(v))})
			}
			for i, w := range f.Out.Row(v) {
				if _, isBack := slices.BinarySearch(f.In.Row(w), v); !isBack {
					return fmt.Errorf("the arc from %s to %s is not among the in-edges", ids.Text(int(v)), ids.Text(int(w)))
				}
				if f.Directed || f.Index[v] < f.Index[w] {
					items = append(items, item{f.Index[v], f.Index[w], edgeText(ids.Text(int(v)), ids.Text(int(w)), f.Directed, f.Out.Weight(f.Out.Offsets[v]+uint64(i)))})
				}
			}
		}
		return nil
	}, comm.WithThreads(2))
	slices.SortFunc(items, func(a, b item) int { return slices.Compare([]uint32{a.from, a.to}, []uint32{b.from, b.to}) })
	for _, i := range items {
		l.items = append(l.items, i.text)
	}
	return l, err
}

func edgeText(from, to string, directed bool, weight float64) string {
	text := from + map[bool]string{true: ">", false: "-"}[directed] + to
	if weight != 1 {
		text += fmt.Sprint(":", weight)
	}
	return text
}

func save(folder, name, content string) string {
	path := filepath.Join(folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		panic(err)
	}
	return path
}

// saveAll returns a new folder with those files.
func saveAll(t *testing.T, files map[string]string) string {
	folder := t.TempDir()
	for name, content := range files {
		save(folder, name, content)
	}
	return folder
}
