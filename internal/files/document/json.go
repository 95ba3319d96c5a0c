package document

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
)

// NodeLink is the JSON of NetworkX and D3: an object with a list of nodes, and one of links or edges.
func NodeLink(text io.Reader, g *Graph) error {
	r := &nodeLink{Graph: g, decoder: json.NewDecoder(text)}
	switch err := r.object(); {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return errCut
	case err != nil:
		return fmt.Errorf("at byte %d: %w", r.decoder.InputOffset(), err)
	case !r.hasLinks:
		return errors.New(`it is JSON, but has no list of "links" or "edges"`)
	}
	if _, err := r.decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New("more follows the graph's object")
	}
	for i := range g.Edges {
		g.Edges[i].Directed = g.Directed
	}
	return g.checkDeclared()
}

type nodeLink struct {
	*Graph
	decoder  *json.Decoder
	hasLinks bool
}

func (r *nodeLink) expect(delimiter json.Delim) error {
	token, err := r.decoder.Token()
	if err == nil && token != delimiter {
		return fmt.Errorf("expected %v, but found %.40q", delimiter, fmt.Sprint(token))
	}
	return err
}

func (r *nodeLink) object() error {
	err := r.expect('{')
	for err == nil && r.decoder.More() {
		var key json.Token
		switch key, err = r.decoder.Token(); key {
		case nil:
		case "directed":
			err = r.decoder.Decode(&r.Directed)
		case "nodes":
			err = r.list(r.node)
		case "links", "edges":
			r.hasLinks, err = true, r.list(r.link)
		default:
			err = r.decoder.Decode(new(json.RawMessage)) // which limits its own nesting
		}
	}
	if err != nil {
		return err
	}
	return r.expect('}')
}

func (r *nodeLink) list(take func([]attribute) error) error {
	err := r.expect('[')
	for err == nil && r.decoder.More() {
		var fields map[string]json.RawMessage
		if err = r.decoder.Decode(&fields); err == nil {
			var attributes []attribute
			for _, name := range slices.Sorted(maps.Keys(fields)) {
				attributes = append(attributes, attribute{name, textOf(fields[name])})
			}
			err = take(attributes)
		}
	}
	if err != nil {
		return err
	}
	return r.expect(']')
}

// textOf leaves a number as it is written. A list, which is how NetworkX writes a tuple, loses its blanks.
func textOf(value json.RawMessage) (text string) {
	if json.Unmarshal(value, &text) != nil {
		var compact bytes.Buffer
		_ = json.Compact(&compact, value) // the decoder has checked it
		return compact.String()
	}
	return text
}

// node takes one without an id by its place in the list, as D3 does.
func (r *nodeLink) node(attributes []attribute) error {
	id := valueOf(attributes, "id")
	v, err := r.declare(cmp.Or(id, strconv.Itoa(r.declared)))
	if id == "" {
		r.labels[v] = valueOf(attributes, "name")
	}
	return err
}

func (r *nodeLink) link(attributes []attribute) error {
	if err := r.join(valueOf(attributes, "source"), valueOf(attributes, "target"), false); err != nil {
		return err
	}
	return r.describeAll(withoutEnds(attributes))
}
