package formats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/graph/idorder"
	"graphmeter/internal/machine/par"
)

// A Writer is a graph file in the making. Nothing appears before [Writer.Commit].
type Writer struct{ writing }

type writing struct {
	*idorder.Graph
	c      *comm.Comm
	team   *par.Team
	format format
	path   string
	file   output
	// files are all that the format needs; the first is file.
	files    []output
	warnings []string
	// unitWeights has an unweighted graph written with weights of 1.
	unitWeights bool
}

type output struct {
	*outfile.File
	path string
}

type arc = idorder.Arc

// Create prepares to write a graph in a format. If none is named, the path's
// extension tells; an unknown one means an edge list. It is collective.
func Create(c *comm.Comm, path, formatName string) (*Writer, error) {
	if formatName == "" {
		_, extension, _ := splitName(path)
		formatName = "edges"
		for _, candidate := range table() {
			if slices.Contains(candidate.extensions, extension) {
				formatName = candidate.name
			}
		}
	}
	format, err := findFormat(formatName)
	if err != nil {
		return nil, err
	}
	if format.write == nil {
		return nil, fmt.Errorf("%s files are read, but not written: choose from %s", format.name, strings.Join(Writable(), ", "))
	}
	w := &Writer{writing{c: c, team: par.NewTeam(c.Threads()), format: format, path: path}}
	if w.file, err = w.create(path); err != nil {
		return nil, err
	}
	return w, nil
}

// Write writes the graph, and returns what the user should know about the result.
// It is collective.
func (w *Writer) Write(g *idorder.Graph) (warnings []string, err error) {
	w.Graph = g
	g.Survey(w.c, w.team)
	if err := w.file.Expect(g.Edges * min(8, 2*outfile.LeastPerNumber(g.Vertices))); err != nil {
		return nil, err
	}
	if err := w.format.write(&w.writing); err != nil {
		return nil, err
	}
	for _, file := range w.files {
		if err := file.Seal(); err != nil {
			return nil, err
		}
	}
	return w.warnings, nil
}

// Commit puts the files in their places, the first one last. It is collective.
func (w *Writer) Commit() error {
	for _, file := range slices.Backward(w.files) {
		if err := file.Commit(); err != nil {
			return err
		}
	}
	return nil
}

// Path returns the name of the first file.
func (w *Writer) Path() string { return w.path }

// Format returns the name of the format.
func (w *Writer) Format() string { return w.format.name }

// Discard removes what was not committed.
func (w *Writer) Discard() {
	for _, file := range w.files {
		file.Discard()
	}
}

func (w *writing) create(path string) (output, error) {
	file, err := outfile.Create(w.c, path)
	if err != nil {
		return output{}, err
	}
	w.files = append(w.files, output{file, path})
	return output{file, path}, nil
}

func (w *writing) warn(format string, args ...any) {
	w.warnings = append(w.warnings, w.path+": "+fmt.Sprintf(format, args...))
}

func (w *writing) loseWeights() {
	if w.Weighted {
		w.warn("the format %s has no weights, so they were left out", w.format.name)
	}
}

func (w *writing) loseDirection() {
	if w.Directed {
		w.warn("the file cannot say that the graph is directed; read it with --directed")
	}
}

// arcs returns the number of edges, with an undirected one counted at both ends.
func (w *writing) arcs() int64 {
	if w.Directed {
		return w.Edges
	}
	return 2 * w.Edges
}

func (w *writing) print(to output, format string, args ...any) error {
	return to.Put(fmt.Appendf(nil, format, args...))
}

// pieces calls render on runs of vertices in id order, and writes the results.
// Runs have about equal numbers of arcs.
func (w *writing) pieces(to output, render func(worker int, text []byte, vertices []uint32) []byte) error {
	const arcsPerPiece = 1 << 16
	starts, arcs := []int{0}, 0
	for i, v := range w.Order {
		if arcs += 1 + w.Out.Degree(v); arcs >= arcsPerPiece || i == len(w.Order)-1 {
			starts, arcs = append(starts, i+1), 0
		}
	}
	return to.Append(w.team, len(starts)-1, func(worker, piece int, text []byte) []byte {
		return render(worker, text, w.Order[starts[piece]:starts[piece+1]])
	})
}

func (w *writing) eachID(to output, render func(text []byte, v uint32) []byte) error {
	return w.pieces(to, func(_ int, text []byte, vertices []uint32) []byte {
		for _, v := range vertices {
			text = render(text, v)
		}
		return text
	})
}

func (w *writing) eachVertex(to output, render func(text []byte, v uint32, arcs []arc) []byte) error {
	sorters := par.NewPrivate[idorder.Sorter](w.team)
	return w.pieces(to, func(worker int, text []byte, vertices []uint32) []byte {
		for _, v := range vertices {
			text = render(text, v, sorters.Of(worker).Row(w.Out, v, w.Index))
		}
		return text
	})
}

func (w *writing) eachArc(to output, render func(text []byte, from uint32, a arc) []byte) error {
	return w.eachVertex(to, func(text []byte, v uint32, arcs []arc) []byte {
		for _, a := range arcs {
			text = render(text, v, a)
		}
		return text
	})
}

// entries writes "u v [weight]" with ids from 1 for each arc that is kept.
func (w *writing) entries(prefix string, keep func(from, to uint32) bool) error {
	if err := w.mapping(1); err != nil {
		return err
	}
	return w.eachArc(w.file, func(text []byte, from uint32, a arc) []byte {
		if !keep(w.Index[from], a.Index) {
			return text
		}
		text = append(appendNumber(append(text, prefix...), w.Index[from]+1), ' ')
		return append(w.appendWeight(appendNumber(text, a.Index+1), ' ', a), '\n')
	})
}

// mapping writes a file of "number id" lines beside one that numbers its vertices
// from first, unless the numbers are the ids.
func (w *writing) mapping(first uint32) error {
	if !comm.Any(w.c, slices.ContainsFunc(w.Order, func(v uint32) bool {
		return w.Named || w.IDs.Numbers[v] != int64(w.Index[v]+first)
	})) {
		return nil
	}
	if w.file.IsStream() {
		w.warn("the vertices were renumbered from %d in the order of their ids", first)
		return nil
	}
	_, _, compression := splitName(w.path)
	to, err := w.create(strings.TrimSuffix(w.path, compression) + ".ids" + compression)
	if err != nil {
		return err
	}
	w.warn("the vertices were renumbered from %d; %s has their ids", first, to.path)
	return w.eachID(to, func(text []byte, v uint32) []byte {
		return append(w.appendID(append(appendNumber(text, w.Index[v]+first), ' '), v), '\n')
	})
}

func (w *writing) appendID(text []byte, v uint32) []byte { return cells.AppendID(text, &w.IDs, int(v)) }

func (w *writing) appendWeight(text []byte, separator byte, a arc) []byte {
	if !w.Weighted && !w.unitWeights {
		return text
	}
	return cells.AppendReal(append(text, separator), a.Weight)
}

func appendNumber[T int | int64 | uint32](text []byte, number T) []byte {
	return strconv.AppendInt(text, int64(number), 10)
}
