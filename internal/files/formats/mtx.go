package formats

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"sort"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
	"graphmeter/io/edges"
)

// Matrix Market files have a banner, sizes, and
// entries numbered from 1. Entry (i, j) is an edge from i to j. In a rectangular
// matrix rows and columns are different vertices: column j is vertex rows+j.

var matrixBanner = regexp.MustCompile(`(?i)^%{1,2}\s*MatrixMarket\b`)

func isMatrixMarket(f *File) bool {
	if matrixBanner.Match(f.firstLine("").text) {
		return true
	}
	// Without a banner, a square matrix is an edge list under a size line, whose ids may begin at 0.
	sizes, err := wholes(sizeFields(f.firstLine("%").text))
	return f.hasExtension(".mtx") && err == nil && len(sizes) == 3 && sizes[0] != sizes[1]
}

type matrix struct {
	rows, columns, entries int64
	columnOffset           int64
	dense, weighted        bool
	symmetry               string
	separator              byte
}

func openMatrixMarket(f *File, c *comm.Comm) error {
	m, skip, err := f.readMatrixHeader()
	if err != nil {
		return err
	}
	vertices, entryBytes, scan := m.rows, int64(4), input.Scan{Skip: skip}
	if m.rows != m.columns {
		vertices += m.columns
	}
	if m.dense {
		entryBytes, scan.Count = 2, input.LinesThat(isMatrixEntry)
	}
	if err := f.promise(c, vertices, m.entries, entryBytes); err != nil {
		return err
	}
	f.info.Directed = m.rows == m.columns && m.symmetry != "symmetric"
	f.symmetric = m.symmetry != "general"
	bothWays := m.symmetry == "skew-symmetric" || (m.symmetry == "symmetric" && f.options.Directed == Yes)
	f.read = func(r *reading) error {
		if m.rows != m.columns && !f.twoSided {
			m.columnOffset = m.rows
		}
		if _, err := r.lines(f.in, scan, func(p *parser, line []byte) error { return m.parse(p, line, bothWays) }); err != nil {
			return err
		}
		err := r.expect("entries", m.entries, r.entries())
		if err == nil {
			r.numbered(1, vertices)
		}
		return err
	}
	return nil
}

func (f *File) readMatrixHeader() (m matrix, skip int, err error) {
	banner := f.firstLine("")
	kind := strings.Fields(strings.ToLower(string(matrixBanner.ReplaceAll(banner.text, nil))))
	if !matrixBanner.Match(banner.text) {
		kind = []string{"matrix", "coordinate", "pattern", "general"}
		if rows := f.sample().rows; len(rows) > 1 && len(rows[1].fields) > 2 {
			kind[2] = "real"
		}
		f.warn("it has no banner, and was read as a general matrix; for a plain list of edges pass --format edges")
	}
	switch {
	case len(kind) != 4 || kind[0] != "matrix" || (kind[1] != "coordinate" && kind[1] != "array"):
		return m, 0, f.headError(banner, "the banner must go on with matrix, coordinate or array, a type and a symmetry")
	case !slices.Contains([]string{"real", "double", "integer", "pattern"}, kind[2]):
		return m, 0, f.headError(banner, "entries of type %q cannot be weights", kind[2])
	case !slices.Contains([]string{"general", "symmetric", "skew-symmetric"}, kind[3]):
		return m, 0, f.headError(banner, "a real matrix cannot have the symmetry %q", kind[3])
	}
	m.dense, m.weighted, m.symmetry = kind[1] == "array", kind[2] != "pattern", kind[3]
	if m.separator = cells.Blanks; !m.dense {
		m.separator = f.numberSeparator()
	}

	sizeLine := f.firstLine("%")
	sizes, err := wholes(sizeFields(sizeLine.text))
	if m.dense && len(sizes) == 2 {
		sizes = append(sizes, 0)
	}
	if err != nil || len(sizes) != 3 || slices.Min(sizes) < 0 {
		return m, 0, f.headError(sizeLine, "expected the numbers of rows, columns and entries")
	}
	// Sizes past any limit stay so, and cannot overflow.
	m.rows, m.columns, m.entries = min(sizes[0], math.MaxInt64/2), min(sizes[1], math.MaxInt64/2), sizes[2]
	if m.symmetry != "general" && m.rows != m.columns {
		return m, 0, f.headError(sizeLine, "a %s matrix must be square", m.symmetry)
	}
	if m.dense && max(m.rows, m.columns) <= math.MaxInt32 {
		m.entries = m.entriesBefore(m.columns)
	}
	return m, sizeLine.end, nil
}

func isMatrixEntry(line []byte) bool {
	line = bytes.TrimSpace(line)
	return len(line) > 0 && line[0] != '%'
}

// entriesBefore counts those of a dense matrix in that many columns. With a
// symmetry only the lower triangle is stored; if skew, without the diagonal.
func (m *matrix) entriesBefore(columns int64) int64 {
	switch m.symmetry {
	case "symmetric":
		return columns*m.rows - columns*(columns-1)/2
	case "skew-symmetric":
		return columns*m.rows - columns*(columns+1)/2
	}
	return columns * m.rows
}

func (m *matrix) parse(p *parser, line []byte, bothWays bool) error {
	if len(line) == 0 || line[0] == '%' {
		return nil
	}
	p.entries++
	words, err := p.split(line, m.separator)
	if err != nil {
		return err
	}
	var e edges.Edge
	if m.dense {
		column := int64(sort.Search(int(m.columns), func(j int) bool { return m.entriesBefore(int64(j+1)) > p.record }))
		e.From, e.To = m.rows+1-(m.entriesBefore(column+1)-p.record), column+1
		p.record++
		if e.Weight, err = readWeight(line, 0); e.Weight == 0 {
			return err
		}
	} else if e, err = entry(words, m.rows, m.columns, m.weighted); err != nil {
		return err
	}
	e.To += m.columnOffset
	if p.add(e.From, e.To, e.Weight); bothWays && e.From != e.To {
		if m.symmetry == "skew-symmetric" {
			e.Weight = -e.Weight
		}
		p.add(e.To, e.From, e.Weight)
	}
	return nil
}

func writeMatrixMarket(w *writing) error {
	kind, symmetry := "pattern", "symmetric"
	if w.Weighted {
		if kind = "real"; w.WholeWeights {
			kind = "integer"
		}
	}
	if w.Directed {
		symmetry = "general"
	}
	if err := w.print(w.file, "%%%%MatrixMarket matrix coordinate %s %s\n%d %[3]d %d\n", kind, symmetry, w.Vertices, w.Edges); err != nil {
		return err
	}
	return w.entries("", func(from, to uint32) bool { return w.Directed || from > to })
}
