package formats

import (
	"bytes"
	"regexp"

	"graphmeter/internal/files/cells"
)

// A row is a line of the head of an edge list, split into fields.
type row struct {
	line
	raw    []byte // with the blanks around it, which may be separators
	fields [][]byte
}

func (r row) isNumber(column int) bool {
	return column >= 0 && column < len(r.fields) && cells.IsNumber(r.fields[column])
}

// sampleRows is how many rows decide the layout.
const sampleRows = 200

var (
	// Excel writes this above the header.
	separatorHint = regexp.MustCompile(`^"?sep=(.)"?$`)
	directionHint = regexp.MustCompile(`(?i)^[#%/\s]+(un)?directed\b`)
)

// namesHint is what our writer says when ids are text.
const namesHint = "# String ids"

// A sample is the start of an edge list.
type sample struct {
	rows []row
	// comments are those above the first row.
	comments  []line
	separator byte
}

func (f *File) sample() (s sample) {
	for l := range linesOf(f.in.Head) {
		switch hint := separatorHint.FindSubmatch(l.text); {
		case len(l.text) == 0:
		case isComment(l.text):
			if len(s.rows) == 0 {
				s.comments = append(s.comments, l)
			}
		case hint != nil && len(s.rows) == 0:
			s.separator = hint[1][0]
		default:
			s.rows = append(s.rows, row{line: l, raw: f.in.Head[l.start : l.end-1]})
		}
		if len(s.rows) == sampleRows {
			break
		}
	}
	if s.separator == 0 {
		s.separator = chooseSeparator(s.rows)
	}
	s.rows = splitRows(s.rows, s.separator)
	return s
}

// hints returns what the comments say of direction and ids.
func (s sample) hints() (directed, named bool) {
	for _, comment := range s.comments {
		if match := directionHint.FindSubmatch(comment.text); match != nil {
			directed = len(match[1]) == 0
		}
		named = named || string(comment.text) == namesHint
	}
	return directed, named
}

// splitRows leaves out the rows that are nothing but separators.
func splitRows(rows []row, separator byte) (split []row) {
	for _, r := range rows {
		text, _ := cutData(r.raw, separator)
		var err error
		if r.fields, err = cells.Split(nil, text, separator); err != nil || filled(r.fields) > 0 {
			split = append(split, r)
		}
	}
	return split
}

func countRows(rows []row, holds func(row) bool) (count int) {
	for _, r := range rows {
		if holds(r) {
			count++
		}
	}
	return count
}

func most(rows []row, holds func(row) bool) bool {
	count := countRows(rows, holds)
	return count > 0 && 2*count >= len(rows)
}

// chooseSeparator prefers one under which rows begin with two numbers. Failing
// that, it takes the one least likely to be part of a name.
func chooseSeparator(rows []row) byte {
	const headAndTitles = 3
	if len(rows) > 2*headAndTitles {
		rows = rows[headAndTitles:]
	}
	byBlanks := splitRows(rows, cells.Blanks)
	best, bestCount := byte(0), (len(byBlanks)-1)/2
	for _, separator := range []byte{'\t', ';', '|', ',', cells.Blanks} {
		if count := countRows(splitRows(rows, separator), func(r row) bool { return isPlainNumber(r, 0) && isPlainNumber(r, 1) }); count > bestCount {
			best, bestCount = separator, count
		}
	}
	if best == '\t' && sameFields(splitRows(rows, best), byBlanks) {
		return cells.Blanks // which also takes the odd row with spaces
	} else if best != 0 {
		return best
	}
	for _, separator := range []byte{'\t', ';', '|', ','} {
		// In "ann bob 2,5" the comma is the weight's.
		if separator == ',' && most(byBlanks, func(r row) bool {
			return len(r.fields) == 3 && r.isNumber(2) && bytes.Count(r.text, []byte{','}) == bytes.Count(r.fields[2], []byte{','})
		}) {
			break
		}
		if most(splitRows(rows, separator), func(r row) bool { return len(r.fields) >= 2 }) &&
			!most(byBlanks, func(r row) bool { return hasData(r) || quotesHide(r, separator) }) {
			return separator
		}
	}
	return cells.Blanks
}

// isPlainNumber does not take "1 234" for one number.
func isPlainNumber(r row, column int) bool {
	return r.isNumber(column) && !bytes.ContainsRune(r.fields[column], ' ')
}

func hasData(r row) bool {
	_, data := cutData(r.raw, cells.Blanks)
	return data != nil && !bytes.ContainsRune(r.raw, '\t')
}

// quotesHide reports whether the separator occurs only between quotes.
func quotesHide(r row, separator byte) bool {
	quoted := false
	for _, b := range r.raw {
		if quoted = quoted != (b == '"'); b == separator && !quoted {
			return false
		}
	}
	return !quoted && bytes.IndexByte(r.raw, separator) >= 0
}

// sameFields allows for rows that the first way does not split at all.
func sameFields(a, b []row) bool {
	for i := range min(len(a), len(b)) {
		if len(a[i].fields) > 1 && len(a[i].fields) != len(b[i].fields) && filled(a[i].fields[:min(3, len(a[i].fields))]) != len(b[i].fields) {
			return false
		}
	}
	return len(a) == len(b)
}
