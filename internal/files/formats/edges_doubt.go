package formats

import (
	"bytes"
	"regexp"
	"slices"

	"graphmeter/internal/files/cells"
)

// Rows of these kinds would pass for an edge list, and give a wrong graph.

var (
	date  = regexp.MustCompile(`^(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[/.]\d\d?[/.]\d{4})($|[T ])`)
	tuple = regexp.MustCompile(`^[(\[][^()\[\]]*,[^()\[\]]*[)\]],?$`)

	vertexRecord = regexp.MustCompile(`(?i)^(v|n|vertex|node)$`)
	edgeRecord   = regexp.MustCompile(`(?i)^(e|a|edge|arc|link)$`)
	graphRecord  = regexp.MustCompile(`(?i)^(t|g|graph)$`)

	innerArrow = regexp.MustCompile(`\S(->|=>|→)\S|\s(--?>|=>|→|--)\s`)
)

const matrixCause = "the cells are mostly 0 and 1, or many are 0, as in a matrix, but no header has the labels of the rows; " +
	"add one, or pass --format edges if the rows are edges"

// whyNoEdgeList returns what speaks against rows without a header, if anything does.
func whyNoEdgeList(rows []row, whole bool) string {
	switch {
	case areRecords(rows, whole):
		return "the rows begin with their kind, such as v for a vertex and e for an edge, so this is no edge list; " +
			"keep only the rows of edges, and pass --columns 2,3"
	case most(rows, func(r row) bool {
		return innerArrow.Match(r.text) && !slices.ContainsFunc(r.fields[min(1, len(r.fields)):], innerArrow.Match)
	}):
		return "the rows have an arrow, but not as in \"a -> b\", with blanks around it and one id on each side; " +
			"pass --format edges if it is part of an id"
	case every(rows, func(r row) bool { return tuple.Match(r.text) }):
		return "the rows are in brackets, which would become part of the ids; take them off, or pass --format edges to keep them"
	case every(rows, func(r row) bool {
		return bytes.HasSuffix(r.cell(0), []byte(":")) && !bytes.HasSuffix(r.cell(0), []byte("::")) || string(r.cell(1)) == ":"
	}):
		return "the rows have a colon after the first id, as adjacency lists do; take it off, and pass --format adjacency"
	case isLikeMatrix(rows):
		return matrixCause
	case mayBeGrid(rows, whole):
		return "the rows are a square of numbers, which may be an adjacency matrix; pass --format matrix or --format edges"
	case isRagged(rows):
		return "the rows have many different lengths, so this is no edge list; " +
			"pass --format adjacency, pregel or metis, or --format edges to ignore the extra fields"
	case beginsWithTime(rows):
		return "the first column has times or measures, and two more follow; pass --columns 2,3 if those are the ends of an edge, or --columns 1,2"
	}
	return ""
}

// areRecords reports whether the rows are like "t # 0", "v 1 7" and "e 1 2".
func areRecords(rows []row, whole bool) bool {
	if len(rows) > 1 && len(sizesIn(rows[0])) > 0 {
		rows = rows[1:]
	}
	isVertex := func(r row) bool { return vertexRecord.Match(r.cell(0)) }
	isEdge := func(r row) bool { return edgeRecord.Match(r.cell(0)) && len(r.fields) > 2 }
	if !every(rows, func(r row) bool { return isVertex(r) || isEdge(r) || graphRecord.Match(r.cell(0)) }) {
		return false
	}
	if slices.ContainsFunc(rows, isVertex) && slices.ContainsFunc(rows, func(r row) bool { return isEdge(r) && r.isNumber(1) == r.isNumber(2) }) {
		return true
	}
	return len(rows) > 2 && isNumeric(rows, 1) && (most(rows, isEdge) || (!whole && most(rows, isVertex)))
}

// isLikeMatrix reports whether what would be targets and further columns are all 0 and 1, or are many and often 0.
func isLikeMatrix(rows []row) bool {
	var all, zeros, ones, zeroTargets int
	for _, r := range rows {
		if len(r.fields) < 4 {
			return false
		}
		for column, cell := range r.fields[1:] {
			switch weight, err := gridWeight(cell); {
			case err != nil:
				return false
			case weight == 0 && column == 0:
				zeros, zeroTargets = zeros+1, zeroTargets+1
			case weight == 0:
				zeros++
			case weight == 1:
				ones++
			}
			all++
		}
	}
	isWide := all >= widestEdge*len(rows)
	return len(rows) > 2 && zeroTargets > 0 && (zeros+ones == all || (isWide && 3*zeros > all && 4*zeroTargets > len(rows)))
}

// widestEdge is the most numbers in the rows of usual edge lists.
const widestEdge = 5

func mayBeGrid(rows []row, whole bool) bool {
	g, square := findGrid(&sample{rows: rows, whole: whole})
	return square && (len(g.labels) > widestEdge || (len(g.labels) == 3 && g.signs() > 1))
}

// isRagged reports whether the rows look like adjacency lists, of which an edge list's
// reader would keep one edge for each vertex.
func isRagged(rows []row) bool {
	widths, longest := map[int]bool{}, 0
	areNumbers := most(rows, func(r row) bool { return r.isNumber(0) && (len(r.fields) < 2 || r.isNumber(1)) })
	for _, r := range rows {
		if _, err := wholes(r.fields); err != nil && areNumbers {
			return false
		}
		widths[len(r.fields)], longest = true, max(longest, len(r.fields))
	}
	return len(widths) > 2 && longest > 3
}

// beginsWithTime reports whether the second and third columns are alike, and the first cannot be ids like them.
func beginsWithTime(rows []row) bool {
	isFraction := func(cell []byte) bool { return cells.DecimalMark(cell) != 0 && !bytes.HasSuffix(cell, []byte(".0")) }
	isTime := func(cell []byte) bool { return date.Match(cell) || isFraction(cell) }
	return most(rows, func(r row) bool { return isTime(r.cell(0)) }) &&
		every(rows, func(r row) bool { return len(r.fields) > 2 && !isTime(r.cell(2)) }) &&
		!slices.ContainsFunc(rows, func(r row) bool { return isTime(r.cell(1)) })
}
