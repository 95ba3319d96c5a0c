package formats

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"sync"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
)

// A row such as "#go ana" may be a comment, or an edge from a hashtag. It is read as an edge, and
// that stands if an id anywhere in the file shows that ids begin so.

const hashRowsAdvice = "may be a comment, or an edge from an id that begins so; pass --hash-rows edges or --hash-rows comments"

type hashtags struct {
	// possible is set if the ids are words.
	possible bool
	// shown is set once such an id is seen where no comment can be.
	shown atomic.Bool

	lock sync.Mutex
	// doubted is a row that was read as an edge before that.
	doubted []byte
}

func isComment(line []byte) bool {
	return len(line) > 0 && (line[0] == '#' || line[0] == '%' || (len(line) > 1 && line[0] == '/' && line[1] == '/'))
}

// isTag reports whether a word follows the mark of a comment at once.
func isTag(text []byte) bool {
	if !isComment(text) {
		return false
	}
	first, size := utf8.DecodeRune(bytes.TrimPrefix(text[1:], []byte("/")))
	return size > 0 && (first == '_' || unicode.In(first, unicode.Letter, unicode.Digit, unicode.So))
}

var (
	commentedHeader = regexp.MustCompile(`(?i)^\W+(source|src|from)\w*\W+(target|tgt|dst|dest|to)`)
	commentedFact   = regexp.MustCompile(`^\S+[:=](\s|$)`)
)

// mayBeRow reports whether a line that is marked as a comment could be data.
func mayBeRow(line []byte) bool {
	return isTag(line) && !commentedHeader.Match(line) && !commentedFact.Match(line)
}

// see takes note of an id that is not the first of its line.
func (h *hashtags) see(id []byte) {
	if isComment(id) && !h.shown.Load() && isTag(id) {
		h.shown.Store(true)
	}
}

func (h *hashtags) doubt(row []byte) {
	if h.shown.Load() {
		return
	}
	h.lock.Lock()
	defer h.lock.Unlock()
	if h.doubted == nil || bytes.Compare(row, h.doubted) < 0 { // the same row, whichever thread is first
		h.doubted = slices.Clone(row)
	}
}

// checkHashtags is collective.
func (r *reading) checkHashtags() error {
	if !r.tags.possible || comm.Any(r.c, r.tags.shown.Load()) {
		return nil
	}
	var err error
	if r.tags.doubted != nil {
		err = fmt.Errorf("%s: the row %s %s", r.in.Name, cells.Quote(r.tags.doubted), hashRowsAdvice)
	}
	return r.c.Agree(err)
}

// firstTagged returns where the data begins, given the marked rows above the first plain one that
// have the shape of data. Comments belong up there, so such a row is data only if it shares an id.
func (f *File) firstTagged(above, body []row, start int) (int, error) {
	uses := map[string]int{}
	for _, r := range slices.Concat(above, body) {
		for column, id := range r.fields {
			if uses[string(id)]++; column > 0 && r.start >= start {
				f.tags.see(id)
			}
		}
	}
	for _, r := range above {
		switch {
		case f.options.Hashtags == Yes || slices.ContainsFunc(r.fields, func(id []byte) bool { return uses[string(id)] > 1 && !cells.IsNumber(id) }):
			return r.start, nil
		case f.tags.shown.Load():
			return 0, f.headError(r.line, "%s %s", cells.Quote(r.text), hashRowsAdvice)
		}
	}
	if len(above) > 0 {
		f.warnOfComment(above[0])
	}
	return start, nil
}

// factName matches the words by which a comment such as "#nodes 6" gives a figure.
var factName = regexp.MustCompile(`(?i)^\W+(n|m|\w*(nodes|vertices|edges|arcs)|size|version|scale|seed|part|block|chunk|rank|step|snapshot|t|time|timestamp|day|year|graph|layer|level)$`)

// isTagAmongNumbers reports whether a marked row is like "#go 6", where the other ids are numbers.
func (l *layout) isTagAmongNumbers(r row) bool {
	return mayBeRow(r.text) && len(r.fields) == l.width && l.fits(r.fields) && r.isNumber(l.target) &&
		!cells.IsNumber(bytes.TrimLeft(r.cell(0), "#%/")) && !factName.Match(r.cell(0))
}

// checkTagsAbove looks at such rows above the edges. Comments belong there, but none gives a fact twice.
func (f *File) checkTagsAbove(s *sample, l *layout) error {
	rows := slices.DeleteFunc(splitRows(s.tagged, l.separator), func(r row) bool { return r.start >= l.skip || !l.isTagAmongNumbers(r) })
	if len(valuesIn(rows, 0)) < len(rows) {
		return f.refuse(rows, "this row %s", hashRowsAdvice)
	} else if len(rows) > 0 {
		f.warnOfComment(rows[0])
	}
	return nil
}

// checkComment refuses such a row among the edges.
func (l *layout) checkComment(text []byte, f *File) error {
	if f.options.Hashtags != Detect || f.ids.named || !isTag(text) {
		return nil
	}
	if fields, err := cells.Split(nil, text, l.separator); err == nil && l.isTagAmongNumbers(row{line: line{text: text}, fields: fields}) {
		return fmt.Errorf("the row %s %s", cells.Quote(text), hashRowsAdvice)
	}
	return nil
}

func (f *File) warnOfComment(r row) {
	f.warn("line %d, %s, was skipped as a comment; if it is an edge, pass --hash-rows edges", r.number, cells.Quote(r.text))
}

// allowHashtags prepares for ids that are words, and returns where the data begins.
func (f *File) allowHashtags(s *sample, separator byte, fits func(fields [][]byte) bool, start int) (int, error) {
	if f.options.Hashtags == No {
		return start, nil
	}
	f.tags.possible = true
	if s.allTagged || f.options.Hashtags == Yes {
		f.tags.shown.Store(true)
	}
	var above, below []row
	for _, r := range splitRows(s.tagged, separator) {
		if r.start >= start {
			below = append(below, r)
		} else if start == s.top && fits(r.fields) {
			above = append(above, r)
		}
	}
	return f.firstTagged(above, append(splitRows(s.rows, separator), slices.DeleteFunc(below, func(r row) bool { return !fits(r.fields) })...), start)
}
