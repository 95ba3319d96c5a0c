package formats

import (
	"bytes"
	"slices"

	"graphmeter/internal/files/cells"
)

// findLayout works out from the head how to read an edge list, and sets the
// file's direction and kind of ids.
func (f *File) findLayout() (*layout, error) {
	s := f.sample()
	l := &layout{separator: s.separator, source: 0, target: 1, weight: 2}
	directed, named := s.hints()
	f.info.Directed = directed
	names, body, err := f.findColumns(l, s, f.options.StringIDs.or(named))
	if err != nil {
		return nil, err
	}
	f.idsComeLater = max(l.source, l.target) > 1
	areWords := len(body) > 0 && !most(body, func(r row) bool { return l.hasNumbers(r) || len(r.fields) <= max(l.source, l.target) })
	if names == nil {
		body = f.holdSizeLine(l, body)
	}
	l.findDecimalMark(body)
	if kind := slices.IndexFunc(names, func(name []byte) bool { return nameOf(name) == "type" }); kind >= 0 { // Gephi's
		f.info.Directed = directed || most(body, func(r row) bool { return bytes.EqualFold(r.cell(kind), []byte("directed")) })
	}
	for _, r := range body {
		l.width = max(l.width, len(r.fields))
	}
	f.findIDs(named || areWords, body, l.source, l.target)
	if (f.ids.named && (areWords || f.options.Hashtags == Yes)) || s.allTagged {
		// Under a header, a row with the header's separators is no remark.
		f.tags.shown.Store(l.header != nil && l.separator != cells.Blanks)
		l.skip, err = f.allowHashtags(s, l.separator, l.fits, l.skip)
	} else if f.options.Hashtags != No {
		err = f.checkTagsAbove(s, l)
	}
	if err != nil {
		return nil, err
	}
	if f.ids.named && areWords && names == nil && f.options.Header == Detect && l.sizes == nil {
		if !named && l.relation == nil { // our own files have no header
			l.stranger = findStranger(l, body, s.whole)
		}
		if s.separator != cells.Blanks {
			f.warn("the first row, %s, was read as an edge; if it names the columns, pass --header", cells.Quote(body[0].text))
		}
	}
	return l, f.checkPartHeaders(l)
}

func (l *layout) hasNumbers(r row) bool { return r.isNumber(l.source) && r.isNumber(l.target) }

// findColumns places the ends and the weight, and skips what stands above the edges. It returns
// the names of the columns, if any, and the rows of edges.
func (f *File) findColumns(l *layout, s *sample, named bool) (names [][]byte, body []row, err error) {
	names, at := f.findHeader(s, named)
	if body = s.rows[at+1:]; at >= 0 {
		l.header = bytes.TrimPrefix(s.rows[at].text, []byte("\uFEFF"))
	}
	if f.options.Header == Yes && len(s.rows) > 1 && len(sizesIn(s.rows[0])) > 0 && startsWithNumbers(s.rows[1]) &&
		(f.options.Columns == nil || columnNumber(f.options.Columns[0]) >= 0) {
		names, at, body, l.header = nil, 0, s.rows[1:], nil // sizes name no columns
	}
	// R leaves out the name of its column of row names.
	if _, paired := endsByName(names); (paired || findName(names, sourceName) >= 0) && len(body) > 0 && isRowNames(body, len(names)) {
		names = append([][]byte{nil}, names...)
	}
	switch {
	case f.options.Columns != nil:
		err = f.placeGivenColumns(l, names)
	case names != nil:
		err = f.placeNamedColumns(l, names, s.rows[max(at, 0):], body)
	default:
		err = f.placeUnnamedColumns(l, body)
	}
	if err != nil {
		return nil, nil, err
	}
	titles := 0
	if at < 0 && f.options.Header != No {
		titles = countTitles(body, l, named)
	}
	if skipped := s.rows[:max(at, titles)]; len(skipped) > 0 && f.options.Header != Yes {
		f.warn("line %d, %s, was skipped as a title", skipped[0].number, cells.Quote(skipped[0].text))
	}
	switch body = body[titles:]; {
	case at >= 0:
		l.skip = s.rows[at].end
	case len(body) > 0:
		l.skip = body[0].start
	case len(s.rows) > 0:
		l.skip = s.rows[len(s.rows)-1].end
	}
	return names, body, nil
}

// countTitles returns how many rows at the top cannot be edges.
func countTitles(rows []row, l *layout, named bool) int {
	first := slices.IndexFunc(rows, l.hasNumbers)
	if named || first < 0 || first > mostTitles || len(rows)-first < 2*first || !most(rows[first:], l.hasNumbers) {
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
