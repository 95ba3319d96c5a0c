package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"graphmeter/comm"
	"graphmeter/internal/machine/host"
)

// A stretch is a range of bytes of a part. It stands for the lines that begin in it.
type stretch struct {
	part   int
	lo, hi int64
}

// stretches returns this rank's share of the bytes of all plain parts.
func (p *pass) stretches() (own []stretch) {
	total := int64(0)
	for _, part := range p.Parts {
		if p.byRange(part) {
			total += part.Size
		}
	}
	ranks, rank := int64(p.c.Size()), int64(p.c.Rank())
	lo, hi := total*rank/ranks, total*(rank+1)/ranks
	for i, part := range p.Parts {
		if !p.byRange(part) {
			continue
		}
		for at, end := max(lo, 0), min(hi, part.Size); at < end; at += int64(p.options.BlockSize) {
			own = append(own, stretch{i, at, min(end, at+int64(p.options.BlockSize))})
		}
		lo, hi = lo-part.Size, hi-part.Size
	}
	return own
}

// readPlainParts is collective, and returns the number of records on all ranks.
func (p *pass) readPlainParts() (records int64) {
	own := p.stretches()
	before := make([]int64, len(own)+1)
	if p.Count != nil {
		p.eachBlock(own, func(_, i int, text []byte, offset int64) {
			body, _ := p.body(text, own[i].part, offset)
			before[i+1] = p.Count(body)
		})
		var mine int64
		for _, count := range before {
			mine += count
		}
		for rank, count := range comm.AllGather(p.c, mine) {
			if records += count; rank < p.c.Rank() {
				before[0] += count
			}
		}
		for i := range own {
			before[i+1] += before[i]
		}
	}
	p.eachBlock(own, func(worker, i int, text []byte, offset int64) {
		p.parse(worker, text, fault{part: own[i].part, offset: offset}, before[i])
	})
	return records
}

func (p *pass) eachBlock(own []stretch, visit func(worker, i int, text []byte, offset int64)) {
	files := make([]*os.File, p.team.Size()) // each worker keeps one open
	defer func() {
		for _, file := range files {
			file.Close()
		}
	}()
	p.team.Each(len(own), func(worker, i int) {
		s := own[i]
		if p.failedBefore(s.part, s.lo) {
			return
		}
		var err error
		if files[worker] == nil || files[worker].Name() != p.Parts[s.part].Path {
			files[worker].Close()
			if files[worker], err = OpenPart(p.Parts[s.part]); err != nil {
				p.fail(fault{part: s.part, offset: s.lo, err: err})
				return
			}
		}
		text, offset, err := p.readLines(files[worker], s, p.buffers.Of(worker))
		if err != nil {
			p.fail(fault{part: s.part, offset: s.lo, err: fmt.Errorf("%s: %w", p.Parts[s.part].Path, err)})
		} else if len(text) > 0 {
			visit(worker, i, text, offset)
		}
	})
}

// OpenPart opens the file of a part, and makes sure that this host sees what rank 0 saw.
func OpenPart(part Part) (*os.File, error) {
	file, err := os.Open(cmp.Or(part.Archive, part.Path))
	if err != nil {
		return nil, fmt.Errorf("on host %s: %w", host.Name(), describe(err))
	}
	if info, err := file.Stat(); err != nil || info.Size() != part.Size {
		file.Close()
		return nil, fmt.Errorf("on host %s: %s does not have the %d bytes that rank 0 found", host.Name(), part.Path, part.Size)
	}
	return file, nil
}

// readLines returns the lines that begin in a stretch, and where they begin.
func (p *pass) readLines(file *os.File, s stretch, buffer *[]byte) (text []byte, offset int64, err error) {
	offset = max(0, s.lo-1) // the byte before tells whether a line begins at lo
	source := io.NewSectionReader(file, offset, p.Parts[s.part].Size-offset)
	length := int(s.hi - offset)
	const usualLine = 256
	data, ended, err := fill(source, (*buffer)[:0], length+usualLine)
	if err == nil && len(data) < length {
		err = errors.New("the file shrank while it was read")
	}
	if err != nil {
		return nil, 0, err
	}
	start := 0
	if s.lo > 0 {
		if start = bytes.IndexByte(data[:length-1], p.LineEnd) + 1; start == 0 {
			return nil, 0, nil
		}
	}
	end := bytes.IndexByte(data[length-1:], p.LineEnd)
	for end < 0 && !ended {
		if len(data)-length > MaxLine {
			return nil, 0, errLongLine
		}
		if data, ended, err = fill(source, data, min(2*len(data), length+MaxLine+1)); err != nil {
			return nil, 0, err
		}
		end = bytes.IndexByte(data[length-1:], p.LineEnd)
	}
	if *buffer = data; end >= 0 {
		data = data[:length+end]
	}
	return tidy(data[start:], s.lo == 0), offset + int64(start), nil
}

// linesBefore counts the lines of a plain part that begin before an offset. Only
// a fault needs that, so no pass pays for it.
func (p *pass) linesBefore(part int, offset int64) (lines int64) {
	file, err := os.Open(p.Parts[part].Path)
	if err != nil {
		return 0
	}
	defer file.Close()
	for lo := int64(0); lo < offset; lo += int64(p.options.BlockSize) {
		text, _, _ := p.readLines(file, stretch{part, lo, min(offset, lo+int64(p.options.BlockSize))}, p.buffers.Of(0))
		lines += countLines(text)
	}
	return lines
}
