package document

import (
	"cmp"
	"io"
)

// GEXF takes all edges of a dynamic graph at once.
func GEXF(text io.Reader, g *Graph) error {
	r := &gexf{Graph: g, titles: map[string]string{}}
	err := walkXML(text, r.start, r.end)
	if err == nil && r.kind == "" {
		return errNoGraph
	}
	return err
}

type gexf struct {
	*Graph
	// kind is the default type of an edge.
	kind string
	// titles has those of the edges' attributes, by their ids.
	titles   map[string]string
	defaults []attribute
	// class is that of the attributes being declared.
	class    string
	isInEdge bool
}

func (r *gexf) start(e, parent *element) (err error) {
	switch {
	case e.name == "graph" && r.kind != "":
		return errSeveral
	case e.name == "graph":
		r.kind = cmp.Or(e.get("defaultedgetype"), "undirected")
		r.Directed = r.kind == "directed"
	case e.name == "attributes":
		r.class = e.get("class")
	case e.name == "attribute" && r.class == "edge":
		r.titles[e.get("id")] = e.get("title")
	case e.name == "node" && parent.name == "nodes":
		_, err = r.declare(e.get("id"))
	case e.name == "edge":
		if err = r.join(e.get("source"), e.get("target"), cmp.Or(e.get("type"), r.kind) == "directed"); err == nil {
			err = r.describeAll(r.defaults)
		}
		if r.isInEdge = true; err == nil && e.get("weight") != "" {
			err = r.describe("weight", e.get("weight"))
		}
	case e.name == "attvalue" && r.isInEdge:
		key := cmp.Or(e.get("for"), e.get("id"))
		err = r.describe(cmp.Or(r.titles[key], key), e.get("value"))
	}
	return err
}

func (r *gexf) end(e, parent *element) error {
	if e.name == "default" && r.class == "edge" {
		r.defaults = append(r.defaults, attribute{parent.get("title"), string(e.text)})
	}
	r.isInEdge = r.isInEdge && e.name != "edge"
	return nil
}
