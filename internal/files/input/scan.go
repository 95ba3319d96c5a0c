package input

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"graphmeter/comm"
	"graphmeter/internal/machine/par"
)

// A Block is whole lines, each ending in a newline. [Padding] bytes past its end
// may be read.
type Block struct {
	Text []byte
	// Record is how many records come before the block, if a scan counts them.
	Record int64
}

// A Scan is one pass over an input.
type Scan struct {
	// Skip is the length of the preamble in the head, which Parse does not see.
	Skip int
	// Count, if not nil, returns the number of records in some lines. Plain
	// files are then read twice.
	Count func(text []byte) int64
	// Join, if not nil, turns the newlines within rows into carriage returns, and returns
	// the length of the whole rows. Only a reader that has seen all before can know where
	// a row begins, so no part is then read by byte range.
	Join func(text []byte) (whole int)
	// Parse runs on many threads. With an error it returns the offset of the
	// fault in the block.
	Parse func(worker int, block Block) (at int, err error)
}

// LinesThat is a Count for records that are the lines that pass a test.
func LinesThat(test func(line []byte) bool) func([]byte) int64 {
	return func(text []byte) (count int64) {
		for line := range bytes.Lines(text) {
			if test(line) {
				count++
			}
		}
		return count
	}
}

// Run makes the pass, and returns the number of records. It is collective. All
// ranks return the first fault in the input, with its file and line.
func (in *Input) Run(c *comm.Comm, team *par.Team, scan Scan) (records int64, err error) {
	p := &pass{Input: in, Scan: scan, c: c, team: team, buffers: par.NewPrivate[[]byte](team), first: fault{part: math.MaxInt}}
	records = p.readPlainParts()
	var packed []int
	for i, part := range in.Parts {
		if !p.byRange(part) {
			packed = append(packed, i)
		}
	}
	// Each rank decodes parts of its own if there are enough. If not, all decode
	// each part, which is the lesser work, and share the parsing.
	for turn, i := range packed {
		switch {
		case !in.Piped && len(packed) < c.Size():
			records = p.readStream(i, c.Rank(), c.Size())
		case turn%c.Size() == c.Rank():
			records = p.readStream(i, 0, 1)
		}
	}
	return comm.Max(c, records), p.agree()
}

type pass struct {
	*Input
	Scan
	c       *comm.Comm
	team    *par.Team
	buffers par.Private[[]byte]

	lock  sync.Mutex
	first fault
}

func (p *pass) byRange(part Part) bool { return part.Plain && p.Join == nil }

// A fault lies in a line of a block that begins at an offset of a part.
type fault struct {
	part   int
	offset int64
	// line counts from the start of the block in a part that is read by range, else
	// from that of the part. It is 0 if the fault is not a line's.
	line int64
	err  error
}

func (f fault) compare(other fault) int {
	return cmp.Or(cmp.Compare(f.part, other.part), cmp.Compare(f.offset, other.offset))
}

func (p *pass) fail(f fault) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if f.compare(p.first) < 0 {
		p.first = f
	}
}

// failedBefore reports whether reading on from that place is in vain.
func (p *pass) failedBefore(part int, offset int64) bool {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.first.compare(fault{part: part, offset: offset}) <= 0
}

// body returns a block without the preamble, and how much that took off.
func (p *pass) body(text []byte, part int, offset int64) ([]byte, int) {
	if part != 0 || offset >= int64(p.Skip) {
		return text, 0
	}
	skipped := min(len(text), p.Skip-int(offset))
	return text[skipped:], skipped
}

func (p *pass) parse(worker int, text []byte, where fault, record int64) {
	body, skipped := p.body(text, where.part, where.offset)
	if at, err := p.Parse(worker, Block{body, record}); err != nil {
		before := text[:skipped+at]
		where.line, where.err = where.line+1+countLines(before)+int64(bytes.Count(before, []byte{'\r'})), err
		p.fail(where)
	}
}

func countLines(text []byte) int64 { return int64(bytes.Count(text, []byte{'\n'})) }

func (p *pass) agree() error {
	places := comm.AllGather(p.c, [2]int64{int64(p.first.part), p.first.offset})
	earliest := slices.MinFunc(places, func(a, b [2]int64) int { return slices.Compare(a[:], b[:]) })
	f := p.first
	if f.err == nil || places[p.c.Rank()] != earliest {
		return p.c.Agree(nil)
	}
	if f.line == 0 {
		return p.c.Agree(f.err)
	}
	if p.byRange(p.Parts[f.part]) {
		f.line += p.linesBefore(f.part, f.offset)
	}
	return p.c.Agree(LineError(p.Parts[f.part].Path, f.line, f.err))
}

// LineError words a fault in a line.
func LineError(path string, line int64, cause error) error {
	return fmt.Errorf("%s: line %d: %w", path, line, cause)
}
