package formats_test

import (
	"fmt"
	"strings"
	"testing"

	"graphmeter/internal/files/formats"
)

const graphMLHead = `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`

// A want that begins with ! is part of an error.
var documents = []struct {
	format, content, want string
	options               options
}{
	{format: "graphml", want: "a&b>c:2.5 c>a&b:7 c>d:7 d>c:7 e", content: graphMLHead + `<key id="d0" for="edge" attr.name="weight"><default>7</default></key>
		<graph edgedefault="directed"><node id="e"/><edge source="a&amp;b" target="c"><data key="d0">2.5</data></edge>
		<node id="c"><graph edgedefault="undirected"><edge source="c" target="d"/></graph></node><edge source="c" target="a&amp;b"/></graph></graphml>`},
	{format: "graphml", want: "2-10", content: graphMLHead + `<key id="v" attr.name="name"/><graph edgedefault="undirected">
		<node id="n0"><data key="v">10</data></node><node id="n1"><data key="v">2</data></node><edge source="n0" target="n1"/></graph></graphml>`},
	{format: "graphml", want: "007-7:3", options: options{Columns: []string{"source", "target", "km"}}, content: `<graphml><graph>
		<edge source="7" target="007"><data key="weight">9</data><data key="km">3</data></edge></graph></graphml>`},
	{format: "graphml", want: "a-é", content: "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><edge source='a' target='\xe9'/></graph></graphml>"},
	{format: "graphml", want: "!invalid character entity &secret;", content: `<?xml version="1.0"?><!DOCTYPE graphml [<!ENTITY secret SYSTEM "secret.txt">]>
		<graphml><graph><node id="&secret;"/></graph></graphml>`},
	{format: "graphml", want: "!nests deeper than 100", content: "<graphml>" + strings.Repeat("<a>", 200)},
	{format: "graphml", want: "!several graphs", content: `<graphml><graph/><graph/></graphml>`},
	{format: "graphml", want: "!hyperedge", content: `<graphml><graph><hyperedge/></graph></graphml>`},
	{format: "graphml", want: `!line 2: two vertices have the id "1"`, content: "<graphml><graph><node id='1'/>\n<node id='1'/></graph></graphml>"},
	{format: "graphml", want: `!weight "far" is not a number`, content: `<graphml><graph><edge source="1" target="2"><data key="weight">far</data></edge></graph></graphml>`},

	{format: "gexf", want: "1>2:0.5 2>3:4 3>2:4 4", content: `<gexf version="1.2"><graph defaultedgetype="directed">
		<attributes class="edge"><attribute id="0" title="weight"/></attributes><nodes><node id="4" label="x"><attvalues><attvalue for="0" value="9"/></attvalues></node></nodes>
		<edges><edge source="1" target="2" weight="0.5"/><edge source="2" target="3" type="mutual"><attvalues><attvalue for="0" value="4"/></attvalues></edge></edges></graph></gexf>`},

	{format: "gml", want: `a [b]>é":2 lone`, content: "Creator \"x\"\n# remark\ngraph\n[\n node [ id 0 label \"a [b]\" graphics [ x 1 ] ] node [id 1 label \"&#233;&quot;\"]\n" +
		"node [ id 2 label \"lone\" ] edge [ source 0 target 1 value 2 ] directed 1 ]"},
	{format: "gml", want: "0-1", content: `graph [ node [ id 0 label "same" ] node [ id 1 label "same" ] edge [ source 0 target 1 ] ]`},
	{format: "gml", want: "0-1", options: options{StringIDs: formats.No}, content: `graph [ node [ id 0 label "a" ] node [ id 1 label "b" ] edge [ source 0 target 1 ] ]`},
	{format: "gml", want: "1-2 2-3:5", content: `graph [ edge [ source 1 target 2 value 9 ] edge [ source 2 target 3 weight 5 value 9 ] ]`},
	{format: "gml", want: `!ends at "5", which is none`, content: `graph [ node [ id 0 ] edge [ source 0 target 5 ] ]`},
	{format: "gml", want: "!nests deeper", content: "graph [" + strings.Repeat("a [", 200)},

	{format: "pajek", want: "Ann Lee>b:2 b>c c>b d", content: "% remark\n*Vertices 4\n1 \"Ann Lee\" 0.1 0.2\n2 b\n3 c\n4 d\n*Arcs\n1 2 2 c Blue\n*Edges\n2 3\n"},
	{format: "pajek", want: "1-2 1-3 4", content: "*vertices 4\r\n*Edgeslist\r\n1 2 3\r\n"},
	{format: "pajek", want: "1>2:3", content: "*Network n\n*Vertices 2\n*Matrix\n0 3\n0 0\n*Partition p\n*Vertices 2\n1\n1\n"},
	{format: "pajek", want: "!line 3: the vertex 3 is out of range", content: "*Vertices 2\n*Edges\n1 3\n"},
	{format: "pajek", want: "!ends early", content: "*Vertices 2\n1 a\n"},

	{format: "dot", want: `a>b:2 a>c d"e>a:2 lone`, content: `/* remark */ strict digraph "g" { lone; a -> c; edge [weight=2]; "d\"e" -> a:port -> { b } }`},
	{format: "dot", want: "x-y:0.5", content: "graph {\n0 [name=x];\n1 [name=y];\n0 -- 1 [weight=\"0.5\"];\n}"},

	{format: "json", want: "1>2:0.5 3", content: `{"graph": {"a": [1]}, "nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "edges": [{"source": 1, "target": 2, "weight": 0.5}], "directed": true}`},
	{format: "json", want: "[0,1]-x", content: `{"nodes": [{"id": [0, 1]}, {"id": "x"}], "links": [{"source": [0,1], "target": "x", "weight": null}]}`},
	{format: "json", want: "a-b:3", content: `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 3}]}`},
	{format: "json", want: `!no list of "links"`, content: `{"directed": false, "nodes": [], "adjacency": []}`},
	{format: "json", want: "!more follows", content: `{"links": []} {"links": []}`},

	// Edge lists with the same words.
	{format: "edges", want: "b-graph graph-theory", content: "graph b {}\ngraph theory {}\n"},
	{format: "edges", want: "PAR1-PAR2", content: "PAR1 PAR2\n", options: options{Header: formats.No}},
}

