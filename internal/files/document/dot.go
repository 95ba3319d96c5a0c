package document

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"
)

// DOT is Graphviz's language. Its parser holds the whole file.
func DOT(text io.Reader, g *Graph) error {
	file, err := dot.Parse(text)
	if err != nil {
		return fmt.Errorf("the DOT is cut or damaged: %s", strings.Join(strings.Fields(fmt.Sprintf("%.200s", err)), " "))
	}
	if len(file.Graphs) > 1 {
		return errSeveral
	}
	g.Directed = file.Graphs[0].Directed
	_, err = g.statements(file.Graphs[0].Stmts, nil, 0)
	return err
}

// statements returns the vertices that they name. defaults are the attributes of edges so far.
func (g *Graph) statements(list []ast.Stmt, defaults []attribute, depth int) (named []string, err error) {
	if depth > mostNesting {
		return nil, errNesting
	}
	for _, statement := range list {
		var own []string
		switch s := statement.(type) {
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				defaults = slices.Concat(defaults, attributesOf(s.Attrs))
			}
		case *ast.NodeStmt:
			own = []string{unquote(s.Node.ID)}
			if v, name := g.place(own[0]), valueOf(attributesOf(s.Attrs), "name"); name != "" { // as igraph writes it
				g.labels[v] = name
			}
		case *ast.Subgraph:
			own, err = g.statements(s.Stmts, defaults, depth+1)
		case *ast.EdgeStmt:
			own, err = g.chain(s, defaults, depth)
		}
		if err != nil {
			return nil, err
		}
		if depth > 0 {
			named = append(named, own...)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(named))), nil
}

// chain joins all vertices of each link, which may be a subgraph, to all of the next.
func (g *Graph) chain(s *ast.EdgeStmt, defaults []attribute, depth int) (named []string, err error) {
	var last []string
	attributes := slices.Concat(defaults, attributesOf(s.Attrs))
	for link := (&ast.Edge{Vertex: s.From, To: s.To}); link != nil; link = link.To {
		var own []string
		if node, isNode := link.Vertex.(*ast.Node); isNode {
			own = []string{unquote(node.ID)}
		} else if own, err = g.statements(link.Vertex.(*ast.Subgraph).Stmts, defaults, depth+1); err != nil {
			return nil, err
		}
		for _, from := range last {
			for _, to := range own {
				if err = g.join(from, to, g.Directed); err == nil {
					err = g.describeAll(attributes)
				}
				if err != nil {
					return nil, fmt.Errorf("from %q to %q: %w", from, to, err)
				}
			}
		}
		last, named = own, append(named, own...)
	}
	return named, nil
}

func attributesOf(list []*ast.Attr) (attributes []attribute) {
	for _, a := range list {
		attributes = append(attributes, attribute{unquote(a.Key), unquote(a.Val)})
	}
	return attributes
}

var dotEscapes = strings.NewReplacer(`\"`, `"`, "\\\n", "")

func unquote(id string) string {
	if len(id) >= 2 && id[0] == '"' {
		return dotEscapes.Replace(id[1 : len(id)-1])
	}
	return id
}
