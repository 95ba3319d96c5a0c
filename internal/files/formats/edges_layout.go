package formats

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"graphmeter/internal/files/cells"
)

// Column names, in lower case and without punctuation.
var (
	sourceName = regexp.MustCompile(`^((source|src|from|start|origin|tail)(node|vertex)?(id|name)?|(node|vertex|id|v|n)(1|a|from)|u)$`)
	targetName = regexp.MustCompile(`^((target|tgt|dst|dest|destination|to|end|head)(node|vertex)?(id|name)?|(node|vertex|id|v|n)(2|b|to)|v)$`)
	userName   = regexp.MustCompile(`^(user|customer|buyer|shopper)(id|name)?$`)
	itemName   = regexp.MustCompile(`^(item|product|article|movie|book)(id|name)?$`)
	weightName = regexp.MustCompile(`^((edge)?weights?|wt?|wgt|cost|dist(ance)?|length|value|val)$`)
	indexName  = regexp.MustCompile(`^(|index|idx|row|no|nr|edgeid|unnamed0)$`)
	otherName  = regexp.MustCompile(`time|date|^ts?$|year|created|id$|^key$|label|type`)
	notInName  = regexp.MustCompile(`[^\pL\d]`)
)

func nameOf(text []byte) string { return notInName.ReplaceAllString(strings.ToLower(string(text)), "") }

func findName(names [][]byte, pattern *regexp.Regexp) int {
	return slices.IndexFunc(names, func(text []byte) bool { return pattern.MatchString(nameOf(text)) })
}

// mostTitles is how many rows may stand above the header.
const mostTitles = 10

// findLayout works out from the head how to read an edge list, and sets the
// file's direction and kind of ids.
func (f *File) findLayout() (*layout, error) {
	s := f.sample()
	l := &layout{separator: s.separator, source: 0, target: 1, weight: 2}
	directed, named := s.hints()
	body := s.rows
	names, at := f.findHeader(s, f.options.StringIDs.or(named))
	if at >= 0 {
		l.header, body = bytes.TrimPrefix(s.rows[at].text, []byte("\uFEFF")), s.rows[at+1:]
	}
	// R leaves out the name of its column of row names.
	if len(names) > 0 && findName(names, sourceName) >= 0 && len(body) > 0 && isRowNames(body, len(names)) {
		names = append([][]byte{nil}, names...)
	}
	if err := f.placeColumns(l, names, body); err != nil {
		return nil, err
	}
	f.idsComeLater = max(l.source, l.target) > 1

	isNumeric := func(r row) bool { return r.isNumber(l.source) && r.isNumber(l.target) }
	titles := 0
	if at < 0 && f.options.Header != No {
		titles = countTitles(body, l, isNumeric, f.options.StringIDs.or(named))
	}
	if skipped := s.rows[:max(at, titles)]; len(skipped) > 0 && f.options.Header != Yes {
		f.warn("line %d, %s, was skipped as a title", skipped[0].number, cells.Quote(skipped[0].text))
	}
	if body = body[titles:]; len(body) > 0 {
		l.skip = body[0].start
		if at >= 0 {
			l.skip = s.rows[at].end
		}
	} else if len(s.rows) > 0 {
		l.skip = s.rows[len(s.rows)-1].end
	}
	f.ids.named = f.options.StringIDs.or(named || (len(body) > 0 && !most(body, func(r row) bool {
		return isNumeric(r) || len(r.fields) <= max(l.source, l.target)
	})))
	if f.ids.named && at < 0 && f.options.Header == Detect && s.separator != cells.Blanks && len(body) > 0 {
		f.warn("the first row, %s, was read as an edge; if it names the columns, pass --header", cells.Quote(body[0].text))
	}
	l.findDecimalMark(body)
	kind := slices.IndexFunc(names, func(name []byte) bool { return nameOf(name) == "type" }) // Gephi's
	f.info.Directed = directed || (kind >= 0 && most(body, func(r row) bool {
		return kind < len(r.fields) && bytes.EqualFold(r.fields[kind], []byte("directed"))
	}))
	return l, f.checkRagged(body, names)
}

