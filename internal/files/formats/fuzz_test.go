package formats_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/files/formats"
)

// A header may honestly promise millions of vertices without edges, which only takes long.
var longNumber = regexp.MustCompile(`\d{5}|\d[eE]\+?\d|\d[.,' ]\d{3}|[^\x01-\x7f]`)

// fuzz holds that no content crashes a reader, and that neither ranks nor block size
// change what comes of it.
func fuzz(f *testing.F, format string) {
	folder := f.TempDir()
	for _, s := range slices.Concat(edgeLists, otherFormats, sizeLines, headers, otherShapes, oddIDs, hashtags, layouts) {
		got, _ := load(1, save(folder, s.name, s.content), s.options)
		if len(s.content) < 1000 && (got.format == format || format == "") {
			f.Add([]byte(s.content), uint8(3))
		}
	}
	for _, d := range documents {
		if d.format == format || format == "" {
			f.Add([]byte(d.content), uint8(3))
		}
	}
	hasSizes := slices.Contains([]string{"", "edges", "mtx", "konect", "dimacs", "pajek"}, format)
	f.Fuzz(func(t *testing.T, content []byte, blockSize uint8) {
		if hasSizes && longNumber.Match(content) {
			t.Skip()
		}
		path, given := save(folder, "g", string(content)), options{Format: format}
		whole, wholeErr := load(1, path, given)
		cut, cutErr := load(3, path, given.WithBlockSize(int(blockSize)))
		for _, err := range []error{wholeErr, cutErr} {
			if err != nil && strings.Contains(err.Error(), "internal error") {
				t.Fatal(err)
			}
		}
		if (wholeErr == nil) != (cutErr == nil) || whole.String() != cut.String() {
			t.Fatalf("whole: %q, %v\ncut: %q, %v", whole, wholeErr, cut, cutErr)
		}
	})
}

func FuzzDetection(f *testing.F)    { fuzz(f, "") }
func FuzzEdges(f *testing.F)        { fuzz(f, "edges") }
func FuzzAdjacency(f *testing.F)    { fuzz(f, "adjacency") }
func FuzzPregel(f *testing.F)       { fuzz(f, "pregel") }
func FuzzMatrixMarket(f *testing.F) { fuzz(f, "mtx") }
func FuzzMETIS(f *testing.F)        { fuzz(f, "metis") }
func FuzzDIMACS(f *testing.F)       { fuzz(f, "dimacs") }
func FuzzKONECT(f *testing.F)       { fuzz(f, "konect") }
func FuzzSIF(f *testing.F)          { fuzz(f, "sif") }
func FuzzMatrix(f *testing.F)       { fuzz(f, "matrix") }
func FuzzLigra(f *testing.F)        { fuzz(f, "ligra") }
func FuzzGraphML(f *testing.F)      { fuzz(f, "graphml") }
func FuzzGEXF(f *testing.F)         { fuzz(f, "gexf") }
func FuzzGML(f *testing.F)          { fuzz(f, "gml") }
func FuzzPajek(f *testing.F)        { fuzz(f, "pajek") }
func FuzzDOT(f *testing.F)          { fuzz(f, "dot") }
func FuzzNodeLink(f *testing.F)     { fuzz(f, "json") }

func FuzzProperties(f *testing.F) {
	folder := f.TempDir()
	save(folder, "g.e", "1 2 3 4\n")
	save(folder, "g.v", "1\n5 x\n")
	f.Add("graph.g.edge-file = g.e\ngraph.g.vertex-file=g.v\ngraph.g.directed: true\ngraph.g.edge-properties.names = a, b\ngraph.g.sssp.weight-property=b\n")
	f.Fuzz(func(t *testing.T, content string) {
		if strings.ContainsAny(content, `/\`) || strings.Contains(content, "..") {
			t.Skip() // stay in the folder
		}
		if _, err := load(2, save(folder, "g.properties", content), options{Format: "graphalytics"}); err != nil && strings.Contains(err.Error(), "internal error") {
			t.Fatal(err)
		}
	})
}

// A stream gives the same updates, or the same refusal, at any rank count.
func FuzzStream(f *testing.F) {
	folder := f.TempDir()
	f.Add("+ 1 2\n# c\n- 1 2\r\n+\t3 4 0.5\n+", false)
	f.Add("+ a \"b c\" 2\n- a b", true)
	f.Fuzz(func(t *testing.T, content string, named bool) {
		path := save(folder, "stream", content)
		read := func(ranks int) (all string, err error) {
			err = local.Run(ranks, func(c *comm.Comm) error {
				s, err := formats.ReadStream(c, path, "", named)
				if err != nil {
					return err
				}
				var own []byte
				for i, u := range s.Updates {
					own = fmt.Appendf(own, "%v %q %q\n", u, s.Ends.Text(2*i), s.Ends.Text(2*i+1))
				}
				if lines := comm.Gather(c, own); c.Rank() == 0 {
					all = strings.Join(slices.Sorted(strings.Lines(string(lines.Data))), "")
				}
				return nil
			})
			if err != nil && strings.Contains(err.Error(), "internal error") {
				t.Fatal(err)
			}
			return all, err
		}
		whole, wholeErr := read(1)
		if cut, cutErr := read(3); (wholeErr == nil) != (cutErr == nil) || whole != cut {
			t.Fatalf("whole: %q, %v\ncut: %q, %v", whole, wholeErr, cut, cutErr)
		}
	})
}
