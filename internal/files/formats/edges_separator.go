package formats

import (
	"bytes"
	"slices"
	"unicode"

	"graphmeter/internal/files/cells"
)

// chooseSeparator prefers one under which rows begin with two numbers. Failing
// that, it takes the one least likely to be part of a name.
func chooseSeparator(rows []row) byte {
	if hasEmptyCorner(rows) {
		return '\t'
	}
	const headAndTitles = 3
	if len(rows) > 2*headAndTitles {
		rows = rows[headAndTitles:]
	}
	byBlanks := splitRows(rows, cells.Blanks)
	best, bestCount := byte(0), (len(byBlanks)-1)/2
	for _, separator := range []byte{'\t', ';', '|', ',', cells.Colons, cells.Blanks} {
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
	// "::" is also in C++ names and IPv6 addresses, which then have blanks between them.
	if byColons := splitRows(rows, cells.Colons); every(byColons, func(r row) bool { return len(r.fields) >= 2 }) &&
		(slices.ContainsFunc(byBlanks, func(r row) bool { return len(r.fields) == 1 }) || every(byBlanks, func(r row) bool { return string(r.cell(1)) == "::" })) {
		return cells.Colons
	}
	return cells.Blanks
}

// hasEmptyCorner reports whether the rows are a table with tabs whose first column has no name.
func hasEmptyCorner(rows []row) bool {
	tabs := func(r row) int { return bytes.Count(r.raw, []byte{'\t'}) }
	return len(rows) > 1 && rows[0].raw[0] == '\t' && every(rows[1:], func(r row) bool { return r.raw[0] != '\t' && tabs(r) == tabs(rows[0]) })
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

// numberSeparator is for formats that call for blanks between numbers, but are found with others.
func (f *File) numberSeparator() byte {
	if separator := f.sample().separator; separator != '\t' {
		return separator
	}
	return cells.Blanks
}

// sizeFields splits a line of sizes, whose separator need not be that of the rows.
func sizeFields(text []byte) [][]byte {
	return bytes.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == ',' || r == ';' })
}
