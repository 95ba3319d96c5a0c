package formats

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
)

// DIMACS: comments "c …", a line "p KIND n m", then arcs "a u v w" (shortest paths,
// 9th challenge; maximum flow, 1st) or edges "e u v" (colouring and cliques, 2nd).

var problemLine = regexp.MustCompile(`^p\s+(\w+)\s+(\d+)\s+(\d+)$`)

// undirectedNote is what our writer says when it lists each edge as two arcs.
const undirectedNote = "c undirected: each edge is listed as two arcs\n"

func isDIMACS(f *File) bool { return problemLine.Match(f.firstLine("c").text) }

func openDIMACS(f *File, c *comm.Comm) error {
	header := f.firstLine("c")
	match := problemLine.FindSubmatch(header.text)
	if match == nil {
		return f.headError(header, "expected the problem line: p, a kind, and the numbers of vertices and edges")
	}
	sizes, err := wholes(match[2:])
	if err != nil {
		return f.headError(header, "the size %w", err)
	}
	vertices, promised, kind := sizes[0], sizes[1], string(match[1])
	hasArcs := kind == "sp" || kind == "max"
	if !hasArcs && kind != "edge" && kind != "edges" && kind != "col" {
		return f.headError(header, "the problem %q is not a graph of kind sp, max, edge or col", kind)
	}
	if err := f.promise(c, vertices, promised, 3); err != nil {
		return err
	}
	f.info.Directed = hasArcs && !bytes.Contains(f.in.Head[:header.start], []byte(undirectedNote))
	f.read = func(r *reading) error {
		if _, err := r.lines(f.in, input.Scan{Skip: header.end}, func(p *parser, line []byte) error {
			return parseDIMACS(p, line, vertices)
		}); err != nil {
			return err
		}
		// Colouring instances disagree on whether an edge counts once or twice.
		if found := r.entries(); hasArcs || (2*found != promised && found != 2*promised) {
			if err := r.expect("edges", promised, found); err != nil {
				return err
			}
		}
		r.numbered(1, vertices)
		return nil
	}
	return nil
}

func parseDIMACS(p *parser, line []byte, vertices int64) error {
	if len(line) == 0 || startsWith(line, "cndvx") { // comments, and notes on vertices
		return nil
	}
	words, err := p.words(line)
	if err != nil || len(words) == 0 {
		return err
	}
	if letter := string(words[0]); letter != "a" && letter != "e" {
		return fmt.Errorf("a line cannot begin with %s here: expected a, e, n or c", cells.Quote(words[0]))
	}
	e, err := entry(words[1:], vertices, vertices, line[0] == 'a' || len(words) > 3)
	p.entries++
	p.add(e.From, e.To, e.Weight)
	return err
}

func writeDIMACS(w *writing) error {
	if w.Weighted && !w.WholeWeights {
		return errors.New("a DIMACS file can hold only whole weights; pass --unweighted")
	}
	if _, extension, _ := splitName(w.path); !w.Directed && !w.Weighted && extension != ".gr" {
		if err := w.print(w.file, "p edge %d %d\n", w.Vertices, w.Edges); err != nil {
			return err
		}
		return w.entries("e ", func(from, to uint32) bool { return from < to })
	}
	note := ""
	if !w.Directed {
		note = undirectedNote
	}
	if err := w.print(w.file, "%sp sp %d %d\n", note, w.Vertices, w.arcs()); err != nil {
		return err
	}
	w.unitWeights = true
	return w.entries("a ", func(uint32, uint32) bool { return true })
}
