package formats_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/klauspost/compress/zstd"
)

func archiveOf(t *testing.T, kind string, files map[string]string) string {
	tree := fstest.MapFS{}
	for name, content := range files {
		tree[name] = &fstest.MapFile{Data: []byte(content), Mode: 0o644}
	}
	var data bytes.Buffer
	var packer io.WriteCloser
	var members interface {
		AddFS(fs.FS) error
		io.Closer
	}
	switch kind {
	case "zip":
		members = zip.NewWriter(&data)
	case "tar":
		members = tar.NewWriter(&data)
	case "tar.gz":
		packer = gzip.NewWriter(&data)
	default:
		packer, _ = zstd.NewWriter(&data)
	}
	if packer != nil {
		members = tar.NewWriter(packer)
	}
	if members.AddFS(tree) != nil || members.Close() != nil || (packer != nil && packer.Close() != nil) {
		t.Fatal("cannot make the archive")
	}
	return data.String()
}

var archiveKinds = []string{"zip", "tar", "tar.gz", "tar.zst"}

func TestArchivesAsCollectionsShipThem(t *testing.T) {
	const matrix = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1\n"
	for name, c := range map[string]struct {
		files        map[string]string
		member, want string
	}{
		"SuiteSparse":        {map[string]string{"m/m.mtx": matrix, "m/m_coord.mtx": "x", "m/m_nodename.txt": "x"}, "", "1-2 3"},
		"KONECT":             {map[string]string{"k/out.k": "% asym unweighted\n1 2\n", "k/meta.k": "x", "k/README.k": "x", "k/ent.k.name": "x"}, "", "1>2"},
		"Network Repository": {map[string]string{"n.edges": "1 2\n", "readme.html": "<html>", "n.node_labels": "1", "__MACOSX/._n.edges": "x"}, "", "1-2"},
		"Graphalytics": {map[string]string{
			"g.e": "1 2\n", "g.v": "1\n2\n3\n", "g-BFS": "1 0\n", "g.properties": "graph.g.edge-file = g.e\ngraph.g.directed = true\n",
		}, "", "1>2 3"},
		"two tables":  {map[string]string{"edges.csv": "source,target\na,b\n", "nodes.csv": "id\na\nc\n"}, "", "a-b c"},
		"a document":  {map[string]string{"f.gml": "graph [ edge [ source 1 target 2 ] ]", "README.txt": "x"}, "", "1-2"},
		"two graphs":  {map[string]string{"a.txt": "1 2\n", "d/b.txt": "3 4\n"}, "", `!such as ["a.txt" "d/b.txt"]; name one`},
		"one by name": {map[string]string{"a.txt": "1 2\n", "d/b.txt": "3 4\n"}, "/d/b.txt", "3-4"},
		"wrong name":  {map[string]string{"a.txt": "1 2\n"}, "/b.txt", `!has no file "b.txt"`},
		"a bad line":  {map[string]string{"a.mtx": matrix + "x y\n"}, "", "!/a.mtx: line 4"},
		"spreadsheet": {map[string]string{"[Content_Types].xml": "x"}, "", "!save it as CSV"},
	} {
		for _, kind := range archiveKinds {
			folder := t.TempDir()
			path := save(folder, "download."+kind, archiveOf(t, kind, c.files))
			for _, ranks := range []int{1, 3} {
				got, err := load(ranks, path+c.member, options{})
				if cause, fails := strings.CutPrefix(c.want, "!"); fails != (err != nil) || (fails && !strings.Contains(err.Error(), cause)) || (!fails && got.String() != c.want) {
					t.Errorf("%s as %s: got %q, %v; want %q", name, kind, got, err, c.want)
				}
			}
			if entries, _ := os.ReadDir(folder); len(entries) != 1 {
				t.Errorf("%s: the folder now has %v", name, entries)
			}
		}
	}
}

func TestNoArchiveLoadsWhenCut(t *testing.T) {
	folder := t.TempDir()
	for _, kind := range archiveKinds {
		whole := archiveOf(t, kind, map[string]string{"g.e": strings.Repeat("1 2\n", 128), "g.v": "1\n2\n3\n"})
		for length := len(whole) - 1; length > 3; length -= 1 + len(whole)/400 {
			if got, err := load(1, save(folder, "g."+kind, whole[:length&^(len(whole)/3000*63)]), options{}); err == nil {
				t.Fatalf("%d of the %d bytes of a %s file gave %q", length, len(whole), kind, got)
			}
		}
	}
}
