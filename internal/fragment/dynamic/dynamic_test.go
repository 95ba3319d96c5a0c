package dynamic_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/dynamic"
	"graphmeter/internal/fragment/graphtest"
	"graphmeter/results"
)

// A plainGraph is a map of edges, between ids as text.
type plainGraph struct {
	directed bool
	vertices map[string]bool
	edges    map[[2]string]float64
}

func (g plainGraph) key(u, v string) [2]string {
	if g.directed {
		return [2]string{u, v}
	}
	return [2]string{min(u, v), max(u, v)}
}

func (g plainGraph) apply(counts *results.Changes, deletes bool, u, v string, weight float64) {
	_, exists := g.edges[g.key(u, v)]
	if counts.Updates++; deletes {
		delete(g.edges, g.key(u, v))
		*map[bool]*int64{true: &counts.Deleted, false: &counts.Absent}[exists]++
		return
	}
	before := len(g.vertices)
	g.vertices[u], g.vertices[v] = true, true
	if counts.NewVertices += int64(len(g.vertices) - before); u == v {
		counts.SelfLoops++
		return
	}
	g.edges[g.key(u, v)] = weight
	*map[bool]*int64{true: &counts.Reweighted, false: &counts.Inserted}[exists]++
}

// scenario writes a graph and a stream, and returns what must come of them. Ids are few, so that
// updates often meet the same edge, also within a batch.
func scenario(random *rand.Rand, folder string, ids, updates int, directed bool, spelling string) (plainGraph, results.Changes, error) {
	id := func(beyond int) string { return fmt.Sprintf(spelling, 3*random.IntN(ids)-random.IntN(beyond)) }
	g, counts := plainGraph{directed, map[string]bool{}, map[[2]string]float64{}}, results.Changes{}
	var graph, stream bytes.Buffer
	for range 1 + random.IntN(4*ids) {
		u, v, weight := id(1), id(1), float64(random.IntN(9))
		if _, listed := g.edges[g.key(u, v)]; !listed {
			fmt.Fprintln(&graph, u, v, weight)
			g.apply(new(results.Changes), false, u, v, weight)
		}
	}
	for u, v := id(2), id(2); int(counts.Updates) < updates; {
		if random.IntN(3) > 0 {
			u, v = id(1+random.IntN(2)), id(1+random.IntN(2))
		} else if random.IntN(2) == 0 {
			u, v = v, u
		}
		kind, weight := random.IntN(6), float64(random.IntN(50))/10
		switch kind {
		case 0:
			fmt.Fprintf(&stream, "# a comment\n\n-\t%s  %s\r\n", u, v)
		case 1, 2:
			fmt.Fprintln(&stream, "-", u, v)
		case 3:
			weight = 1
			fmt.Fprintln(&stream, "+", u, v)
		default:
			fmt.Fprintln(&stream, "+", u, v, weight)
		}
		g.apply(&counts, kind < 3, u, v, weight)
	}
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	_, err := compressor.Write(stream.Bytes())
	return g, counts, errors.Join(err, compressor.Close(), os.WriteFile(filepath.Join(folder, "graph"), graph.Bytes(), 0o666),
		os.WriteFile(filepath.Join(folder, "plain"), stream.Bytes(), 0o666), os.WriteFile(filepath.Join(folder, "packed"), packed.Bytes(), 0o666))
}

func update(l graphtest.Launch, folder, stream string, options formats.Options, batch int) (got plainGraph, counts results.Changes, err error) {
	got = plainGraph{options.Directed == formats.Yes, map[string]bool{}, map[[2]string]float64{}}
	var lock sync.Mutex
	err = local.Run(l.Ranks, func(c *comm.Comm) error {
		file, err := formats.Open(c, filepath.Join(folder, "graph"), options)
		if err != nil {
			return err
		}
		old, err := fragment.LoadRanges(c, file, l.Options(fragment.Weights))
		if err != nil {
			return err
		}
		changing := dynamic.New(old, file.Info())
		defer changing.Free()
		updates, err := formats.ReadStream(c, filepath.Join(folder, stream), "", old.Directory().Named())
		if err != nil {
			return err
		}
		own, applyErr := changing.Apply(updates, batch)
		f, err := fragment.Load(c, changing, l.Options(fragment.Weights))
		if err = errors.Join(applyErr, err); err != nil || f.Merged != 0 {
			return fmt.Errorf("an edge came twice, or: %w", err)
		}
		defer f.Free()
		names := f.Directory().Lookup(f.Index)
		lock.Lock()
		defer lock.Unlock()
		for v := range f.Owned {
			got.vertices[names.Text(int(v))] = true
			for i, w := range f.Out.Row(v) {
				got.edges[got.key(names.Text(int(v)), names.Text(int(w)))] = f.Out.Weight(f.Out.Offsets[v] + uint64(i))
			}
		}
		counts = own
		return nil
	}, comm.WithThreads(l.Threads))
	return got, counts, err
}

func agree(seed uint64, l graphtest.Launch, folder, stream, spelling string, ids, updates, batch int) error {
	options := formats.Options{Format: "edges", Header: formats.No, Directed: []formats.Choice{formats.Yes, formats.No}[seed%2], StringIDs: formats.No}
	if spelling[0] != '%' {
		options.StringIDs = formats.Yes
	}
	want, wantCounts, err := scenario(rand.New(rand.NewPCG(seed, 0)), folder, ids, updates, options.Directed == formats.Yes, spelling)
	if err != nil {
		return err
	}
	wantCounts.Batches = int64((updates + batch - 1) / batch)
	got, counts, err := update(l, folder, stream, options, batch)
	if err == nil && (counts != wantCounts || !reflect.DeepEqual(got, want)) {
		err = fmt.Errorf("%d vertices and %d edges after %+v, want %d and %d after %+v",
			len(got.vertices), len(got.edges), counts, len(want.vertices), len(want.edges), wantCounts)
	}
	return err
}

func TestStreamsAgreeWithAPlainMap(t *testing.T) {
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		if err := agree(rapid.Uint64().Draw(t, "seed"), graphtest.DrawLaunch(t), folder, rapid.SampledFrom([]string{"plain", "packed"}).Draw(t, "stream"),
			rapid.SampledFrom([]string{"%d", "%d", "n%d"}).Draw(t, "spelling"), rapid.IntRange(1, 40).Draw(t, "ids"),
			rapid.IntRange(0, 200).Draw(t, "updates"), rapid.SampledFrom([]int{1, 7, 1000}).Draw(t, "batch")); err != nil {
			t.Fatal(err)
		}
	})
}

// Only a long stream has many blocks, which ranks and threads read out of turn.
func TestLongStreamsKeepTheirOrder(t *testing.T) {
	for i, stream := range []string{"plain", "packed"} {
		if err := agree(uint64(i), graphtest.Launch{Ranks: 3, Threads: 2}, t.TempDir(), stream, "%d", 100, 100_000, 70_000); err != nil {
			t.Errorf("%s: %v", stream, err)
		}
	}
}
