package document

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"html"
	"io"
	"strings"

	"graphmeter/internal/files/cells"
)

// GML is lists of keys and values, in which a value may be a list in brackets.
func GML(text io.Reader, g *Graph) error {
	r := &gml{Graph: g, text: bufio.NewReader(text), line: 1}
	if err := r.list("", 0); err != nil {
		return atLine(r.line, err)
	}
	if r.graphs == 0 {
		return errNoGraph
	}
	for i := range g.Edges { // the graph may say so after its edges
		g.Edges[i].Directed = g.Directed
	}
	return g.checkDeclared()
}

type gml struct {
	*Graph
	text         *bufio.Reader
	line, graphs int
}

// list reads to the end of the list at a path of keys, and takes its plain values.
func (r *gml) list(path string, depth int) error {
	if depth > mostNesting {
		return errNesting
	}
	var values []attribute
	for {
		key, err := r.token()
		switch {
		case errors.Is(err, errCut) && depth == 0 && key == "":
			return nil
		case err != nil:
			return err
		case key == "]" && depth > 0:
			return r.take(path, values)
		case strings.ContainsAny(key[:1], `[]"-0123456789`):
			return fmt.Errorf("expected a key, but found %s", cells.Quote([]byte(key)))
		}
		value, err := r.token()
		switch {
		case err != nil:
		case value == "[":
			err = r.list(path+"/"+key, depth+1)
		case value == "]":
			err = fmt.Errorf("the key %s has no value", cells.Quote([]byte(key)))
		default:
			values = append(values, attribute{key, html.UnescapeString(strings.Trim(value, `"`))})
		}
		if err != nil {
			return err
		}
	}
}

func (r *gml) take(path string, values []attribute) error {
	switch path {
	case "/graph":
		if r.graphs, r.Directed = r.graphs+1, valueOf(values, "directed") == "1"; r.graphs > 1 {
			return errSeveral
		}
	case "/graph/node":
		v, err := r.declare(valueOf(values, "id"))
		r.labels[v] = cmp.Or(valueOf(values, "label"), valueOf(values, "name"))
		return err
	case "/graph/edge":
		if err := r.join(valueOf(values, "source"), valueOf(values, "target"), false); err != nil {
			return err
		}
		return r.describeAll(withoutEnds(values))
	}
	return nil
}

// token returns a bracket, a word, or a string with its quotes.
func (r *gml) token() (string, error) {
	var token []byte
	for isComment := false; ; {
		b, err := r.text.ReadByte()
		isQuoted := len(token) > 0 && token[0] == '"'
		switch {
		case errors.Is(err, io.EOF) && len(token) > 0 && !isQuoted:
			return string(token), nil
		case errors.Is(err, io.EOF):
			return string(token), errCut
		case err != nil:
			return "", err
		case len(token) > 0 && !isQuoted && (b <= ' ' || b == '[' || b == ']' || b == '"'):
			return string(token), r.text.UnreadByte()
		case b == '\n':
			r.line++
		}
		if isComment = (isComment && b != '\n') || (b == '#' && token == nil); isComment || (b <= ' ' && !isQuoted) {
			continue
		}
		if token = append(token, b); (isQuoted && b == '"') || (!isQuoted && (b == '[' || b == ']')) {
			return string(token), nil
		}
	}
}
