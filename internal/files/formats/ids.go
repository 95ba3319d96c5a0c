package formats

import (
	"bytes"
	"errors"
	"fmt"
	"sync/atomic"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
)

// MaxIDLength is the most bytes in a string id.
const MaxIDLength = 4096

// An idReader reads the ids of formats that let users choose them.
type idReader struct {
	named           bool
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
		if number, err = cells.Whole(text); err != nil {
			err = fmt.Errorf("the id %w (if the ids are text, pass --ids string)", err)
		}
		return number, nil, err
	case !utf8.Valid(text):
		r.guessedEncoding.Store(true)
		text = fromWindows1252(text)
	}
	return 0, text, nil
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

func isComment(line []byte) bool {
	return startsWith(line, "#%") || bytes.HasPrefix(line, []byte("//"))
}

// vertexFile reads the id at the start of each line. The rest is properties.
func (r *reading) vertexFile(in *input.Input) error {
	_, err := r.lines(in, input.Scan{}, func(p *parser, line []byte) error {
		if len(line) == 0 || isComment(line) {
			return nil
		}
		words, err := p.words(line)
		if len(words) == 0 {
			return err
		}
		id, err := r.ids.read(p, words[0])
		p.Vertices = append(p.Vertices, id)
		return err
	})
	return err
}
