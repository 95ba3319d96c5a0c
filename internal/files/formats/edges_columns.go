package formats

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"graphmeter/internal/files/cells"
)

// columnNumber returns the position that a column's number stands for, or −1.
func columnNumber(column string) int {
	number, err := strconv.Atoi(column)
	if err != nil {
		return -1
	}
	return max(number, 0) - 1
}

func findColumn(names [][]byte, column string) int {
	if at := columnNumber(column); at >= 0 {
		return at
	}
	return slices.IndexFunc(names, func(name []byte) bool { return bytes.EqualFold(name, []byte(column)) })
}

func isNumeric(rows []row, column int) bool {
	return most(rows, func(r row) bool { return r.isNumber(column) })
}

// placeUnnamedColumns takes source, target and weight in that order, unless the rows say otherwise.
func (f *File) placeUnnamedColumns(l *layout, body []row) error {
	if err := f.placeRelation(l, body); err != nil {
		return err
	}
	if f.options.Format == "" && l.relation == nil {
		if cause := whyNoEdgeList(body, f.sample().whole); cause != "" {
			return f.refuse(body, "%s", cause)
		}
	}
	// Words in a third column are labels; a few among numbers are faults.
	if !isNumeric(body, l.weight) && most(body, func(r row) bool {
		_, err := cells.Real(r.cell(l.weight), '.')
		return len(r.cell(l.weight)) > 0 && err != nil
	}) {
		if l.weight = -1; l.relation == nil {
			f.warn("the third column is not numbers, so it was not read as weights")
		}
	}
	return nil
}

// placeNamedColumns takes the pair whose names match, or the only two columns that can be ends.
func (f *File) placeNamedColumns(l *layout, names [][]byte, shown, body []row) error {
	if l.weight = findColumn(names, "weight"); l.weight < 0 {
		l.weight = findName(names, weightName)
	}
	var spare []int
	for column, name := range names {
		if column != l.weight && (column > 0 || len(names) < 3 || !indexName.MatchString(nameOf(name))) {
			spare = append(spare, column)
		}
	}
	ends, found := endsByName(names)
	if !found {
		if ends, found = onlyEnds(names, spare); !found {
			return f.refuse(shown, "its columns are %q, and their names do not settle which two are the ends of an edge; pass --columns SOURCE,TARGET", names)
		}
	}
	l.source, l.target = ends.source, ends.target
	usual := sourceName.MatchString(nameOf(names[l.source])) && targetName.MatchString(nameOf(names[l.target]))
	if f.options.Format == "" && isLikeMatrix(body) {
		return f.refuse(shown, "%s", matrixCause)
	}
	if !usual && len(names) > 2 {
		f.warn("edges were read from %s to %s; --columns chooses others", cells.Quote(names[l.source]), cells.Quote(names[l.target]))
	}
	endsLead := len(spare) > 1 && max(l.source, l.target) <= spare[1]
	spare = slices.DeleteFunc(spare, func(column int) bool {
		name := nameOf(names[column])
		return column == l.source || column == l.target || !isNumeric(body, column) || detailName.MatchString(name) || strings.HasSuffix(name, "id")
	})
	switch {
	case l.weight >= 0 || len(spare) == 0:
	case !usual && (endsLead || measureName.MatchString(nameOf(names[spare[0]]))):
		l.weight = spare[0]
	default:
		f.warn("the column %s was not read as weights; if it holds them, name it in --columns", cells.Quote(names[spare[0]]))
	}
	return nil
}

// onlyEnds finds the ends if every other column is known for something else.
func onlyEnds(names [][]byte, columns []int) (ends pair, found bool) {
	if len(columns) > 2 {
		columns = slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return describesEdge(nameOf(names[column])) })
	}
	isID := func(column int) bool { return strings.HasSuffix(nameOf(names[column]), "id") }
	if len(columns) == 3 && nameOf(names[columns[0]]) == "id" && isID(columns[1]) && isID(columns[2]) {
		columns = columns[1:] // a row's own key, and two foreign ones
	}
	if len(columns) != 2 {
		return ends, false
	}
	if targetName.MatchString(nameOf(names[columns[0]])) || sourceName.MatchString(nameOf(names[columns[1]])) {
		return pair{source: columns[1], target: columns[0]}, true
	}
	return pair{source: columns[0], target: columns[1]}, true
}

func (f *File) placeGivenColumns(l *layout, names [][]byte) error {
	places := []int{-1, -1, -1}
	for i, column := range f.options.Columns {
		if places[i] = findColumn(names, column); places[i] < 0 {
			return fmt.Errorf("%s has no column %q: give a number from 1, or a name of its header %q", f.in.Name, column, names)
		}
		if slices.Contains(places[:i], places[i]) {
			return fmt.Errorf("--columns names the column %q twice", column)
		}
	}
	l.source, l.target, l.weight = places[0], places[1], places[2]
	return nil
}
