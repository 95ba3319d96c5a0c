package formats

import (
	"strings"

	"graphmeter/comm"
)

// writeEdges adds comments only where they are needed, and never to the files
// that GAP reads, since it knows no comments.
func writeEdges(w *writing) error {
	var comments string
	_, extension, _ := splitName(w.path)
	if extension == ".el" && w.Weighted {
		w.warn("it has weights, which GAP expects only in a .wel file; --unweighted leaves them out")
	}
	if extension == ".el" || extension == ".wel" {
		w.loseDirection()
	} else if w.Directed {
		comments = "# Directed graph\n"
	}
	if w.Named {
		comments += namesHint + "\n"
	}
	if err := w.print(w.file, "%s", comments); err != nil {
		return err
	}
	return w.rows(w.file, ' ', true)
}

func writeCSV(w *writing) error { return w.table(',') }
func writeTSV(w *writing) error { return w.table('\t') }

func (w *writing) table(separator byte) error {
	names := []string{"source", "target"}
	if w.Weighted {
		names = append(names, "weight")
	}
	w.loseDirection()
	if err := w.print(w.file, "%s\n", strings.Join(names, string(separator))); err != nil {
		return err
	}
	return w.rows(w.file, separator, true)
}

// rows writes each edge once. With keepLone, a vertex without edges gets a loop,
// which is the only way for a list of edges to hold it.
func (w *writing) rows(to output, separator byte, keepLone bool) error {
	isLone := func(v uint32) bool { return keepLone && w.Out.Degree(v)+w.In.Degree(v) == 0 }
	lone := 0
	for _, v := range w.Order {
		if isLone(v) {
			lone++
		}
	}
	if lone = comm.Sum(w.c, lone); lone > 0 {
		w.warn("%d vertices have no edges, and were written as self-loops so that they stay", lone)
	}
	return w.eachVertex(to, func(text []byte, v uint32, arcs []arc) []byte {
		if isLone(v) {
			arcs = []arc{{Local: v, Index: w.Index[v], Weight: 1}}
		}
		for _, a := range arcs {
			if w.Directed || w.Index[v] <= a.Index {
				text = w.appendID(append(w.appendID(text, v), separator), a.Local)
				text = append(w.appendWeight(text, separator, a), '\n')
			}
		}
		return text
	})
}
