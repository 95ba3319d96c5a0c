package formats

import (
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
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
	if comm.Any(w.c, slices.ContainsFunc(w.IDs.Names, cells.IsFormula)) {
		w.warn("some ids begin with =, +, - or @, and a spreadsheet would run them as formulas; they were kept as they are")
	}
	if err := w.print(w.file, "%s\n", strings.Join(names, string(separator))); err != nil {
		return err
	}
	return w.rows(w.file, separator, true)
}

// rows writes each edge once.
func (w *writing) rows(to output, separator byte, keepLone bool) error {
	if keepLone {
		w.warnOfLone()
	}
	return w.eachVertex(to, func(text []byte, v uint32, arcs []arc) []byte {
		for _, a := range w.listed(v, arcs, keepLone) {
			text = w.appendID(append(w.appendID(text, v), separator), a.Local)
			text = append(w.appendWeight(text, separator, a), '\n')
		}
		return text
	})
}

// listed returns those of a vertex's sorted arcs that a list of edges has under it. With keepLone, a vertex
// without edges gets a loop, which is the only way for such a list to hold it.
func (w *writing) listed(v uint32, arcs []arc, keepLone bool) []arc {
	if keepLone && w.isLone(v) {
		return []arc{{Local: v, Index: w.Index[v], Weight: 1}}
	}
	for !w.Directed && len(arcs) > 0 && arcs[0].Index < w.Index[v] {
		arcs = arcs[1:]
	}
	return arcs
}

func (w *writing) isLone(v uint32) bool { return w.Out.Degree(v)+w.In.Degree(v) == 0 }

func (w *writing) warnOfLone() {
	lone := 0
	for _, v := range w.Order {
		if w.isLone(v) {
			lone++
		}
	}
	if lone = comm.Sum(w.c, lone); lone > 0 {
		w.warn("%d vertices have no edges, and were written as self-loops so that they stay", lone)
	}
}