// findHeader returns the names of the columns, and their row: −1 if they stand in
// a comment or nowhere.
func (f *File) findHeader(s sample, named bool) (names [][]byte, at int) {
	if f.options.Header == No {
		return nil, -1
	}
	top := s.rows[:min(len(s.rows), mostTitles+1)]
	for i, r := range top {
		// Further down, "u v" or "a from" may well be an edge.
		if f.namesBothEnds(r.fields) && (!named || f.options.Header == Yes || s.separator != cells.Blanks) &&
			(f.options.Header == Yes || f.options.Columns != nil || !isLikeEdges(r, s.rows[i+1:])) &&
			!slices.ContainsFunc(top[:i], func(above row) bool {
				return filled(above.fields) == filled(r.fields) && (above.isNumber(0) || !most(s.rows[i:], startsWithNumbers))
			}) {
			return r.fields, i
		}
	}
	if len(s.comments) > 0 && f.options.Header != Yes {
		text := bytes.TrimLeft(s.comments[len(s.comments)-1].text, "#%/")
		if fields, err := cells.Split(nil, text, s.separator); err == nil && f.namesBothEnds(fields) &&
			most(s.rows, func(r row) bool { return len(r.fields) == len(fields) }) {
			return fields, -1
		}
	}
	// Unknown names show by standing over numbers.
	for i, r := range top {
		below := s.rows[i+1:]
		if filled(r.fields) < 2 {
			continue
		}
		if f.options.Header == Yes || (len(below) > 0 && standsOverNumbers(r, below)) {
			return r.fields, i
		}
		if len(below) == 0 || len(r.fields) == len(below[len(below)-1].fields) {
			break
		}
	}
	return nil, -1
}

// isLikeEdges tells a first edge such as "v1 v2" or "u v" from a header: the rows below have its
// names again, or the same with other digits.
func isLikeEdges(r row, below []row) bool {
	stem := func(text []byte) string { return string(bytes.TrimRight(text, "0123456789")) }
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

func isRowNames(body []row, named int) bool {
	for i, r := range body {
		if len(r.fields) != named+1 || string(r.fields[0]) != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}

// countTitles returns how many rows at the top cannot be edges.
func countTitles(rows []row, l *layout, isNumeric func(row) bool, named bool) int {
	first := slices.IndexFunc(rows, isNumeric)
	if named || first < 0 || first > mostTitles || len(rows)-first < 2*first || !most(rows[first:], isNumeric) {
		isShort := func(r row) bool { return filled(r.fields) < 2 && !r.isNumber(0) && l.separator != cells.Blanks }
		return max(0, slices.IndexFunc(rows, func(r row) bool { return !isShort(r) }))
	}
	// A row as wide as an edge, with a number for one end, is a bad edge.
	return slices.IndexFunc(rows, func(r row) bool {
		return r.isNumber(l.source) || (r.isNumber(l.target) && len(r.fields) == len(rows[first].fields))
	})
}

func (l *layout) findDecimalMark(body []row) {
	for _, r := range body {
		if r.isNumber(l.weight) && l.decimalMark == 0 {
			l.decimalMark = cells.DecimalMark(r.fields[l.weight])
		}
	}
}

// checkRagged refuses what looks like an adjacency list, of which an edge list's
// reader would keep one edge for each vertex.
func (f *File) checkRagged(body []row, names [][]byte) error {
	if f.options.Format != "" || f.options.Columns != nil || names != nil || len(body) == 0 {
		return nil
	}
	widths, longest := map[int]bool{}, body[0]
	for _, r := range body {
		if _, err := wholes(r.fields); err != nil && !f.ids.named {
			return nil
		}
		if widths[len(r.fields)] = true; len(r.fields) > len(longest.fields) {
			longest = r
		}
	}
	if len(widths) > 2 && len(longest.fields) > 3 {
		return f.headError(longest.line, "this row has %d fields and others have fewer, so this is no edge list; "+
			"pass --format adjacency, pregel or metis, or --format edges to ignore the extra fields", len(longest.fields))
	}
	return nil
}
