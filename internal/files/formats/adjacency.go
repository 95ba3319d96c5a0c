package formats

import (
	"fmt"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
)

// An adjacency list has a vertex and then its neighbours in each line. Pregel+
// puts their number in between. Neither has weights.

func openAdjacency(f *File, _ *comm.Comm) error {
	return f.openLists(cells.Blanks, func(words [][]byte) ([][]byte, error) { return words[1:], nil })
}

func openPregel(f *File, _ *comm.Comm) error { return f.openLists(cells.Blanks, afterDegree) }

func afterDegree(words [][]byte) ([][]byte, error) {
	if len(words) == 1 {
		return nil, fmt.Errorf("the vertex %s has no degree", cells.Quote(words[0]))
	}
	degree, err := cells.Whole(words[1])
	if err != nil {
		return nil, fmt.Errorf("the degree %w", err)
	} else if degree != int64(len(words)-2) {
		return nil, fmt.Errorf("the degree is %d, but %d neighbours follow", degree, len(words)-2)
	}
	return words[2:], nil
}

// openLists opens a format whose lines begin with a vertex, and end with its neighbours.
func (f *File) openLists(separator byte, neighboursIn func(fields [][]byte) ([][]byte, error)) (err error) {
	s := f.sample()
	rows := splitRows(s.rows, separator)
	directed, named := s.hints()
	f.info.Directed = directed
	fits := func(fields [][]byte) bool {
		if len(fields) == 0 {
			return false
		}
		_, err := neighboursIn(fields)
		return err == nil
	}
	areWords := len(rows) > 0 && !most(rows, func(r row) bool {
		return r.isNumber(0) && r.isNumber(len(r.fields)-1)
	})
	f.findIDs(named || areWords, rows, 0)
	var scan input.Scan
	if f.ids.named && (areWords || f.options.Hashtags == Yes) {
		if scan.Skip, err = f.allowHashtags(s, separator, fits, s.top); err != nil {
			return err
		}
	}
	f.read = func(r *reading) error {
		_, err := r.lines(f.in, scan, func(p *parser, line []byte) error {
			marked := isComment(line)
			if len(line) == 0 || (marked && (!f.tags.possible || !mayBeRow(line))) {
				return nil
			}
			fields, err := p.split(line, separator)
			if err != nil || len(fields) == 0 {
				return err
			}
			neighbours, err := neighboursIn(fields)
			switch {
			case marked && err != nil:
				return nil
			case err != nil:
				return err
			case marked:
				f.tags.doubt(line)
			}
			return f.addList(p, fields[0], neighbours)
		})
		return err
	}
	return nil
}

func (f *File) addList(p *parser, id []byte, neighbours [][]byte) error {
	vertex, err := f.ids.read(p, id)
	if err != nil {
		return err
	}
	p.Vertices = append(p.Vertices, vertex)
	for _, id := range neighbours {
		f.tags.see(id)
		neighbour, err := f.ids.read(p, id)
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
