package input

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"sync"
)

// readStream decodes a part from its start, and parses every stride-th block
// from first on. It returns the number of records in the part.
func (p *pass) readStream(part, first, stride int) int64 {
	text := p.pipe
	switch {
	case p.Piped && p.Complete:
		text = io.NopCloser(bytes.NewReader(p.piped))
	case p.Piped:
		if p.pipe = nil; text == nil {
			p.fail(fault{err: fmt.Errorf("%s can be read only once, and this format needs two passes; save it to a file", p.Name)})
			return 0
		}
	default:
		var err error
		if text, _, err = p.openPart(p.Parts[part].Path); err != nil {
			p.fail(fault{part: part, err: err})
			return 0
		}
	}
	defer text.Close()

	// Threads take turns to decode a block, and parse it while the next decodes.
	cutter := &cutter{pass: p, text: text, next: fault{part: part}}
	p.team.Each(p.team.Size(), func(worker, _ int) {
		for {
			block, where, record, turn := cutter.cut(p.buffers.Of(worker))
			if turn < 0 {
				return
			}
			if turn%stride == first {
				p.parse(worker, block, where, record)
			}
		}
	})
	return cutter.records
}

// A cutter divides a stream into blocks.
type cutter struct {
	*pass
	turnLock sync.Mutex
	text     io.Reader
	rest     []byte // the start of a line
	ended    bool
	next     fault // where the next block begins
	records  int64
	turns    int
}

// cut returns the next block and its number, which is −1 at the end.
func (c *cutter) cut(buffer *[]byte) (block []byte, where fault, record int64, turn int) {
	c.turnLock.Lock()
	defer c.turnLock.Unlock()
	if c.ended || c.failedBefore(c.next.part, c.next.offset) {
		return nil, where, 0, -1
	}
	*buffer = append((*buffer)[:0], c.rest...)
	data, end, err := *buffer, 0, error(nil)
	for end == 0 && !c.ended {
		if len(data) > MaxLine {
			err = errLongLine
		} else {
			data, c.ended, err = fill(c.text, data, min(2*len(data), MaxLine)+c.options.BlockSize)
		}
		if err != nil {
			c.fail(fault{part: c.next.part, offset: c.next.offset, err: fmt.Errorf("%s: %w", c.Parts[c.next.part].Path, err)})
			return nil, where, 0, -1
		}
		if end = bytes.LastIndexByte(data, c.LineEnd) + 1; c.ended {
			end = len(data)
		} else if c.Join != nil && bytes.IndexByte(data[:end], '"') >= 0 {
			end = min(end, c.Join(tidy(slices.Clone(data[:end]), c.turns == 0)))
		}
	}
	*buffer, c.rest = data, append(c.rest[:0], data[end:]...)
	block, where, record, turn = tidy(data[:end], c.turns == 0), c.next, c.records, c.turns
	c.turns++
	c.next.offset += int64(end)
	c.next.line += countLines(block)
	if c.Join != nil {
		c.Join(block)
	}
	if c.Count != nil {
		body, _ := c.body(block, where.part, where.offset)
		c.records += c.Count(body)
	}
	return block, where, record, turn
}
