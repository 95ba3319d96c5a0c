package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// A codec reads streams laid end to end. Its reader gives io.EOF only after a whole stream.
type codec struct {
	extension string
	// starts are the ways in which a file can begin.
	starts []string
	open   func(*bufio.Reader) (io.Reader, error)
}

const longestStart = 10

var codecs = []codec{
	{".gz", []string{"\x1f\x8b"}, openGzip},
	{".bz2", append(spellings("BZh", '1', '9', "1AY&SY"), spellings("BZh", '1', '9', "\x17rE8P\x90")...), openBzip2},
	{".xz", []string{"\xfd7zXZ\x00"}, openXz},
	{".zst", append(spellings("", 0x50, 0x5f, "\x2a\x4d\x18"), "\x28\xb5\x2f\xfd"), openZstd}, // a skippable frame, or data
}

// spellings returns a text with each byte of a range in its middle.
func spellings(before string, first, last byte, after string) (texts []string) {
	for b := first; b <= last; b++ {
		texts = append(texts, before+string([]byte{b})+after)
	}
	return texts
}

// unpack returns the content of a compressed file, or nil if the file is not one.
func unpack(packed *bufio.Reader) (io.Reader, error) {
	peeked, _ := packed.Peek(longestStart) // a short file shows at the first read
	start := string(peeked)
	// A file may end within the very bytes that tell its codec.
	fits := func(known string) bool {
		return strings.HasPrefix(start, known) || (start != "" && strings.HasPrefix(known, start))
	}
	for _, c := range codecs {
		if !slices.ContainsFunc(c.starts, fits) {
			continue
		}
		content, err := c.open(packed)
		if err != nil {
			return nil, fmt.Errorf("the compressed data is truncated or damaged: %w", cutIfEnded(err))
		}
		return &sticky{Reader: content}, nil
	}
	return nil, nil //nolint:nilnil // plain text is no fault
}

// checkNotEmptied refuses a part that was cut down to nothing, which only its name can show.
func checkNotEmptied(path string, size int64) error {
	if size == 0 && strings.EqualFold(filepath.Ext(path), ".parquet") {
		return fmt.Errorf("%s: the Parquet data is cut: the file has no bytes", path)
	}
	if size == 0 && slices.ContainsFunc(codecs, func(c codec) bool { return strings.EqualFold(c.extension, filepath.Ext(path)) }) {
		return fmt.Errorf("%s: the compressed data is truncated: the file has no bytes", path)
	}
	return nil
}

func cutIfEnded(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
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

func openBzip2(packed *bufio.Reader) (io.Reader, error) { return bzip2.NewReader(packed), nil }

// gzipMembers passes over the zeros with which tapes and block devices pad a member.
type gzipMembers struct {
	member gzip.Reader
	packed *bufio.Reader
}

func openGzip(packed *bufio.Reader) (io.Reader, error) {
	g := &gzipMembers{packed: packed}
	return g, g.next()
}

func (g *gzipMembers) next() error {
	for {
		if first, err := g.packed.Peek(1); err != nil {
			return err
		} else if first[0] != 0 {
			break
		}
		_, _ = g.packed.Discard(1) // it is in the buffer
	}
	err := g.member.Reset(g.packed)
	g.member.Multistream(false)
	return cutIfEnded(err)
}

func (g *gzipMembers) Read(data []byte) (n int, err error) {
	for n == 0 && err == nil && len(data) > 0 {
		if n, err = g.member.Read(data); errors.Is(err, io.EOF) {
			err = g.next()
		}
	}
	return n, err
}

func openZstd(packed *bufio.Reader) (io.Reader, error) {
	// With one decoder there are no goroutines, and nothing to close.
	return zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<31))
}

func openXz(packed *bufio.Reader) (io.Reader, error) {
	return xz.NewReader(bufio.NewReader(&xzEnding{Reader: packed}))
}

// xzEnding fails a file that does not end in a stream's footer and its padding. The xz library
// takes the end of any block for the end of the file.
type xzEnding struct {
	io.Reader
	last  []byte // the bytes before the zeros, as many as a footer has
	zeros int
}

const xzFooter = 12 // a checksum of the next 6 bytes, those, and "YZ"

func (x *xzEnding) Read(data []byte) (int, error) {
	n, err := x.Reader.Read(data)
	if solid := bytes.TrimRight(data[:n], "\x00"); len(solid) > 0 {
		x.last = slices.Concat(x.last, make([]byte, min(x.zeros, xzFooter)), solid[max(0, len(solid)-xzFooter):])
		x.last, x.zeros = x.last[max(0, len(x.last)-xzFooter):], n-len(solid)
	} else {
		x.zeros += n
	}
	if errors.Is(err, io.EOF) && !isXzFooter(x.last) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

func isXzFooter(b []byte) bool {
	return len(b) == xzFooter && string(b[10:]) == "YZ" && binary.LittleEndian.Uint32(b) == crc32.ChecksumIEEE(b[4:10])
}
