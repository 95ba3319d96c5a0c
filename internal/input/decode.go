package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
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

var bzip2Start = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

// decode undoes compression and any encoding but UTF-8, both told by content.
func decode(file io.ReadCloser, encodingName string) (*stream, error) {
	s := &stream{plain: true, close: func() { file.Close() }}
	buffered := bufio.NewReader(file)
	start, _ := buffered.Peek(10) // a short file shows at the first read
	var unpacked io.Reader
	var err error
	switch {
	case bytes.HasPrefix(start, []byte("\x1f\x8b")):
		unpacked, err = gzip.NewReader(buffered)
	case bzip2Start.Match(start):
		unpacked = bzip2.NewReader(buffered)
	case bytes.HasPrefix(start, []byte("\xfd7zXZ\x00")):
		unpacked, err = xz.NewReader(buffered)
	case bytes.HasPrefix(start, []byte("\x28\xb5\x2f\xfd")), bytes.HasPrefix(start, []byte("\x50\x2a\x4d\x18")):
		// With one decoder there are no goroutines, and nothing to close.
		unpacked, err = zstd.NewReader(buffered, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<31))
	}
	if err != nil {
		return nil, fmt.Errorf("the compressed data is truncated or damaged: %w", err)
	}
	if unpacked != nil {
		buffered, s.plain = bufio.NewReader(&sticky{Reader: unpacked}), false
		start, _ = buffered.Peek(10)
	}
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

// sticky repeats a decompressor's first error, which a Peek would swallow.
type sticky struct {
	io.Reader
	err error
}

func (s *sticky) Read(data []byte) (n int, _ error) {
	if s.err == nil {
		if n, s.err = s.Reader.Read(data); s.err != nil && !errors.Is(s.err, io.EOF) {
			s.err = fmt.Errorf("the compressed data is damaged: %w", s.err)
		}
	}
	return n, s.err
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
