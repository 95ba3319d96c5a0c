package run_test

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/files/formats"
	_ "graphmeter/internal/fragment/graphtest" // for its seed
	"graphmeter/internal/run"
	"graphmeter/internal/run/convert"
	"graphmeter/internal/run/update"
	"graphmeter/kernels"
	"graphmeter/spmd"
)

// Each case writes some twenty files, and waits for the disk each time.
func init() { _ = flag.Set("rapid.checks", "12") }

func onRanks(ranks int, work func(run.Job) error) error {
	return local.Run(ranks, func(c *comm.Comm) error { return work(run.Job{Comm: c, Warn: func(string) {}}) }, comm.WithThreads(1))
}

// answers returns the value file of each kernel.
func answers(ranks int, g run.Graph, selected []kernels.Kernel) (map[string]string, error) {
	folder, files := filepath.Join(filepath.Dir(g.Name), "values")+"/", map[string]string{}
	err := onRanks(ranks, func(j run.Job) error {
		_, err := j.Run(run.Order{Work: run.WithDefaults(g, selected), Repeat: 1, Output: folder})
		return err
	})
	for _, k := range selected {
		text, readErr := os.ReadFile(folder + k.Name + ".txt")
		files[k.Name], err = string(text), cmp.Or(err, readErr)
	}
	return files, err
}

// A drawing is a graph in which every vertex has an edge.
type drawing struct {
	edges    [][3]int
	directed formats.Choice
}

func draw(t *rapid.T, parallel bool) (d drawing) {
	n, heaviest := rapid.IntRange(2, 9).Draw(t, "n"), rapid.SampledFrom([]int{1, 5}).Draw(t, "heaviest")
	d.directed = rapid.SampledFrom([]formats.Choice{formats.No, formats.Yes}).Draw(t, "directed")
	for i := range n + rapid.IntRange(0, 20).Draw(t, "more") {
		from, to := i%n, (i+rapid.IntRange(1, n-1).Draw(t, "step"))%n
		if d.directed == formats.No && !parallel {
			from, to = min(from, to), max(from, to)
		}
		if parallel || !slices.ContainsFunc(d.edges, func(e [3]int) bool { return e[0] == from && e[1] == to }) {
			d.edges = append(d.edges, [3]int{from, to, rapid.IntRange(1, heaviest).Draw(t, "weight")})
		}
	}
	return d
}

