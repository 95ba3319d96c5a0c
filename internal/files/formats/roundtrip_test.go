package formats_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/files/values"
	"graphmeter/internal/run"
	"graphmeter/internal/run/convert"
)

// What each format can hold.
type abilities struct {
	extension                      string
	weights, direction, saysIt, id bool
	wholeWeights                   bool
}

var abilitiesOf = map[string]abilities{
	"binary":       {".gmg", true, true, true, true, false},
	"parquet":      {".parquet", true, true, true, true, false},
	"graphml":      {".graphml", true, true, true, true, false},
	"edges":        {".txt", true, true, true, true, false},
	"csv":          {".csv", true, true, false, true, false},
	"tsv":          {".tsv", true, true, false, true, false},
	"graphalytics": {".properties", true, true, true, true, false},
	"adjacency":    {".adjlist", false, true, false, true, false},
	"pregel":       {".pregel", false, true, false, true, false},
	"mtx":          {".mtx", true, true, true, false, false},
	"konect":       {".konect", true, true, true, false, false},
	"ligra":        {".adj", true, true, false, false, false},
	"dimacs":       {".dimacs", true, true, true, false, true},
	"metis":        {".graph", true, false, true, false, true},
}

func rewrite(ranks int, from, to string, options options) error {
	return local.Run(ranks, func(c *comm.Comm) error {
		_, err := convert.Write(run.Job{Comm: c, Warn: func(string) {}}, convert.Order{Graph: run.Graph{Name: from, File: options}, Path: to})
		return err
	}, comm.WithThreads(2))
}

func choice(yes bool) formats.Choice {
	return map[bool]formats.Choice{true: formats.Yes, false: formats.No}[yes]
}

// drawTable returns a graph that a format can hold, as CSV.
func drawTable(t *rapid.T, can abilities) (text string, source options) {
	named := rapid.Bool().Draw(t, "named")
	id := rapid.OneOf(rapid.Map(rapid.Int64Range(0, 20), func(id int64) string { return fmt.Sprint(id) }),
		rapid.Map(rapid.Int64(), func(id int64) string { return fmt.Sprint(id) }))
	if named {
		id = rapid.Map(rapid.StringMatching(`[abé#%", ;/{}|:0]{0,3}[xy東]`), func(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` })
	}
	weight := rapid.SampledFrom([]float64{1})
	if can.weights && rapid.Bool().Draw(t, "weighted") {
		if weight = rapid.SampledFrom([]float64{1, 2, 1 << 30}); !can.wholeWeights {
			weight = rapid.OneOf(weight, rapid.SampledFrom([]float64{0, -1.5, 1.234, math.Inf(1)}), rapid.Float64())
		}
	}
	vertex := rapid.SampledFrom(rapid.SliceOfN(id, 1, 12).Draw(t, "ids"))
	for range rapid.IntRange(1, 40).Draw(t, "edges") {
		text += fmt.Sprintf("%s,%s,%v\n", vertex.Draw(t, "from"), vertex.Draw(t, "to"), weight.Draw(t, "weight"))
	}
	return "source,target,weight\n" + text, options{
		Directed: choice(can.direction && rapid.Bool().Draw(t, "directed")), StringIDs: choice(named), Header: formats.Yes,
	}
}

func TestEveryFormatRoundTrips(t *testing.T) {
	for _, format := range formats.Writable() {
		folder, can := t.TempDir(), abilitiesOf[format]
		t.Run(format, rapid.MakeCheck(func(t *rapid.T) {
			_ = os.RemoveAll(folder)
			text, source := drawTable(t, can)
			original := save(folder, "original.csv", text)
			compression := rapid.SampledFrom([]string{"", "", "", "", ".gz", ".zst"}).Draw(t, "compression")
			path, ranks := filepath.Join(folder, "g"+can.extension+compression), rapid.IntRange(1, 5)
			if err := rewrite(ranks.Draw(t, "writers"), original, path, source); err != nil {
				t.Fatal(err)
			}
			back := options{}.WithBlockSize(rapid.IntRange(0, 30).Draw(t, "block size"))
			if !can.saysIt {
				back.Directed = source.Directed
			}
			if format == "adjacency" || format == "pregel" {
				back.Format = format
			}
			want, err := load(1, original, source)
			if err != nil {
				t.Fatal(err)
			}
			got, err := load(ranks.Draw(t, "readers"), path, back)
			if err != nil {
				t.Fatal(err)
			}
			if !can.id {
				got = restoreIDs(t, got, filepath.Join(folder, "g"+can.extension+".ids"+compression))
			}
			if !slices.Equal(got.items, want.items) {
				t.Fatalf("read %q as %s, want %q", got, got.format, want)
			}
		}))
	}
}

// restoreIDs applies a mapping file, if there is one.
func restoreIDs(t *rapid.T, l loaded, mapping string) loaded {
	if _, err := os.Stat(mapping); err != nil {
		return l
	}
	var rows []values.Row
	if err := local.Run(1, func(c *comm.Comm) (err error) {
		rows, err = values.Read(c, mapping, true)
		return err
	}); err != nil {
		t.Fatal(err)
	}
	ids := map[string]string{}
	for _, row := range rows {
		ids[row.ID] = row.Value
	}
	for i, item := range l.items {
		ends, _, _ := strings.Cut(item, ":")
		l.items[i] = regexp.MustCompile(`\d+`).ReplaceAllStringFunc(ends, func(number string) string { return ids[number] }) + item[len(ends):]
	}
	return l
}

func TestFilesAreTheSameFromAnyNumberOfRanks(t *testing.T) {
	folder := t.TempDir()
	for format, can := range abilitiesOf {
		var files [2][]byte
		for i, ranks := range []int{1, 5} {
			path := filepath.Join(folder, "g"+strings.Replace(can.extension, ".properties", ".e", 1))
			if err := rewrite(ranks, "gen:rmat-tiny", path, options{}); err != nil {
				t.Fatal(err)
			}
			files[i], _ = os.ReadFile(path)
		}
		if len(files[0]) == 0 || !bytes.Equal(files[0], files[1]) {
			t.Errorf("%s: %d bytes from one rank, and %d others from five", format, len(files[0]), len(files[1]))
		}
	}
}

func TestEveryCompressionRoundTrips(t *testing.T) {
	folder := t.TempDir()
	original := save(folder, "g.txt", "1 2 2.5\n2 3\n")
	for _, name := range []string{"g.txt.gz", "g.txt.zst", "g.txt.xz"} {
		path := filepath.Join(folder, name)
		err := rewrite(2, original, path, options{})
		packed, _ := os.ReadFile(path)
		if got, readErr := load(3, save(folder, "nameless", string(packed)), options{}); err != nil || got.String() != path3 {
			t.Errorf("%s: %q, %v, %v", name, got, err, readErr)
		}
		if _, err := load(3, save(folder, "cut", string(packed[:len(packed)-3])), options{}); err == nil || !strings.Contains(err.Error(), "compressed data") {
			t.Errorf("%s, cut short: %v", name, err)
		}
	}
}
