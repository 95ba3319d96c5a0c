package formats

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"graphmeter/internal/files/cells"
)

// mostTitles is how many rows may stand above the header.
const mostTitles = 10

// findHeader returns the names of the columns, and their row: −1 if they stand in
// a comment or nowhere.
func (f *File) findHeader(s *sample, named bool) (names [][]byte, at int) {
	if f.options.Header == No {
		return nil, -1
	}
	top := s.rows[:min(len(s.rows), mostTitles+1)]
	for i, r := range top {
		// Further down, "u v" or "a from" may well be an edge.
		if f.namesBothEnds(r.fields) && (!named || f.options.Header == Yes || s.separator != cells.Blanks) &&
			(f.options.Header == Yes || f.options.Columns != nil || !isLikeEdges(r, s.rows[i+1:])) &&
			!slices.ContainsFunc(top[:i], func(above row) bool {
				return !countsRows(above, s.rows[i+1:], s.whole) && filled(above.fields) == filled(r.fields) && (above.isNumber(0) || !most(s.rows[i:], startsWithNumbers))
			}) {
			return r.fields, i
		}
	}
	if names := f.commentedNames(s); names != nil {
		return names, -1
	}
	// Other names show by being unlike the rows below.
	for i, r := range top {
		below := s.rows[i+1:]
		if filled(r.fields) < 2 {
			continue
		}
		if f.options.Header == Yes || (len(below) > 0 && standsOverNumbers(r, below)) {
			return r.fields, i
		}
		if !named && standsOverNames(r, below) {
			f.warn("line %d, %s, was read as the names of the columns; if it is an edge, pass --no-header", r.number, cells.Quote(r.text))
			return r.fields, i
		}
		if len(below) == 0 || len(r.fields) == len(below[len(below)-1].fields) {
			break
		}
	}
	return nil, -1
}

// countsRows reports whether a row ends with the number of some others.
func countsRows(r row, others []row, whole bool) bool {
	sizes := sizesIn(r)
	return len(sizes) > 1 && (sizes[len(sizes)-1] == int64(len(others)) || (!whole && sizes[len(sizes)-1] > int64(len(others))))
}

// commentedNames returns the names in the last comment above the rows, if it has them.
func (f *File) commentedNames(s *sample) [][]byte {
	if len(s.comments) == 0 || f.options.Header == Yes {
		return nil
	}
	text := bytes.TrimLeft(s.comments[len(s.comments)-1].text, "#%/")
	for _, separator := range []byte{s.separator, '\t'} {
		if names, err := cells.Split(nil, text, separator); err == nil && (f.namesBothEnds(names) || hasTellingPair(names)) &&
			most(s.rows, func(r row) bool { return len(r.fields) == len(names) }) {
			return names
		}
	}
	return nil
}

// isLikeEdges tells a first edge such as "v1 v2" or "u v" from a header: the rows below have its
// names again, or the same with other digits.
func isLikeEdges(r row, below []row) bool {
	stem := func(text []byte) string { return string(bytes.TrimRight(text, digits)) }
	return slices.ContainsFunc(r.fields[:2], func(name []byte) bool {
		isNumbered := stem(name) != string(name) && stem(name) != ""
		return (isNumbered || (len(name) == 1 && unicode.IsLetter(rune(name[0])))) && slices.ContainsFunc(below, func(other row) bool {
			return !bytes.Equal(other.text, r.text) && slices.ContainsFunc(other.fields, func(id []byte) bool { return stem(id) == stem(name) })
		})
	})
}

func startsWithNumbers(r row) bool { return r.isNumber(0) && r.isNumber(1) }

func (f *File) namesBothEnds(fields [][]byte) bool {
	if columns := f.options.Columns; len(columns) >= 2 && columnNumber(columns[0]) < 0 {
		return findColumn(fields, columns[0]) >= 0
	}
	return min(findName(fields, sourceName), findName(fields, targetName)) >= 0 ||
		min(findName(fields, userName), findName(fields, itemName)) >= 0
}

// standsOverNumbers reports whether a row has no numbers, where the next has some
// that most rows have too. pandas numbers its columns beside an empty corner.
func standsOverNumbers(r row, below []row) bool {
	if len(r.fields) != len(below[0].fields) {
		return false
	}
	if len(r.fields) > 2 && len(r.fields[0]) == 0 && below[0].isNumber(0) {
		return true
	}
	found := false
	for column := range r.fields {
		if _, err := cells.Real(r.fields[column], '.'); err == nil {
			return false
		}
		found = found || (below[0].isNumber(column) && most(below, func(r row) bool { return r.isNumber(column) }) &&
			(column >= 2 || startsWithNumbers(below[0])))
	}
	return found
}

// hasTellingPair reports whether two names match in a way that two ids hardly would.
func hasTellingPair(names [][]byte) bool {
	return slices.ContainsFunc(matchingPairs(names), func(p pair) bool { return p.mark != "" && (len(p.stem) > 2 || len(p.mark) > 2) })
}

// standsOverNames reports whether a row names columns of text. Its words must not come again,
// and must be a pair, or things, or lack the digits that a whole column has.
func standsOverNames(r row, below []row) bool {
	below = slices.DeleteFunc(slices.Clone(below), func(other row) bool { return bytes.Equal(other.text, r.text) })
	if len(below) == 0 {
		return slices.ContainsFunc(matchingPairs(r.fields), func(p pair) bool { return len(p.mark) > 2 || strings.HasSuffix(p.stem, "id") })
	}
	if len(r.fields) != len(below[0].fields) || slices.ContainsFunc(r.fields, cells.IsNumber) || isLikeEdges(r, below) {
		return false
	}
	for _, other := range below {
		if slices.ContainsFunc(other.fields, func(id []byte) bool {
			return len(id) > 0 && slices.ContainsFunc(r.fields, func(name []byte) bool { return bytes.Equal(id, name) })
		}) {
			return false
		}
	}
	if hasTellingPair(r.fields) {
		return !sharesStem(r, below)
	}
	things, unlike := 0, false
	for column, name := range r.fields {
		if thingName.MatchString(nameOf(name)) {
			things++
		}
		unlike = unlike || every(below, func(other row) bool { return bytes.ContainsAny(other.cell(column), digits+"@") })
	}
	const fewestRows = 4 // fewer may all have digits by chance
	return things >= 2 || (unlike && len(below) >= fewestRows && !bytes.ContainsAny(r.text, digits+"@"))
}

const digits = "0123456789"

// sharesStem tells an edge such as "host-a host-b" from a header: the ids below are made alike.
func sharesStem(r row, below []row) bool {
	p := matchingPairs(r.fields)[0]
	return len(p.mark) < 2 && most(below, func(other row) bool {
		id := nameOf(other.cell(p.source))
		return len(id) == len(p.stem)+1 && (strings.HasPrefix(id, p.stem) || strings.HasSuffix(id, p.stem)) || hasTellingPair(other.fields)
	})
}

func isRowNames(body []row, named int) bool {
	for i, r := range body {
		if len(r.fields) != named+1 || string(r.fields[0]) != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}
