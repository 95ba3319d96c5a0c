package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

var errLongLine = fmt.Errorf("a line is longer than %d MiB, which is the limit", MaxLine>>20)

// readHead reads enough to tell the format: past any comments, and some lines
// of data. It returns the bytes that it took.
func (in *Input) readHead(text io.Reader, name string) (raw []byte, err error) {
	for size := 64 << 10; ; size *= 4 {
		if raw, in.Complete, err = fill(text, raw, min(size, MaxLine)); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if bytes.IndexByte(raw, 0) >= 0 {
			in.Head, in.LineEnd = raw, '\n' // not text; the caller finds out what it is
			return raw, nil
		}
		if in.LineEnd = '\n'; bytes.Count(raw, []byte{'\r'}) > 4*bytes.Count(raw, []byte{'\n'}) {
			in.LineEnd = '\r'
		}
		end := len(raw)
		if !in.Complete {
			end = bytes.LastIndexByte(raw, in.LineEnd) + 1
		}
		in.Head = tidy(slices.Clone(raw[:end]), true)
		switch {
		case in.Complete || hasData(in.Head) || (size >= MaxLine && end > 0):
			return raw, nil
		case size >= MaxLine:
			return nil, fmt.Errorf("%s: %w", name, errLongLine)
		}
	}
}

func hasData(head []byte) bool {
	const enough = 3
	lines := 0
	for line := range bytes.Lines(head) {
		if line = bytes.TrimSpace(line); len(line) > 0 && line[0] != '#' && line[0] != '%' && !bytes.HasPrefix(line, []byte("c ")) {
			lines++
		}
	}
	return lines >= enough
}

// fill reads until data has size bytes or the text ends.
func fill(text io.Reader, data []byte, size int) (_ []byte, ended bool, _ error) {
	data = slices.Grow(data, max(0, size-len(data)))
	for len(data) < size {
		n, err := text.Read(data[len(data):size])
		data = data[:len(data)+n]
		switch {
		case errors.Is(err, io.ErrUnexpectedEOF):
			return data, false, errors.New("the compressed data is truncated")
		case errors.Is(err, io.EOF):
			return data, true, nil
		case err != nil:
			return data, false, err
		}
	}
	return data, false, nil
}

// Padding is how many bytes may be read past the end of a block.
const Padding = 64

var utf8Mark = []byte("\uFEFF")

// tidy makes every line end in a newline alone. It turns what is in the way into
// spaces, so that no byte moves.
func tidy(block []byte, isFirst bool) []byte {
	for rest := block; isFirst && bytes.HasPrefix(rest, utf8Mark); rest = rest[len(utf8Mark):] {
		copy(rest, "   ")
	}
	const dosEnd = 0x1a
	if last := len(block) - 1; last >= 0 && block[last] == dosEnd {
		block = block[:last]
	}
	for at := bytes.IndexByte(block, '\r'); at >= 0; {
		end := at + 1
		for end < len(block) && block[end] == '\r' {
			end++
		}
		replacement := byte('\n')
		if end < len(block) && block[end] == '\n' {
			replacement = ' '
		}
		for ; at < end; at++ {
			block[at] = replacement
		}
		if at = bytes.IndexByte(block[end:], '\r'); at >= 0 {
			at += end
		}
	}
	if len(block) > 0 && block[len(block)-1] != '\n' {
		block = append(block, '\n')
	}
	return slices.Grow(block, Padding)
}
