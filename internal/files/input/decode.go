package input

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// A stream is the text of a file.
type stream struct {
	io.Reader
	plain bool // the text is the file's own bytes
	close func()
}

func (s *stream) Close() error {
	s.close()
	return nil
}

// decode undoes compression and any encoding but UTF-8, both told by content.
func decode(file io.ReadCloser, encodingName string) (*stream, error) {
	s := &stream{plain: true, close: func() { file.Close() }}
	buffered := bufio.NewReader(file)
	unpacked, err := unpack(buffered)
	if err != nil {
		return nil, err
	}
	if unpacked != nil {
		buffered, s.plain = bufio.NewReader(unpacked), false
	}
	start, _ := buffered.Peek(10) // a short file shows at the first read
	s.Reader = buffered

	code := wideEncoding(start)
	if encodingName != "" && code == nil {
		if code, err = FindEncoding(encodingName); err != nil {
			return nil, err
		}
	}
	if code != nil && code != unicode.UTF8 {
		s.Reader, s.plain = code.NewDecoder().Reader(buffered), false
	}
	return s, nil
}

// FindEncoding returns the encoding of a name such as windows-1251 or shift_jis.
func FindEncoding(name string) (encoding.Encoding, error) {
	if code, err := htmlindex.Get(name); err == nil {
		return code, nil
	}
	if code, err := ianaindex.IANA.Encoding(name); err == nil && code != nil {
		return code, nil
	}
	return nil, fmt.Errorf("unknown encoding %q: give a name such as windows-1252, cp437 or shift_jis", name)
}

var (
	asciiLittleEndian = regexp.MustCompile(`^([\t\n\r -~]\x00){4}`)
	asciiBigEndian    = regexp.MustCompile(`^(\x00[\t\n\r -~]){4}`)
)

// wideEncoding recognises UTF-16 and UTF-32 by their marks, and UTF-16 also by
// the zero beside each ASCII character.
func wideEncoding(start []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(start, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(start, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(start, []byte("\xff\xfe")), asciiLittleEndian.Match(start):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(start, []byte("\xfe\xff")), asciiBigEndian.Match(start):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}
