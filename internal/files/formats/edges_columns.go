package formats

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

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

// placeColumns finds the source, target and weight: where the user says, else by
// their names, else in that order.
func (f *File) placeColumns(l *layout, names [][]byte, body []row) error {
	if f.options.Columns != nil {
		return f.placeGivenColumns(l, names)
	}
	isNumeric := func(column int) bool { return most(body, func(r row) bool { return r.isNumber(column) }) }
	if names == nil {
		// Words in a third column are labels; a few among numbers are faults.
		if !isNumeric(l.weight) && most(body, func(r row) bool {
			if len(r.fields) <= l.weight || len(r.fields[l.weight]) == 0 {
				return false
			}
			_, err := cells.Real(r.fields[l.weight], '.')
			return err != nil
		}) {
			l.weight = -1
			f.warn("the third column is not numbers, so it was not read as weights")
		}
		return nil
	}

	l.source, l.target, l.weight = findName(names, sourceName), findName(names, targetName), findName(names, weightName)
	namedEnds := l.source >= 0 && l.target >= 0
	if user, item := findName(names, userName), findName(names, itemName); !namedEnds && min(user, item) >= 0 {
		l.source, l.target = user, item
	}
	if exact := findColumn(names, "weight"); exact >= 0 {
		l.weight = exact
	}
	var spare []int
	for column, name := range names {
		if column != l.source && column != l.target && column != l.weight &&
			(column > 0 || len(names) < 3 || !indexName.MatchString(nameOf(name))) {
			spare = append(spare, column)
		}
	}
	for _, end := range []*int{&l.source, &l.target} {
		if *end < 0 && len(spare) == 0 {
			return fmt.Errorf("%s: its header names no source and target; pass --columns", f.in.Name)
		} else if *end < 0 {
			*end, spare = spare[0], spare[1:]
		}
	}
	spare = slices.DeleteFunc(spare, func(column int) bool {
		return !isNumeric(column) || otherName.MatchString(nameOf(names[column]))
	})
	if l.weight < 0 && len(spare) > 0 {
		if namedEnds {
			f.warn("the column %s was not read as weights; if it holds them, name it in --columns", cells.Quote(names[spare[0]]))
		} else {
			l.weight = spare[0]
		}
	}
	if !namedEnds && len(names) > 2 {
		f.warn("edges were read from %s to %s; --columns chooses others", cells.Quote(names[l.source]), cells.Quote(names[l.target]))
	}
	return nil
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
