// Package document reads the formats that drawing tools and graph libraries save: GraphML, GEXF, GML, Pajek,
// DOT and node-link JSON. They nest, so one reader takes a file from its start to its end.
package document

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"graphmeter/internal/files/cells"
)

// mostNesting is far beyond what any program writes.
const mostNesting = 100

var (
	errNesting = fmt.Errorf("it nests deeper than %d levels, which is the limit", mostNesting)
	errCut     = errors.New("the file ends early")
	errSeveral = errors.New("it has several graphs; save one of them alone")
	errNoGraph = errors.New("it has no graph")
)

// A Parser fills a graph. Where it can, its error begins with the line.
type Parser func(io.Reader, *Graph) error

// A Graph is what a document says of one.
type Graph struct {
	// Weighs says how surely an attribute of edges is their weight; 0 is not at all. The caller sets it.
	Weighs func(attribute string) int

	// IDs has those by which the file refers to its vertices.
	IDs   []string
	Edges []Edge
	// Directed is set if the file says so, or if any edge is.
	Directed bool
	// Weight names the attribute that the weights are from, and Passed a numeric one that they are not.
	Weight, Passed string

	labels     []string
	isDeclared []bool
	declared   int
	places     map[string]uint32
	sureness   int
}

// An Edge joins two places in [Graph.IDs].
type Edge struct {
	From, To uint32
	Weight   float64
	Directed bool
}

// Labels returns the vertices' names, if the file gives each a different one beside its id.
func (g *Graph) Labels() []string {
	if slices.Contains(g.labels, "") || len(slices.Compact(slices.Sorted(slices.Values(g.labels)))) < len(g.labels) {
		return nil
	}
	return g.labels
}

func (g *Graph) place(id string) uint32 {
	place, known := g.places[id]
	if !known {
		if place, id = uint32(len(g.IDs)), strings.Clone(id); g.places == nil {
			g.places = map[string]uint32{}
		}
		g.places[id], g.IDs, g.labels, g.isDeclared = place, append(g.IDs, id), append(g.labels, ""), append(g.isDeclared, false)
	}
	return place
}

// declare refuses an id for the second time, since two vertices would become one.
func (g *Graph) declare(id string) (uint32, error) {
	v := g.place(id)
	switch {
	case id == "":
		return v, errors.New("a vertex has no id")
	case g.isDeclared[v]:
		return v, fmt.Errorf("two vertices have the id %s", cells.Quote([]byte(id)))
	}
	g.isDeclared[v] = true
	g.declared++
	return v, nil
}

// checkDeclared is for formats in which an edge cannot bring its own ends, unless the file lists no vertices.
func (g *Graph) checkDeclared() error {
	if v := slices.Index(g.isDeclared, false); v >= 0 && g.declared > 0 {
		return fmt.Errorf("an edge ends at %s, which is none of the vertices", cells.Quote([]byte(g.IDs[v])))
	}
	return nil
}

func (g *Graph) join(from, to string, directed bool) error {
	if from == "" || to == "" {
		return errors.New("an edge lacks its source or its target")
	}
	g.Edges, g.Directed = append(g.Edges, Edge{g.place(from), g.place(to), 1, directed}), g.Directed || directed
	return nil
}

// describe takes an attribute of the last edge.
func (g *Graph) describe(name, value string) error {
	sureness, text := g.Weighs(name), []byte(strings.TrimSpace(value))
	if sureness > g.sureness {
		for i := range g.Edges {
			g.Edges[i].Weight = 1
		}
		g.Weight, g.sureness = name, sureness
	}
	if !strings.EqualFold(name, g.Weight) {
		if g.Passed == "" && name != "id" && name != "key" && cells.IsNumber(text) {
			g.Passed = name
		}
		return nil
	}
	if len(text) == 0 {
		return nil
	}
	weight, err := cells.Real(text, '.')
	if g.Edges[len(g.Edges)-1].Weight = weight; err != nil {
		return fmt.Errorf("an edge's %s %w; --columns SOURCE,TARGET leaves weights out", name, err)
	}
	return nil
}

type attribute struct{ name, value string }

func (g *Graph) describeAll(attributes []attribute) error {
	for _, a := range attributes {
		if err := g.describe(a.name, a.value); err != nil {
			return err
		}
	}
	return nil
}

func withoutEnds(attributes []attribute) []attribute {
	return slices.DeleteFunc(attributes, func(a attribute) bool { return a.name == "source" || a.name == "target" })
}

// valueOf returns the last attribute of a name, or nothing.
func valueOf(attributes []attribute, name string) string {
	for _, a := range slices.Backward(attributes) {
		if a.name == name {
			return a.value
		}
	}
	return ""
}

func atLine(line int, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", line, err)
}
