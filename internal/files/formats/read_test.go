package formats_test

import (
	"bytes"
	"compress/gzip"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"graphmeter/internal/files/formats"
)

type options = formats.Options

// A sample is a file, and either its graph or, after "!", a pattern for its refusal.
type sample struct {
	name, content, want string
	options             options
	warning             string
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

const path3 = "1-2:2.5 2-3"

var edgeLists = []sample{
	{name: "plain.txt", content: "1 2 2.5\n2 3\n", want: path3},
	{name: "blanks.txt", content: "\n  1 \t 2  2.5 \n\n2\t3", want: path3},
	{name: "comments.txt", content: "% a\n// b\n1 2 2.5 # c\n#\n2 3 # d\n", want: path3},
	{name: "snap.txt", content: "# Directed graph (each pair is saved once)\n# Nodes: 2 Edges: 1\n# FromNodeId\tToNodeId\n7\t9\n9\t7\n", want: "7>9 9>7"},
	{name: "windows.txt", content: "\uFEFF1\t2\t2.5\r\n2\t3\r\n\r\n\x1a", want: path3},
	{name: "mac.txt", content: "1 2 2.5\r2 3\r", want: path3},
	{name: "mixed-ends.txt", content: "1 2 2.5\r\r\n2 3\r2 3\n", want: path3},
	{name: "utf16.txt", content: "\xfe\xff\x001\x00 \x002\x00\n", want: "1-2"},
	{name: "utf16-unmarked.txt", content: "1\x00 \x002\x00\n\x00", want: "1-2"},
	{name: "misnamed.txt", content: gzipped("1 2 2.5\n") + gzipped("2 3\n"), want: path3},
	{name: "wide.txt", content: "-9223372036854775808 9223372036854775807\n123456789 +7\n", want: "-9223372036854775808-9223372036854775807 7-123456789"},
	{name: "numpy.txt", content: "1.000000000000000000e+00 2.0 2.5e0\n2.0 3e0 1\n", want: path3},
	{name: "exact.txt", content: "9007199254740993.0 1 0.1234567890123456789\n", want: "1-9007199254740993:0.12345678901234568"},
	{name: "networkx.txt", content: "1 2 {'color': 'red', 'weight': 2.5}\n2 3 {}\n", want: path3},
	{name: "networkx-names.txt", content: "a b {'x': 1, 'weight': 2}\nb c {'x': 2, 'y': 3}\n", want: "a-b:2 b-c"},
	{name: "timed.txt", content: "1 2 2.5 1262304000\n2 3 1 1262304001\n", want: path3},
	{name: "labels.txt", content: "1 2 friend\n2 3 foe\n", want: "1-2 2-3", warning: "third column"},
	{name: "comma.txt", content: "1 2 2,5\n2 3 1\n", want: path3},
	{name: "names.txt", content: "ann bob 2,5\nbob 7 1,0\n", want: "7-bob ann-bob:2.5"},
	{name: "letters.txt", content: "a b\nu v\n", want: "a-b u-v"},
	{name: "order.csv", content: "Time,WEIGHT,Target,source\n9,2.5,2,1\n8,,3,2\n", want: path3},
	{name: "pandas.csv", content: ",source,target,weight\n0,1,2,2.5\n1,2,3,1\n", want: path3},
	{name: "pandas-unnamed.csv", content: ",0,1\n0,5,6\n1,6,7\n", want: "5-6 6-7", warning: `from "0" to "1"`},
	{name: "r.txt", content: "\"from\" \"to\"\n\"1\" 5 6\n\"2\" 6 7\n", want: "5-6 6-7"},
	{name: "unknown-names.csv", content: "ping,pong\n1,2\n2,3\n", want: "1-2 2-3"},
	{name: "timestamp.csv", content: "src,dst,timestamp\n1,2,1262304000\n", want: "1-2"},
	{name: "amount.csv", content: "src,dst,amount\n1,2,7\n", want: "1-2", warning: `"amount" was not read`},
	{name: "gephi.csv", content: "Source,Target,Type,Id,Weight\n1,2,Directed,0,2.5\n", want: "1>2:2.5"},
	{name: "excel.csv", content: "sep=;\nTrade links;;\n;;\nfrom;to;weight\n1;2;1.002,5\n2;3;1.000\n;;\n", want: "1-2:1002.5 2-3:1000", warning: "title"},
	{name: "title.txt", content: "Links of the year\n\n1 2 2.5\n2 3\n", want: path3, warning: "title"},
	{name: "quoted.csv", content: "\"source\",\"target\",\"weight\"\n\"1\", \"2\",\"2,5\"\n\"2\",\"3\",\"1\"\n", want: path3},
	{name: "joined.csv", content: "source,target\n1,2\nsource,target\n2,3\n", want: "1-2 2-3"},
	{name: "places.csv", content: "source,target\n\"Lyon, FR\",\"The \"\"Hub\"\"\"\n#tag,007\n", want: `#tag-007 Lyon, FR-The "Hub"`},
	{name: "places.tsv", content: "New York\tSan José\t2.5\n", want: "New York-San José:2.5", warning: "--header"},
	{name: "legacy.csv", content: "source,target\nZ\xfcrich,K\xf6ln\n", want: "Köln-Zürich", warning: "windows-1252"},
	{name: "stray.csv", content: "source,target\nZürich\xa7,b\n", want: "Zürich§-b", warning: "windows-1252"},
	{name: "cyrillic.csv", content: "source,target\n\xe0,\xe1\n", want: "а-б", options: options{Encoding: "windows-1251"}},
	{name: "missing.csv", content: "source,target,weight\n1,2,NA\n", want: "1-2:NaN"},
	{name: "bought.csv", content: "Item,User\ntea,ann\n", want: "ann-tea"},
	{name: "rated.csv", content: "userId,movieId,rating,timestamp\n1,7,3.5,99\n", want: "1-7:3.5", warning: "--columns"},
	{name: "numbered.txt", content: "v2 v1 6\nv3 v4 1\n", want: "v1-v2:6 v3-v4"},
	{name: "letters.txt", content: "u v\nv w\n", want: "u-v v-w"},
	{name: "r-names.txt", content: "V1 V2\nv3 v4\nV1 V2\n", want: "v3-v4"},
	{name: "square.adjlist", content: "0 1 2\n1 3\n2 3\n", want: "0-1 0-2 1-3 2-3"},
	{name: "header.csv", content: "a,b\nc,d\n", want: "c-d", options: options{Header: formats.Yes}},
	{name: "no-header.csv", content: "from,to\nc,d\n", want: "c-d from-to", options: options{Header: formats.No}},
	{name: "by-name.csv", content: "x,y,z\n1,2,2.5\n2,3,1\n", want: "2>1:2.5 3>2", options: options{Columns: []string{"Y", "x", "z"}, Directed: formats.Yes}},
	{name: "by-number.txt", content: "0 1 2 7\n1 2 3 7\n", want: "1-2 2-3", options: options{Columns: []string{"2", "3"}}},
	{name: "forced.txt", content: "10 9\n9 09\n", want: "09-9 10-9", options: options{StringIDs: formats.Yes}},

	{name: "short.txt", content: "1 2\r\n\r\n# c\r\n7\r\n8\r\n", want: `!line 4: an edge needs 2 fields`},
	{name: "first.txt", content: "1 x\n2 3\n3 4\n4 5\n", want: `!line 1: the id "x" is not a number`},
	{name: "word.txt", content: gzipped("1 2\nfoo bar\n"), want: `!line 2: .* --ids string`},
	{name: "fraction.txt", content: "1 2\n1.5 2\n", want: `!line 2: .*not a whole number`, options: options{StringIDs: formats.No}},
	{name: "huge.txt", content: "1 9223372036854775808\n", want: `!line 1: .*64-bit`, options: options{StringIDs: formats.No}},
	{name: "rounded.csv", content: "1.23457E+11,2\n", want: `!spreadsheet`},
	{name: "heavy.txt", content: "1 2 1\n2 3 1\n3 4 heavy\n", want: `!line 3: the weight "heavy"`},
	{name: "formula.csv", content: "1,2,3\n2,3,#DIV/0!\n", want: `!line 2: the weight "#DIV/0!"`},
	{name: "thousands.csv", content: "1,2,\"1,234\"\n", want: `!decimal comma or a thousands separator`},
	{name: "open-quote.csv", content: "source,target\n\"a,b\n", want: `!line 2: a quote is not closed`},
	{name: "gap.csv", content: "1,2\n,3\n4,5\n", want: `!line 2: an id is missing`},
	{name: "long.txt", content: "a " + strings.Repeat("b", formats.MaxIDLength+1), want: `!longer than 4096 bytes`},
	{name: "lists.txt", content: "1 2 3 4\n2 3\n3 4 5\n", want: `!--format adjacency`},
	{name: "column.csv", content: "a,b\n1,2\n", want: `!no column "c"`, options: options{Columns: []string{"a", "c"}}},
	{name: "cut.gz", content: gzipped(strings.Repeat("1 2\n", 100))[:30], want: `!truncated`},
	{name: "nothing.txt", content: "# a comment\n", want: `!empty`},
	{name: "none.txt", want: `!empty`},
	{name: "gap.el", content: "\x01\x20\x00\x00\x00\x00\x00\x00\x00\x31\x20\x32", want: `!binary file of another tool`},
	{name: "404.txt", content: "<!DOCTYPE html>\n<p>Not found</p>\n", want: `!web page`},
}

var otherFormats = []sample{
	{name: "lists.txt", content: "1 2 3\n4\n", want: "1-2 1-3 4", options: options{Format: "adjacency"}},
	{name: "pregel.txt", content: "1\t2 2 3\n4\t0\n", want: "1-2 1-3 4", options: options{Format: "pregel"}},
	{name: "pregel.txt", content: "1\t3 2 3\n", want: "!line 1: the degree is 3, but 2", options: options{Format: "pregel"}},

	{name: "general", content: "%%MatrixMarket matrix coordinate real general\n% c\n\n4 4 2\n1 2 2.5\n3 2 1\n", want: "1>2:2.5 3>2 4"},
	{name: "both.mtx", content: "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", want: "1>2 2>1", options: options{Directed: formats.Yes}},
	{name: "skew.mtx", content: "%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 3\n", want: "1>2:-3 2>1:3"},
	{name: "rectangular.mtx", content: "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 1\n2 3\n", want: "1-3 2-5 4"},
	{name: "array.mtx", content: "%%MatrixMarket matrix array real general\n2 2\n0\n3\n4\n0\n", want: "1>2:4 2>1:3"},
	{name: "triangle.mtx", content: "%%MatrixMarket matrix array real symmetric\n3 3\n0\n2.5\n0\n0\n1\n0\n", want: path3},
	{name: "early.mtx", content: "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", want: "!ends early: .* 2 entries, but it has 1"},
	{name: "late.mtx", content: "%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n2 3\n", want: "!promises only 1"},
	{name: "zero.mtx", content: "%%MatrixMarket matrix coordinate pattern general\n3 3 1\n0 2\n", want: "!line 3: the vertex 0 is out of range"},
	{name: "vast.mtx", content: "%%MatrixMarket matrix coordinate pattern general\n3 3 999999999999\n1 2\n", want: "!more than its 70 bytes can hold"},
	{name: "endless.mtx", content: "%%MatrixMarket matrix coordinate pattern general\n9000000000 9000000000 1\n1 2\n", want: "!the limit is 2147483647"},
	{name: "complex.mtx", content: "%%MatrixMarket matrix coordinate complex general\n2 2 1\n1 2 1 1\n", want: `!"complex" cannot be weights`},

	{name: "by-content", content: "% c\n4 2\n2\n1 3\n% c\n2\n\n", want: "1-2 2-3 4"},
	{name: "sizes.graph", content: "2 1 111 2\n5 6 7 2 3\n5 6 7 1 3\n\n\n", want: "1-2:3"},
	{name: "sized.graph", content: "2 1 100\n9 2\n9 1\n", want: "1-2"},
	{name: "multi.graph", content: "3 5 100\n1 2 2\n1 1\n\n", want: "1-2 3"},
	{name: "edges.graph", content: "1 2\n2 3\n3 4\n", want: "1-2 2-3 3-4"},
	{name: "early.graph", content: "4 2\n2\n1 3\n2\n", want: "!ends early: .* 4 vertices, but it has 3"},
	{name: "cut.graph", content: "3 3\n2 3\n1 3\n1", want: "!ends early or lacks edges"},
	{name: "late.graph", content: "2 1\n2\n1\n1 2\n", want: "!line 4: this would be vertex 3"},

	{name: "roads", content: "c x\np sp 3 1\nc y\na 1 2 7\n", want: "1>2:7 3"},
	{name: "colours", content: "p edge 3 2\nn 1 5\ne 1 2\ne 3 2\n", want: "1-2 2-3"},
	{name: "early.gr", content: "p sp 3 3\na 1 2 7\n", want: "!ends early"},

	{name: "out.a", content: "% asym posweighted\n% 1 3 3\n1 2 2.5 1262304000\n", want: "1>2:2.5 3"},
	{name: "out.b", content: "% bip unweighted\n% 2 3 2\n1 1\n2 2\n", want: "1-4 2-5 3"},
	{name: "out.c", content: "% bip positive\n1 1 7\n2 1 9\n", want: "1-3 2-3"},
	{name: "out.d", content: "% sym unweighted\n% 5 2 2\n1 2\n", want: "1-2", warning: "promises 5 edges"},

	{name: "ligra", content: "AdjacencyGraph\n3\n2\n0\n0\n2\n0\n2\n", want: "1>0 1>2", options: options{Directed: formats.Yes}},
	{name: "ligra", content: "WeightedAdjacencyGraph 3 2 0 1\n1 1 1\n4 5\n", want: "0-1:4 1-2:5"},
	{name: "ligra", content: "AdjacencyGraph\n2\n2\n0\n1\n1\n", want: "!ends early"},
	{name: "ligra", content: "AdjacencyGraph\n3\n2\n0\n2\n1\n1\n0\n", want: "!offsets must"},
}

// Blocks of 1 byte put a cut at every byte; 7 ranks put some between ranks.
func (s sample) check(t *testing.T, path string) {
	t.Helper()
	for _, way := range []struct{ ranks, blockSize int }{{1, 0}, {2, 1}, {7, 5}} {
		got, err := load(way.ranks, path, s.options.WithBlockSize(way.blockSize))
		if pattern, refused := strings.CutPrefix(s.want, "!"); refused {
			if err == nil || !regexp.MustCompile(pattern).MatchString(err.Error()) {
				t.Fatalf("%+v: read %q, %v; want the refusal %s", way, got, err, pattern)
			}
		} else if err != nil || got.String() != s.want {
			t.Fatalf("%+v: read %q, %v; want %q", way, got, err, s.want)
		} else if warnings := strings.Join(got.warnings, "\n"); !strings.Contains(warnings, s.warning) || (s.warning == "" && warnings != "") {
			t.Fatalf("%+v: warned %q, want %q", way, warnings, s.warning)
		}
	}
}

func checkSamples(t *testing.T, samples []sample) {
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) { s.check(t, save(t.TempDir(), s.name, s.content)) })
	}
}

