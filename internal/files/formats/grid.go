package formats

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
)

// An adjacency matrix as a table, as pandas, R, NumPy and Gephi write it. The cell in row i and
// column j is the weight of an edge from i to j; 0, an empty cell, NA and Inf are no edge.

type grid struct {
	// labels name the columns. Without a header they count from 0.
	labels [][]byte
	// labelled rows begin with their vertex. Others are in the order of the columns.
	labelled bool
	// trailing says that each row ends with a separator.
	headed, trailing bool
	body             []row
}

// findGrid returns the first reading under which the rows are a square table of numbers.
func findGrid(s *sample) (g grid, found bool) {
	rows := s.rows
	for len(rows) > 2 && filled(rows[0].fields) == 1 && (!rows[0].isNumber(0) || slices.Equal(sizesIn(rows[0]), []int64{int64(len(rows[1].fields))})) &&
		len(rows[0].cell(0)) > 0 {
		rows = rows[1:] // a title, or the number of vertices
	}
	if every(rows, func(r row) bool { return len(r.cell(len(r.fields)-1)) == 0 }) {
		g, found = findSquare(withoutLastField(rows), s.whole)
		if g.trailing = true; found {
			return g, true
		}
	}
	return findSquare(rows, s.whole)
}

func withoutLastField(rows []row) []row {
	rows = slices.Clone(rows)
	for i, r := range rows {
		rows[i].fields = r.fields[:max(0, len(r.fields)-1)]
	}
	return rows
}

func findSquare(rows []row, whole bool) (g grid, found bool) {
	if len(rows) < 2 || len(rows[1].fields) < 2 {
		return g, false
	}
	header, width := rows[0].fields, len(rows[1].fields)
	counted := make([][]byte, width)
	for i := range counted {
		counted[i] = strconv.AppendInt(nil, int64(i), 10)
	}
	readings := []grid{{labels: counted, body: rows}}
	if len(header) == width || len(header) == width-1 {
		readings = slices.Insert(readings, 0, grid{labels: header[len(header)-width+1:], labelled: true, headed: true, body: rows[1:]})
	}
	if isCounting(header) || !slices.ContainsFunc(header, cells.IsNumber) {
		readings = slices.Insert(readings, len(readings)-1, grid{labels: header, headed: true, body: rows[1:]})
	}
	at := slices.IndexFunc(readings, func(g grid) bool { return g.isSquare(whole) })
	return readings[max(at, 0)], at >= 0
}

// isCounting reports whether the fields count up from 0 or 1.
func isCounting(fields [][]byte) bool {
	numbers, err := wholes(fields)
	for i, number := range numbers {
		if number != numbers[0]+int64(i) {
			return false
		}
	}
	return err == nil && len(numbers) > 0 && uint64(numbers[0]) <= 1
}

func (g grid) cellsOf(fields [][]byte) [][]byte {
	if g.labelled && len(fields) > 0 {
		return fields[1:]
	}
	return fields
}

func (g grid) isSquare(whole bool) bool {
	if len(g.body) > len(g.labels) || (whole && len(g.body) < len(g.labels)) {
		return false
	}
	unused := map[string]bool{}
	for _, label := range g.labels {
		unused[string(label)] = true
	}
	return every(g.body, func(r row) bool {
		known := unused[string(r.cell(0))]
		delete(unused, string(r.cell(0)))
		return (known || !g.labelled) && len(g.cellsOf(r.fields)) == len(g.labels) && !slices.ContainsFunc(g.cellsOf(r.fields), func(cell []byte) bool {
			_, err := gridWeight(cell)
			return err != nil
		})
	})
}

// gridWeight returns 0 for no edge.
func gridWeight(cell []byte) (float64, error) {
	if len(cell) == 0 || string(cell) == "0" {
		return 0, nil
	}
	weight, err := readWeight(cell, 0)
	if math.IsNaN(weight) || math.IsInf(weight, 1) {
		weight = 0
	}
	return weight, err
}

