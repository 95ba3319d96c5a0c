package document

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
)

// mostUnlisted bounds the vertices that a header can promise, at some 100 bytes each, before a line has named them.
const mostUnlisted = 1 << 26

// Pajek has sections of lines, each under a word with a star. Its vertices count from 1.
func Pajek(text io.Reader, g *Graph) error {
	r, lines := &pajek{Graph: g, vertices: -1}, bufio.NewScanner(text)
	lines.Buffer(nil, input.MaxLine)
	for line := 1; lines.Scan(); line++ {
		if err := r.line(bytes.TrimSpace(lines.Bytes())); err != nil {
			return atLine(line, err)
		}
	}
	switch {
	case lines.Err() != nil:
		return lines.Err()
	case r.vertices < 0:
		return errNoGraph
	case !r.hasLinks || (r.section == "*matrix" && r.cell < r.vertices*r.vertices):
		return errCut
	}
	for number := range r.vertices {
		g.place(strconv.FormatInt(number+1, 10))
	}
	return nil
}

type pajek struct {
	*Graph
	section            string
	vertices, cell     int64
	hasModes, hasLinks bool
}

func (r *pajek) line(line []byte) error {
	if len(line) == 0 || line[0] == '%' {
		return nil
	}
	fields, err := cells.Split(nil, line, cells.Blanks)
	switch {
	case err != nil || len(fields) == 0:
		return err
	case line[0] == '*':
		return r.begin(fields)
	case r.section == "*matrix":
		return r.matrixRow(fields)
	case r.section == "*partition":
		return nil
	}
	from, err := r.vertex(fields[0])
	if err != nil {
		return err
	}
	if r.section == "*vertices" {
		v, err := r.declare(from)
		if len(fields) > 1 {
			r.labels[v] = string(fields[1])
		}
		return err
	}
	targets, isList := fields[1:], strings.HasSuffix(r.section, "list")
	if !isList && len(targets) == 0 {
		return errors.New("an edge lacks its target")
	} else if !isList {
		targets = targets[:1]
	}
	for _, field := range targets {
		to, err := r.vertex(field)
		if err != nil {
			return err
		}
		_ = r.join(from, to, strings.HasPrefix(r.section, "*arcs")) // both ends are numbers
	}
	// Words after the ends say how to draw the edge.
	if !isList && len(fields) > 2 && (cells.IsNumber(fields[2]) || len(fields) == 3) {
		return r.describe("weight", string(fields[2]))
	}
	return nil
}

func (r *pajek) begin(fields [][]byte) (err error) {
	if r.section == "*partition" && strings.EqualFold(string(fields[0]), "*vertices") {
		return nil
	}
	switch r.section = strings.ToLower(string(fields[0])); r.section {
	case "*network":
	case "*vertices":
		if r.vertices >= 0 {
			return errSeveral
		}
		if r.vertices, err = cells.Whole(bytes.Join(fields[1:min(2, len(fields))], nil)); err != nil || r.vertices < 0 || r.vertices > mostUnlisted {
			return fmt.Errorf("*Vertices needs their number, from 0 to %d", mostUnlisted)
		}
		r.hasModes = len(fields) > 2
	case "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix":
		if r.cell, r.hasLinks = 0, true; r.section == "*matrix" && r.hasModes {
			return errors.New("the matrix of a two-mode network is not read; save it with *Edges")
		}
	case "*partition", "*vector", "*permutation", "*cluster": // of a project, about the vertices
		r.section = "*partition"
	default:
		return fmt.Errorf("unknown section %s", cells.Quote(fields[0]))
	}
	return nil
}

func (r *pajek) vertex(field []byte) (string, error) {
	number, err := cells.Whole(field)
	if err != nil {
		return "", fmt.Errorf("the vertex %w", err)
	}
	if number < 1 || number > r.vertices {
		return "", fmt.Errorf("the vertex %d is out of range: *Vertices allows 1 to %d", number, max(r.vertices, 0))
	}
	return strconv.FormatInt(number, 10), nil
}

func (r *pajek) matrixRow(fields [][]byte) error {
	for _, field := range fields {
		if r.vertices < 1 || r.cell == r.vertices*r.vertices {
			return errors.New("the matrix has more cells than *Vertices allows")
		}
		if weight, err := cells.Real(field, '.'); err != nil || math.Abs(weight) != 0 {
			_ = r.join(strconv.FormatInt(r.cell/r.vertices+1, 10), strconv.FormatInt(r.cell%r.vertices+1, 10), true) // both ends are numbers
			if err := r.describe("weight", string(field)); err != nil {
				return err
			}
		}
		r.cell++
	}
	return nil
}
