package formats

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/input"
)

// METIS graph files have a header "n m [fmt [ncon]]", then a line for
// each vertex from 1 on, with its neighbours. A blank line is a vertex too. The
// digits of fmt say whether there are vertex sizes, vertex weights, edge weights.

type metis struct {
	vertices, ends int64 // an edge has two ends
	leading        int   // fields before the neighbours
	weighted       bool
}

func (f *File) readMETISHeader() (m metis, header line, err error) {
	header = f.firstLine("%")
	numbers, err := wholes(bytes.Fields(header.text))
	if err != nil || len(numbers) < 2 || len(numbers) > 4 || slices.Min(numbers) < 0 {
		return m, header, f.headError(header, "a METIS header has the numbers of vertices and edges, and perhaps fmt and ncon")
	}
	numbers = append(numbers, 0, 0)
	flags, constraints := numbers[2], min(max(numbers[3], 1), math.MaxInt32)
	if !slices.Contains([]int64{0, 1, 10, 11, 100, 101, 110, 111}, flags) {
		return m, header, f.headError(header, "fmt is %d, but it must be up to three digits, each 0 or 1", flags)
	}
	m = metis{numbers[0], 2 * min(numbers[1], math.MaxInt64/4), int(flags/100 + flags/10%10*constraints), flags%10 == 1}
	// In the 10th DIMACS challenge, 100 marks loops and repeats instead, and m counts ends.
	if flags == 100 && !m.try(f.in.Head[header.end:]).symmetric {
		m.ends, m.leading = m.ends/2, 0
	}
	return m, header, nil
}

// A trial is what some lines give, if they are read as METIS.
type trial struct {
	symmetric   bool
	lines, ends int64
	widths      map[int]bool // the numbers of fields that lines have
}

func (m *metis) try(text []byte) trial {
	var p parser
	t := trial{symmetric: true, widths: map[int]bool{}}
	for l := range linesOf(text) {
		t.symmetric = m.parse(&p, l.text) == nil && t.symmetric
		if !startsWith(l.text, "%") && (len(l.text) > 0 || p.record <= m.vertices) {
			t.widths[len(bytes.Fields(l.text))] = true
		}
	}
	listed := map[[2]int64]bool{}
	for _, e := range p.Edges {
		listed[[2]int64{e.From, e.To}] = true
	}
	for _, e := range p.Edges {
		t.symmetric = t.symmetric && e.From != e.To && (e.To > p.record || listed[[2]int64{e.To, e.From}])
	}
	t.lines, t.ends = p.record, p.entries
	return t
}

// isMETIS tries the head. The format has no mark, but an edge list will hardly
// pass for a symmetric adjacency with the right sizes.
func isMETIS(f *File) bool {
	m, header, err := f.readMETISHeader()
	if err != nil {
		return false
	}
	switch t := m.try(f.in.Head[header.end:]); {
	case f.hasExtension(".graph", ".metis"): // unless it is plainly an edge list
		return t.symmetric || len(t.widths) != 1 || (!t.widths[2] && !t.widths[3])
	case f.in.Complete:
		return t.symmetric && t.lines >= m.vertices && t.ends == m.ends && m.ends > 0
	default:
		return t.symmetric && len(t.widths) > 2
	}
}

func openMETIS(f *File, c *comm.Comm) error {
	m, header, err := f.readMETISHeader()
	if err != nil {
		return err
	}
	if err := f.promise(c, m.vertices, m.ends, 2); err != nil {
		return err
	}
	f.read = func(r *reading) error {
		lines, err := r.lines(f.in, input.Scan{Skip: header.end, Count: input.LinesThat(isMETISLine)}, m.parse)
		if err != nil {
			return err
		}
		if lines < m.vertices {
			return fmt.Errorf("%w (a vertex without edges needs a blank line)", r.expect("vertices", m.vertices, lines))
		}
		arcs := r.entries()
		if arcs < m.ends {
			return fmt.Errorf("%s ends early or lacks edges: its header promises %d ends of edges, but it lists %d", f.in.Name, m.ends, arcs)
		} else if arcs > m.ends {
			f.warn("its header promises %d ends of edges, but it lists %d", m.ends, arcs)
		}
		return nil
	}
	return nil
}

func isMETISLine(line []byte) bool { return !startsWith(bytes.TrimSpace(line), "%") }

func (m *metis) parse(p *parser, line []byte) error {
	if startsWith(line, "%") {
		return nil
	}
	p.record++
	words, err := p.words(line)
	step := 1
	if m.weighted {
		step = 2
	}
	switch {
	case err != nil || (p.record > m.vertices && len(words) == 0):
		return err
	case p.record > m.vertices:
		return fmt.Errorf("this would be vertex %d, but the header promises only %d", p.record, m.vertices)
	case len(words) < m.leading:
		return fmt.Errorf("the vertex lacks its %d sizes and weights", m.leading)
	case (len(words)-m.leading)%step != 0:
		return errors.New("the last neighbour has no weight")
	}
	p.Vertices = append(p.Vertices, p.record)
	for pair := range slices.Chunk(words[m.leading:], step) {
		neighbour, err := numberedVertex(pair[0], 1, m.vertices)
		weight := 1.0
		if err == nil && m.weighted {
			weight, err = readWeight(pair[1], 0)
		}
		if err != nil {
			return err
		}
		p.entries++
		p.add(p.record, neighbour, weight)
	}
	return nil
}

func writeMETIS(w *writing) error {
	flags := ""
	switch {
	case w.Directed:
		return errors.New("a METIS file cannot hold a directed graph; pass --undirected")
	case w.Weighted && (!w.WholeWeights || w.Lightest < 1):
		return errors.New("a METIS file can hold only positive whole weights; pass --unweighted")
	case w.Weighted:
		flags = " 001"
	}
	if err := w.print(w.file, "%d %d%s\n", w.Vertices, w.Edges, flags); err != nil {
		return err
	}
	if err := w.mapping(1); err != nil {
		return err
	}
	return w.eachVertex(w.file, func(text []byte, _ uint32, arcs []arc) []byte {
		for i, a := range arcs {
			if i > 0 {
				text = append(text, ' ')
			}
			text = w.appendWeight(appendNumber(text, a.Index+1), ' ', a)
		}
		return append(text, '\n')
	})
}
