package formats

import (
	"bytes"
	"fmt"
	"iter"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/machine/par"
	"graphmeter/io/edges"
)

// A reading is one rank's pass over a file.
type reading struct {
	*File
	c       *comm.Comm
	team    *par.Team
	sink    edges.Sink
	parsers par.Private[parser]
}

// A parser is one thread's part in a reading.
type parser struct {
	edges.Batch
	sink   edges.Sink
	worker int
	fields [][]byte
	// record is the number of the line's record, in a scan that counts them.
	record int64
	// entries counts what a header has promised.
	entries int64
}

func newReading(f *File, c *comm.Comm, sink edges.Sink) *reading {
	team := par.NewTeam(c.Threads())
	return &reading{f, c, team, sink, par.NewPrivate[parser](team)}
}

func (p *parser) add(from, to int64, weight float64) {
	p.Edges = append(p.Edges, edges.Edge{From: from, To: to, Weight: weight})
}

// words splits a line at blanks. The result is valid until the next call.
func (p *parser) words(line []byte) ([][]byte, error) { return p.split(line, cells.Blanks) }

func (p *parser) split(line []byte, separator byte) (fields [][]byte, err error) {
	p.fields, err = cells.Split(p.fields[:0], line, separator)
	return p.fields, err
}

// blocks runs a scan whose parse fills a batch.
func (r *reading) blocks(in *input.Input, scan input.Scan, parse func(p *parser, text []byte) (int, error)) (int64, error) {
	scan.Parse = func(worker int, block input.Block) (int, error) {
		p := r.parsers.Of(worker)
		p.Reset()
		p.sink, p.worker, p.record = r.sink, worker, block.Record
		at, err := parse(p, block.Text)
		if err == nil {
			r.sink.Add(worker, &p.Batch)
		}
		return at, err
	}
	return in.Run(r.c, r.team, scan)
}

// lines is blocks for a parser of single lines, which come without blanks
// around them.
func (r *reading) lines(in *input.Input, scan input.Scan, parse func(p *parser, line []byte) error) (int64, error) {
	return r.blocks(in, scan, func(p *parser, text []byte) (int, error) {
		for l := range linesOf(text) {
			if err := parse(p, l.text); err != nil {
				return l.start, err
			}
		}
		return 0, nil
	})
}

// entries returns how many entries all ranks have counted.
func (r *reading) entries() int64 {
	return comm.Sum(r.c, par.Total(r.parsers, func(p *parser) int64 { return p.entries }))
}

// expect compares what a header promised with what came.
func (r *reading) expect(what string, promised, found int64) error {
	switch {
	case found < promised:
		return fmt.Errorf("%s ends early: its header promises %d %s, but it has %d", r.in.Name, promised, what, found)
	case found > promised:
		return fmt.Errorf("%s has %d %s, but its header promises only %d", r.in.Name, found, what, promised)
	}
	return nil
}

// numbered adds this rank's share of that many vertices with consecutive ids.
func (r *reading) numbered(first, count int64) {
	ranks, rank := int64(r.c.Size()), int64(r.c.Rank())
	lo, hi := first+count*rank/ranks, first+count*(rank+1)/ranks
	r.team.For(int(hi-lo), par.Grain, func(worker, from, to int) {
		p := r.parsers.Of(worker)
		p.Reset()
		for i := from; i < to; i++ {
			p.Vertices = append(p.Vertices, lo+int64(i))
		}
		r.sink.Add(worker, &p.Batch)
	})
}

// promise refuses a header whose sizes cannot be true, or cannot be held. Each
// entry takes at least entryBytes of text. It is collective.
func (f *File) promise(c *comm.Comm, vertices, entries, entryBytes int64) error {
	const vertexBytes = 48 // what loading takes for a vertex without edges
	size, known := f.in.Size()
	switch {
	case vertices < 0 || entries < 0:
		return fmt.Errorf("%s: its header has a negative size", f.in.Name)
	case vertices > ids.MaxVertices:
		return fmt.Errorf("%s: its header promises %d vertices, but the limit is %d", f.in.Name, vertices, ids.MaxVertices)
	case known && entries > (size+1)/entryBytes:
		return fmt.Errorf("%s ends early: its header promises %d entries, more than its %d bytes can hold", f.in.Name, entries, size)
	}
	f.info.Vertices, f.info.Edges = vertices, entries
	hosts := int64(comm.Max(c, c.Hosts()[c.Rank()]) + 1)
	if memory := comm.Max(c, host.Memory()); vertices*vertexBytes/hosts > memory {
		return fmt.Errorf("%s: its header promises %d vertices, too many for the %d GiB of memory on a host", f.in.Name, vertices, memory>>30)
	}
	return nil
}

// A line is one line of some text, without blanks around it.
type line struct {
	text       []byte
	number     int64 // from 1
	start, end int   // in the text, with the newline
}

func linesOf(text []byte) iter.Seq[line] {
	return func(yield func(line) bool) {
		var l line
		for whole := range bytes.Lines(text) {
			l = line{bytes.TrimSpace(whole), l.number + 1, l.end, l.end + len(whole)}
			if !yield(l) {
				return
			}
		}
	}
}

// firstLine returns the first line of the head that is neither blank nor begins
// with one of the comment characters. Its text is empty if there is none.
func (f *File) firstLine(comments string) line {
	for l := range linesOf(f.in.Head) {
		if len(l.text) > 0 && !startsWith(l.text, comments) {
			return l
		}
	}
	return line{}
}

func startsWith(text []byte, characters string) bool {
	return len(text) > 0 && bytes.ContainsAny(text[:1], characters)
}

// headError words a fault in a line of the head.
func (f *File) headError(l line, format string, args ...any) error {
	if l.number == 0 {
		return fmt.Errorf("%s is empty: it has no header, no vertices and no edges", f.in.Name)
	}
	return input.LineError(f.in.Parts[0].Path, l.number, fmt.Errorf(format, args...))
}

// wholes reads fields that must all be integers.
func wholes(fields [][]byte) (numbers []int64, err error) {
	numbers = make([]int64, len(fields))
	for i, text := range fields {
		if numbers[i], err = cells.Whole(text); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// numberedVertex reads an id that must lie between first and last.
func numberedVertex(text []byte, first, last int64) (int64, error) {
	id, err := cells.Whole(text)
	if err != nil {
		return 0, fmt.Errorf("the vertex %w", err)
	}
	if id < first || id > last {
		return 0, fmt.Errorf("the vertex %d is out of range: the header allows %d to %d", id, first, last)
	}
	return id, nil
}

func readWeight(text []byte, decimalMark byte) (float64, error) {
	weight, err := cells.Real(text, decimalMark)
	if err != nil {
		return 0, fmt.Errorf("the weight %w", err)
	}
	return weight, nil
}

// entry reads "row column [weight]" with ids from 1, as several formats have it.
func entry(words [][]byte, rows, columns int64, weighted bool) (e edges.Edge, err error) {
	if len(words) < 2 || (weighted && len(words) < 3) {
		return e, fmt.Errorf("the entry is incomplete: it has %d of its fields", len(words))
	}
	if e.From, err = numberedVertex(words[0], 1, rows); err != nil {
		return e, err
	}
	if e.To, err = numberedVertex(words[1], 1, columns); err != nil {
		return e, err
	}
	if e.Weight = 1; weighted {
		e.Weight, err = readWeight(words[2], 0)
	}
	return e, err
}
