package formats

import (
	"fmt"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
)

// An adjacency list has a vertex and then its neighbours in each line. Pregel+
// puts their number in between. Neither has weights.

func openAdjacency(f *File, _ *comm.Comm) error { return f.openLists(false) }
func openPregel(f *File, _ *comm.Comm) error    { return f.openLists(true) }

func (f *File) openLists(counted bool) error {
	s := f.sample()
	rows := splitRows(s.rows, cells.Blanks)
	directed, named := s.hints()
	f.info.Directed = directed
	f.ids.named = f.options.StringIDs.or(named || (len(rows) > 0 && !most(rows, func(r row) bool { return r.isNumber(0) })))
	f.read = func(r *reading) error {
		_, err := r.lines(f.in, input.Scan{}, func(p *parser, line []byte) error { return f.parseList(p, line, counted) })
		return err
	}
	return nil
}

func (f *File) parseList(p *parser, line []byte, counted bool) error {
	if isComment(line) {
		return nil
	}
	words, err := p.words(line)
	if err != nil || len(words) == 0 {
		return err
	}
	vertex, err := f.ids.read(p, words[0])
	if err != nil {
		return err
	}
	neighbours := words[1:]
	if counted {
		if len(neighbours) == 0 {
			return fmt.Errorf("the vertex %s has no degree", cells.Quote(words[0]))
		}
		degree, err := cells.Whole(neighbours[0])
		if neighbours = neighbours[1:]; err != nil {
			return fmt.Errorf("the degree %w", err)
		} else if degree != int64(len(neighbours)) {
			return fmt.Errorf("the degree is %d, but %d neighbours follow", degree, len(neighbours))
		}
	}
	p.Vertices = append(p.Vertices, vertex)
	for _, word := range neighbours {
		neighbour, err := f.ids.read(p, word)
		if err != nil {
			return err
		}
		p.add(vertex, neighbour, 1)
	}
	return nil
}

func writeAdjacency(w *writing) error { return w.lists(false) }
func writePregel(w *writing) error    { return w.lists(true) }

func (w *writing) lists(counted bool) error {
	w.loseWeights()
	w.loseDirection()
	return w.eachVertex(w.file, func(text []byte, v uint32, arcs []arc) []byte {
		if text = w.appendID(text, v); counted {
			text = appendNumber(append(text, '\t'), len(arcs))
		}
		for _, a := range arcs {
			text = w.appendID(append(text, ' '), a.Local)
		}
		return append(text, '\n')
	})
}
