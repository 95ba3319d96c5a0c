package document

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
)

// GraphML takes nested graphs as parts of the outer one.
func GraphML(text io.Reader, g *Graph) error {
	r := &graphML{Graph: g, names: map[string]string{}}
	if err := walkXML(text, r.start, r.end); err != nil {
		return err
	}
	if r.graphs == 0 {
		return errNoGraph
	}
	// igraph numbers its vertices in this way, and keeps their names beside.
	for v, id := range g.IDs {
		if id != "n"+strconv.Itoa(v) {
			clear(g.labels)
			break
		}
	}
	return nil
}

type graphML struct {
	*Graph
	graphs int
	// names has those of the attributes, by their keys.
	names    map[string]string
	defaults []attribute
	// directions has the default of each open graph.
	directions []bool
}

func (r *graphML) start(e, parent *element) (err error) {
	switch {
	case e.name == "key":
		r.names[e.get("id")] = cmp.Or(e.get("attr.name"), e.get("id"))
	case e.name == "graph":
		if r.directions = append(r.directions, e.get("edgedefault") == "directed"); len(r.directions) == 1 {
			if r.graphs, r.Directed = r.graphs+1, r.directions[0]; r.graphs > 1 {
				return errSeveral
			}
		}
	case parent.name != "graph":
	case e.name == "node":
		_, err = r.declare(e.get("id"))
	case e.name == "edge":
		directed, err := strconv.ParseBool(cmp.Or(e.get("directed"), fmt.Sprint(r.directions[len(r.directions)-1])))
		if err != nil {
			return fmt.Errorf("an edge's directed is %q, not true or false", e.get("directed"))
		}
		if err := r.join(e.get("source"), e.get("target"), directed); err != nil {
			return err
		}
		return r.describeAll(r.defaults)
	case e.name == "hyperedge":
		return errors.New("it has a hyperedge, which is not an edge between two vertices")
	}
	return err
}

func (r *graphML) end(e, parent *element) error {
	switch name := cmp.Or(r.names[e.get("key")], e.get("key")); {
	case e.name == "graph":
		r.directions = r.directions[:len(r.directions)-1]
	case e.name == "default" && parent.name == "key" && parent.get("for") != "node" && parent.get("for") != "graph":
		r.defaults = append(r.defaults, attribute{r.names[parent.get("id")], string(e.text)})
	case e.name == "data" && parent.name == "edge" && len(r.Edges) > 0:
		return r.describe(name, string(e.text))
	case e.name == "data" && parent.name == "node" && name == "name":
		if v, known := r.places[parent.get("id")]; known {
			r.labels[v] = string(e.text)
		}
	}
	return nil
}