func TestSamples(t *testing.T) { checkSamples(t, append(edgeLists, otherFormats...)) }

func TestAFolderIsOneGraph(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{
		"_SUCCESS": "", ".part-1.crc": "\x00\x01", "part-0": "",
		"part-1": "source,target\n1,2", "part-2.gz": gzipped("source,target\n2,3\n"), "part-3": "\uFEFFsource,target\n3,4\n",
	} {
		save(folder, name, content)
	}
	for ranks := 1; ranks <= 4; ranks++ {
		if got, err := load(ranks, folder, options{}.WithBlockSize(3)); err != nil || got.String() != "1-2 2-3 3-4" {
			t.Errorf("%d ranks: %q, %v", ranks, got, err)
		}
	}
	save(folder, "part-4", "4,5\n5\n")
	if _, err := load(3, folder, options{}); err == nil || !strings.Contains(err.Error(), filepath.Join(folder, "part-4")+": line 2") {
		t.Errorf("a bad part gave %v", err)
	}
}

// Past the head, only the fast paths see the rows.
func TestLongFilesNameTheRightLine(t *testing.T) {
	rows := strings.Repeat("12345 67890 3\n123456789012 5\n", 10_000)
	for name, content := range map[string]string{"plain": rows + "1 2x\n" + rows + "y\n", "packed": gzipped(rows + "1  \n")} {
		if _, err := load(3, save(t.TempDir(), name, content), options{}); err == nil || !strings.Contains(err.Error(), "line 20001:") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
