package formats

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"graphmeter/internal/files/cells"
)

// MaxIDLength is the most bytes in a string id.
const MaxIDLength = 4096

// An idReader reads the ids of formats that let users choose them.
type idReader struct {
	named bool
	// width is the digits to which numbers are padded with zeros: 1 if they are not. One written
	// otherwise could merge with another, so it makes all ids text. If 0, the ids must be numbers.
	width int
	// inHead has the ids of the first rows.
	inHead          map[string]bool
	guessedEncoding atomic.Bool
}

func (r *idReader) read(p *parser, text []byte) (int64, error) {
	number, name, err := r.parse(text)
	if name != nil {
		return p.sink.Intern(name), nil
	}
	return number, err
}

// parse returns an id as a number or as a name.
func (r *idReader) parse(text []byte) (number int64, name []byte, err error) {
	switch {
	case len(text) == 0:
		return 0, nil, errors.New("an id is missing")
	case len(text) > MaxIDLength:
		return 0, nil, fmt.Errorf("the id %s is longer than %d bytes, which is the limit", cells.Quote(text), MaxIDLength)
	case !r.named:
		number, err = r.number(text)
		return number, nil, err
	case !utf8.Valid(text):
		r.guessedEncoding.Store(true)
		text = fromWindows1252(text)
	}
	return 0, text, nil
}

// A textID is written as a number, but is no int64 or is not the only spelling of one.
type textID string

func (id textID) Error() string {
	return fmt.Sprintf("the id %s must be kept as text, but those above it were read as numbers; pass --ids string", cells.Quote([]byte(id)))
}

func (r *idReader) number(text []byte) (int64, error) {
	number, err := cells.Whole(text)
	switch {
	case err == nil && (r.width == 0 || r.isSpelledRightly(text)):
		return number, nil
	case r.width == 0 || errors.Is(err, cells.ErrNotNumber) || errors.Is(err, cells.ErrRounded):
		return 0, fmt.Errorf("the id %w (if the ids are text, pass --ids string)", err)
	}
	return 0, textID(text)
}

func (r *idReader) isSpelledRightly(number []byte) bool {
	if string(number) == "-0" {
		return false
	}
	if number[0] == '-' || number[0] == '+' {
		number = number[1:]
	}
	for _, b := range number {
		if b-'0' > 9 {
			return !bytes.HasSuffix(number, []byte(",000")) // a thousand, or one
		}
	}
	return hasWidth(number[0], len(number), r.width)
}

// hasWidth reports whether some digits are a number that is padded to that width, and no further.
func hasWidth(first byte, length, width int) bool {
	return (length > width && first != '0') || length == width
}

// findIDs settles the kind of ids, as far as some columns of the head show it.
func (f *File) findIDs(areWords bool, rows []row, columns ...int) {
	f.ids.inHead = valuesIn(rows, columns...)
	f.ids.named = f.options.StringIDs.or(areWords || f.options.Hashtags == Yes)
	if f.ids.named || f.options.StringIDs == No {
		return
	}
	f.ids.width = 1
	for id := range f.ids.inHead {
		if id[0] == '0' && strings.Trim(id, digits) == "" {
			f.ids.width = max(f.ids.width, len(id))
		}
	}
	for _, r := range rows {
		for _, column := range columns {
			id := r.cell(column)
			unsigned, signed := bytes.CutPrefix(id, []byte("+"))
			if _, _, err := f.ids.parse(id); isTextID(err) || (signed && f.ids.inHead[string(unsigned)]) {
				f.takeIDsAsText(id)
				return
			}
		}
	}
}

func isTextID(err error) bool {
	_, is := errors.AsType[textID](err)
	return is
}

func (f *File) takeIDsAsText(example []byte) {
	f.ids.named = true
	f.warn("ids were read as text, since not all are plain 64-bit integers, or padded alike: see %s", cells.Quote(example))
}

// fromWindows1252 decodes the bytes that are not UTF-8. One that the code page
// lacks is taken as Latin-1, so that it stays distinct.
func fromWindows1252(text []byte) (decoded []byte) {
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if size == 1 {
			if r = charmap.Windows1252.DecodeByte(text[0]); r == utf8.RuneError {
				r = rune(text[0])
			}
		}
		decoded, text = utf8.AppendRune(decoded, r), text[size:]
	}
	return decoded
}