func TestDocuments(t *testing.T) {
	for i, d := range documents {
		path := save(t.TempDir(), "g", d.content)
		for _, ranks := range []int{1, 3} {
			got, err := load(ranks, path, d.options)
			if cause, fails := strings.CutPrefix(d.want, "!"); fails != (err != nil) || (fails && !strings.Contains(err.Error(), cause)) ||
				(!fails && (got.String() != d.want || got.format != d.format)) {
				t.Errorf("%s %d: got %s %q, %v; want %q", d.format, i, got.format, got, err, d.want)
			}
		}
	}
}

// Pajek has no mark for its end.
func TestNoDocumentLoadsWhenCut(t *testing.T) {
	folder := t.TempDir()
	for _, d := range documents {
		for length := 0; length < len(d.content) && d.want[0] != '!' && d.format != "pajek" && d.format != "edges"; length++ {
			d.options.Format = d.format
			if got, err := load(1, save(folder, "g", d.content[:length]), d.options); err == nil || strings.Contains(err.Error(), "internal error") {
				t.Fatalf("%q gave %q, %v", d.content[:length], got, err)
			}
		}
	}
}

func TestDocumentsSayWhatIsNotPlain(t *testing.T) {
	for attribute, want := range map[string]string{"value": `read from the attribute "value"`, "km": `"km" was not read as weights`} {
		got, err := load(1, save(t.TempDir(), "g", "graph [ edge [ source 1 target 2 "+attribute+" 3 ] ]"), options{})
		if err != nil || !strings.Contains(fmt.Sprint(got.warnings), want) {
			t.Errorf("%s: %q, %v", attribute, got.warnings, err)
		}
	}
}
