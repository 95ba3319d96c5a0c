package formats_test

import (
	"path/filepath"
	"testing"

	"graphmeter/internal/files/formats"
)

func TestAnEdgeFileTakesThePropertiesBesideIt(t *testing.T) {
	const ours = "graph.g.edge-file = g.e\ngraph.g.vertex-file = g.v\ngraph.g.directed = true\n"
	const others = "graph.h.edge-file = h.e\ngraph.h.directed = true\n"
	for _, c := range []struct {
		name, properties, want string
		options                options
	}{
		{name: "directed", properties: ours, want: "2>1:5 3"},
		{name: "a flag wins", properties: ours, want: "1-2:5 3", options: options{Directed: formats.No}},
		{name: "the weight", properties: ours + "graph.g.edge-properties.names = a, b\ngraph.g.sssp.weight-property = b\n", want: "2>1:7 3"},
		{name: "among others", properties: others + "graph.x.edge-file = g.e\ngraph.x.directed = true\n", want: "2>1:5 3"},
		{name: "only others", properties: others, want: "1-2:5 3"},
		{name: "renamed", properties: "graph.old.edge-file = old.e\ngraph.old.vertex-file = old.v\ngraph.old.directed = true\n", want: "2>1:5 3"},
		{name: "no files named", properties: "graph.g.directed = true\n", want: "2>1:5 3"},
		{name: "unclear", properties: "graph.g.directed = maybe\n", want: `!g.properties: graph.g.directed is "maybe"`},
	} {
		t.Run(c.name, func(t *testing.T) {
			folder := saveAll(t, map[string]string{"g.e": "2 1 5 7\n", "g.v": "1\n2\n3\n", "h.e": "8 9\n", "g.properties": c.properties})
			sample{want: c.want, options: c.options}.check(t, filepath.Join(folder, "g.e"))
		})
	}
}
