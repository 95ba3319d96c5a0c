package cli

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

// A table aligns columns to the right, or to the left if the heading starts with <.
type table struct {
	w    io.Writer
	left []bool
	rows [][]string
}

func newTable(w io.Writer, headings ...string) *table {
	t := &table{w: w, left: make([]bool, len(headings))}
	for i := range headings {
		headings[i], t.left[i] = strings.CutPrefix(headings[i], "<")
	}
	t.row(headings...)
	return t
}

func (t *table) row(cells ...string) { t.rows = append(t.rows, cells) }

func (t *table) flush() {
	widths := make([]int, len(t.left))
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range t.rows {
		var line strings.Builder
		for i, cell := range row {
			if t.left[i] {
				fmt.Fprintf(&line, "%-*s  ", widths[i], cell)
			} else {
				fmt.Fprintf(&line, "%*s  ", widths[i], cell)
			}
		}
		fmt.Fprintln(t.w, strings.TrimRight(line.String(), " "))
	}
}

func optional(value *float64, show func(float64) string) string {
	if value == nil {
		return "–"
	}
	return show(*value)
}

func mark(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

// printable keeps a user's text from steering the terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) || !utf8.ValidString(text) {
		return strconv.Quote(text)
	}
	return text
}

func printGraph(w io.Writer, g results.Graph) {
	direction := "undirected"
	if g.Directed {
		direction = "directed"
	}
	fmt.Fprintf(w, "%s: %s, %s, %s", printable(g.Name), figures.Counted(g.Vertices, "vertex"), figures.Counted(g.Edges, "edge"), direction)
	if g.Users > 0 {
		fmt.Fprintf(w, "; %s and %s", figures.Counted(g.Users, "user"), figures.Counted(g.Vertices-g.Users, "item"))
	}
	if g.SelfLoops > 0 {
		fmt.Fprintf(w, "; %s dropped", figures.Counted(g.SelfLoops, "self-loop"))
	}
	if g.MergedEdges > 0 {
		fmt.Fprintf(w, "; %s merged", figures.Counted(g.MergedEdges, "repeated edge"))
	}
	fmt.Fprintln(w)
}

func describeLaunch(l results.Launch) string {
	return fmt.Sprintf("%s × %s on %s (%s)", figures.Counted(l.Ranks, "rank"), figures.Counted(l.Threads, "thread"), figures.Counted(l.Hosts, "host"), l.Transport)
}
