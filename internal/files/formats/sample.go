package formats

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"graphmeter/internal/files/cells"
)

// A row is a line of the head, split into fields.
type row struct {
	line
	raw    []byte // with the blanks around it, which may be separators
	fields [][]byte
}

// cell returns a field, or nothing if the row lacks it.
func (r row) cell(column int) []byte {
	if column < 0 || column >= len(r.fields) {
		return nil
	}
	return r.fields[column]
}

func (r row) isNumber(column int) bool { return cells.IsNumber(r.cell(column)) }

// sampleRows is how many rows decide the layout.
const sampleRows = 200

var (
	// Excel writes this above the header.
	separatorHint = regexp.MustCompile(`^"?sep=(.)"?$`)
	directionHint = regexp.MustCompile(`(?i)^[#%/\s]+(un)?directed\b`)
)

// namesHint is what our writer says when ids are text.
const namesHint = "# String ids"

// A sample is the first rows of a file.
type sample struct {
	rows []row
	// comments are those above the first row, which begins at top.
	comments []line
	top      int
	// tagged are the comments that may be rows. If allTagged, they are taken for rows,
	// because the file has no others.
	tagged    []row
	allTagged bool
	separator byte
	// whole says that the input has no further rows, and spans that some are of several lines.
	whole, spans bool
}

func (f *File) sample() *sample {
	if f.sampled == nil {
		f.sampled = f.sampleJoined()
	}
	return f.sampled
}

// sampleJoined tries each separator for cells that span lines, since the lines of such cells
// would mislead the choice of one.
func (f *File) sampleJoined() *sample {
	head := f.in.Head
	for _, separator := range []byte{'\t', ';', '|', ',', cells.Blanks} {
		if bytes.IndexByte(head, '"') < 0 || !bytes.HasSuffix(head, []byte{'\n'}) {
			break
		}
		joined := slices.Clone(head)
		if whole := cells.Join(joined, separator, isRemark); !bytes.Equal(joined, head) {
			if s := f.sampleOf(joined[:whole]); s.separator == separator {
				s.spans = true
				return s
			}
		}
	}
	return f.sampleOf(head)
}

// isRemark reports whether a line is a comment whatever the ids are.
func isRemark(line []byte) bool { return isComment(line) && !isTag(line) }

func (f *File) sampleOf(head []byte) *sample {
	s := &sample{whole: f.in.Complete && len(f.in.Parts) == 1}
	for l := range linesOf(head) {
		if len(s.rows) == sampleRows {
			s.whole = false
			break
		}
		r := row{line: l, raw: head[l.start : l.end-1]}
		switch hint := separatorHint.FindSubmatch(l.text); {
		case len(l.text) == 0:
		case isComment(l.text):
			if len(s.rows) == 0 {
				s.comments = append(s.comments, l)
			}
			if f.options.Hashtags != No && len(s.tagged) < sampleRows && mayBeRow(l.text) {
				s.tagged = append(s.tagged, r)
			}
		case hint != nil && len(s.rows) == 0:
			s.separator = hint[1][0]
		default:
			s.rows = append(s.rows, r)
		}
	}
	if len(s.tagged) > 1 && (len(s.rows) == 0 || (len(s.rows) == 1 && s.rows[0].start < s.tagged[0].start)) {
		s.rows, s.tagged, s.allTagged, s.whole = append(s.rows, s.tagged...), nil, true, false
		s.comments = slices.DeleteFunc(s.comments, func(l line) bool { return l.start >= s.rows[0].start })
	}
	if s.separator == 0 {
		s.separator = chooseSeparator(s.rows)
	}
	if s.rows = splitRows(s.rows, s.separator); len(s.rows) > 0 {
		s.top = s.rows[0].start
	}
	return s
}

// hints returns what the comments say of direction and ids.
func (s *sample) hints() (directed, named bool) {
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

func every(rows []row, holds func(row) bool) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(r row) bool { return !holds(r) })
}

// valuesIn returns the distinct cells of some columns.
func valuesIn(rows []row, columns ...int) map[string]bool {
	values := map[string]bool{}
	for _, r := range rows {
		for _, column := range columns {
			if cell := r.cell(column); len(cell) > 0 {
				values[string(cell)] = true
			}
		}
	}
	return values
}

// refuse stops at rows whose reading is in doubt, and shows the first of them.
func (f *File) refuse(rows []row, format string, args ...any) error {
	const shownRows, shownRunes = 4, 100
	var shown strings.Builder
	for _, r := range rows[:min(len(rows), shownRows)] {
		text := strings.Map(func(c rune) rune { return max(c, ' ') }, string(r.text))
		fmt.Fprintf(&shown, "\n    %.*s", shownRunes, text)
	}
	return f.headError(rows[0].line, "%s. The rows begin:%s", fmt.Sprintf(format, args...), shown.String())
}