// signs counts the marks of an adjacency matrix: an empty diagonal, symmetry, and only 0 and 1.
func (g grid) signs() (count int) {
	at := func(i, j int) float64 {
		weight, _ := gridWeight(g.cellsOf(g.body[i].fields)[j])
		return weight
	}
	hollow, symmetric, bits := true, true, true
	for i := range g.body {
		hollow = hollow && at(i, i) == 0
		for j := range g.labels {
			symmetric = symmetric && (j >= len(g.body) || at(i, j) == at(j, i))
			bits = bits && (at(i, j) == 0 || at(i, j) == 1)
		}
	}
	for _, holds := range []bool{hollow, symmetric, bits} {
		if holds {
			count++
		}
	}
	return count
}

// isGrid asks more of a table of three columns, which three weighted edges are too.
func isGrid(f *File) bool {
	g, found := findGrid(f.sample())
	switch {
	case !found || f.options.Columns != nil || len(f.in.Parts) > 1:
		return false
	case g.labelled && !slices.ContainsFunc(g.labels, cells.IsNumber):
		return len(g.labels) > 2 || (len(g.labels) == 2 && len(f.sample().rows[0].cell(0)) == 0)
	case len(g.labels) == 3:
		return g.headed && g.signs() > 1 && !f.namesBothEnds(g.labels)
	}
	return len(g.labels) > 3 && g.signs() > 0
}

func openGrid(f *File, _ *comm.Comm) error {
	s := f.sample()
	g, found := findGrid(s)
	if !found {
		return f.headError(f.firstLine("#%"), "expected a square table of numbers, whose rows have the labels of its columns or none")
	}
	f.info.Directed, _ = s.hints()
	f.info.Vertices, f.info.Edges = int64(len(g.labels)), int64(len(g.labels)) // most cells may be empty
	labels := make([]row, len(g.labels))
	for i := range labels {
		labels[i].fields = g.labels[i : i+1]
	}
	f.findIDs(!every(labels, func(r row) bool { return r.isNumber(0) }), labels, 0)
	f.warn("it was read as an adjacency matrix; for a list of edges pass --format edges")
	f.read = func(r *reading) error { return r.grid(g, s.separator) }
	return nil
}

func (r *reading) grid(g grid, separator byte) error {
	vertices, columns := make([]int64, len(g.labels)), map[string]int64{}
	for i, label := range g.labels {
		var err error
		if vertices[i], err = r.ids.read(&parser{sink: r.sink}, label); err != nil {
			return fmt.Errorf("%s: in the header, %w", r.in.Name, err)
		}
		columns[string(label)] = int64(i)
	}
	isRow := func(line []byte) bool {
		return len(bytes.Trim(line, ",; ")) > 0 && !isRemark(line) && (g.labelled || !isComment(line))
	}
	count := input.LinesThat(func(line []byte) bool { return isRow(bytes.TrimSpace(line)) })
	rows, err := r.blocks(r.in, input.Scan{Skip: g.body[0].start, Count: count}, func(p *parser, text []byte) (int, error) {
		for l := range linesOf(text) {
			if !isRow(l.text) {
				continue
			}
			fields, err := p.split(text[l.start:l.end-1], separator)
			if err == nil {
				err = g.parseRow(p, fields, vertices, columns)
			}
			if err != nil {
				return l.start, err
			}
		}
		return 0, nil
	})
	if err != nil {
		return err
	}
	return r.expect("rows", int64(len(vertices)), rows)
}

func (g grid) parseRow(p *parser, fields [][]byte, vertices []int64, columns map[string]int64) error {
	if last := len(fields) - 1; g.trailing && last >= 0 && len(fields[last]) == 0 {
		fields = fields[:last]
	}
	if found := len(g.cellsOf(fields)); found != len(vertices) {
		return fmt.Errorf("the row has %d cells, but the matrix has %d columns", found, len(vertices))
	}
	at, known := p.record, p.record < int64(len(vertices))
	if p.record++; g.labelled {
		at, known = columns[string(fields[0])]
	}
	if !known {
		return errors.New("the matrix has no column for this row, so it is not square")
	}
	p.Vertices = append(p.Vertices, vertices[at])
	for column, cell := range g.cellsOf(fields) {
		weight, err := gridWeight(cell)
		if err != nil {
			return err
		} else if weight != 0 {
			p.add(vertices[at], vertices[column], weight)
		}
	}
	return nil
}