func (d drawing) save(t *rapid.T, folder string, firstID int) run.Graph {
	text := "source,target,weight\n"
	for _, e := range d.edges {
		text += fmt.Sprintf("%d,%d,%d\n", firstID+e[0], firstID+e[1], e[2])
	}
	g := run.Graph{Name: filepath.Join(folder, "original.csv"), File: formats.Options{Directed: d.directed}}
	if err := cmp.Or(os.RemoveAll(folder), os.Mkdir(folder, 0o777), os.WriteFile(g.Name, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
	return g
}

// sociable returns the kernels that may run beside others.
func sociable() []kernels.Kernel {
	return slices.DeleteFunc(kernels.Table(), func(k kernels.Kernel) bool { return k.Needs&spmd.Bipartite != 0 })
}

// alike allows floats their last digits, which depend on the order of additions.
func alike(a, b string) bool {
	return slices.EqualFunc(strings.Fields(a), strings.Fields(b), func(a, b string) bool {
		var x, y float64
		_, err := fmt.Sscan(a+" "+b, &x, &y)
		return a == b || (err == nil && max(x-y, y-x) <= 1e-9*max(x, -x))
	})
}

func TestEveryFormatGivesTheSameAnswers(t *testing.T) {
	for _, format := range formats.Writable() {
		folder := t.TempDir()
		t.Run(format, rapid.MakeCheck(func(t *rapid.T) {
			d, ranks := draw(t, false), rapid.IntRange(1, 3).Draw(t, "ranks")
			var original run.Graph
			written := run.Graph{Name: filepath.Join(folder, "g.e"), File: formats.Options{Directed: d.directed, Format: format}}
			for firstID := range 2 { // a format that numbers the vertices anew writes their ids beside it
				original = d.save(t, folder, firstID)
				losesWeights := false
				if err := onRanks(1, func(j run.Job) error {
					j.Warn = func(warning string) { losesWeights = losesWeights || strings.Contains(warning, "weights") }
					_, err := convert.Write(j, convert.Order{Graph: original, Path: written.Name, Format: format})
					return err
				}); losesWeights || (err != nil && strings.Contains(err.Error(), "hold")) {
					t.Skip(err) // and rapid draws another
				} else if err != nil {
					t.Fatal(err)
				}
				if _, err := os.Stat(written.Name + ".ids"); err != nil {
					break
				}
			}
			original.Merge = rapid.SampledFrom([]string{"", "sum", "min"}).Draw(t, "merge")
			written.Merge = original.Merge
			selected := sociable()
			if d.directed == formats.Yes && rapid.IntRange(0, 3).Draw(t, "two sides") == 0 {
				selected = slices.DeleteFunc(kernels.Table(), func(k kernels.Kernel) bool { return k.Needs&spmd.Bipartite == 0 })[:1]
			}
			want, wantErr := answers(1, original, selected)
			got, err := answers(ranks, written, selected)
			if err != nil && strings.Contains(err.Error(), "which end of an edge is the user") {
				t.Skip(err)
			} else if err = cmp.Or(wantErr, err); err != nil {
				t.Fatal(err)
			}
			for name := range want {
				if !alike(got[name], want[name]) {
					t.Fatalf("%s gives\n%s\nbut from the table\n%s", name, got[name], want[name])
				}
			}
		}))
	}
}

func TestAKernelAnswersAsItWouldAlone(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		g := draw(t, true).save(t, folder, 1)
		g.Merge = rapid.SampledFrom([]string{"", "", "sum", "min"}).Draw(t, "merge")
		selected := rapid.Permutation(sociable()).Draw(t, "kernels")[:rapid.IntRange(2, len(sociable())).Draw(t, "count")]
		together, err := answers(rapid.IntRange(1, 3).Draw(t, "ranks"), g, selected)
		for i, k := range selected {
			if alone, aloneErr := answers(1, g, selected[i:i+1]); err != nil || aloneErr != nil || !alike(together[k.Name], alone[k.Name]) {
				t.Fatalf("%s gives\n%s(%v), but alone\n%s(%v)", k.Name, together[k.Name], err, alone[k.Name], aloneErr)
			}
		}
	})
}

func TestUpdateSavesTheSameWhateverRuns(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		order := update.Order{Stream: filepath.Join(folder, "stream"), Batch: 10, Path: filepath.Join(folder, "g.txt"), PartitionPath: filepath.Join(folder, "parts")}
		order.Order = run.Order{Work: run.WithDefaults(draw(t, true).save(t, folder, 1), nil), Repeat: 1}
		order.Graph.Layout.Partition = "ldg"
		ranks := rapid.IntRange(1, 3).Draw(t, "ranks")
		saved := func() string {
			err := cmp.Or(os.WriteFile(order.Stream, []byte("- 2 1\n+ 1 3 2\n+ 3 1 4\n+ 1 20\n"), 0o666), onRanks(ranks, func(j run.Job) error {
				_, err := update.Apply(j, order)
				return err
			}))
			graph, graphErr := os.ReadFile(order.Path)
			parts, partsErr := os.ReadFile(order.PartitionPath)
			if err := cmp.Or(err, graphErr, partsErr); err != nil {
				t.Fatal(err)
			}
			return string(graph) + string(parts)
		}
		want := saved()
		order.Kernels = rapid.Permutation(sociable()).Draw(t, "kernels")[:rapid.IntRange(1, len(sociable())).Draw(t, "count")]
		order.Output = filepath.Join(folder, "updated") + "/"
		if got := saved(); got != want {
			t.Fatalf("saved\n%s\nbut without kernels\n%s", got, want)
		}
		afterwards, err := answers(1, run.Graph{Name: order.Path}, order.Kernels)
		for name, want := range afterwards {
			if got, _ := os.ReadFile(order.Output + name + ".txt"); err != nil || !alike(string(got), want) {
				t.Fatalf("%s gives\n%s\nbut on the saved graph\n%s(%v)", name, got, want, err)
			}
		}
	})
}
