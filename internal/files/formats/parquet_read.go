package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/columnar"
)

// read gives each rank the row groups that begin in its share of the rows.
func (t *parquetTable) read(r *reading) error {
	var own []rowGroup
	before, share := int64(0), t.info.Edges/int64(r.c.Size())+1
	for _, group := range t.groups {
		if before/share == int64(r.c.Rank()) && group.rows > 0 {
			own = append(own, group)
		}
		before += group.rows
	}
	faults, stretches := make([]error, len(own)), min(len(own), 4*r.team.Size())
	r.team.Each(stretches, func(worker, stretch int) {
		p := r.parsers.Of(worker)
		p.sink, p.worker = r.sink, worker
		// A footer is read once for the groups that follow each other.
		for i, end := len(own)*stretch/stretches, len(own)*(stretch+1)/stretches; i < end && faults[stretch] == nil; {
			part := own[i].part
			faults[stretch] = t.use(part, func(file *parquetPart) (err error) {
				for ; i < end && own[i].part == part && err == nil; i++ {
					err = t.readGroup(p, file, own[i])
				}
				return err
			})
		}
	})
	return r.c.Agree(cmp.Or(faults...))
}

func (t *parquetTable) readGroup(p *parser, file *parquetPart, group rowGroup) error {
	id := columnar.Decoder[int64]{Plain: !t.ids.named, Parse: func(text []byte) (int64, error) {
		if text == nil {
			return 0, errors.New("the id is null")
		}
		return t.ids.read(p, cells.OnOneLine(text))
	}}
	weight := columnar.Decoder[float64]{Plain: true, Parse: func(text []byte) (float64, error) {
		if len(text) == 0 {
			return 1, nil
		}
		return readWeight(text, '.')
	}}
	sources, targets := newFeed(file, group, t.names[:1], id), newFeed(file, group, t.names[1:2], id)
	weights := newFeed(file, group, t.names[2:], weight)
	defer func() { sources.close(); targets.close(); weights.close() }()
	for done := int64(0); done < group.rows; done += feedBatch {
		n := int(min(feedBatch, group.rows-done))
		from, to, by := sources.take(n), targets.take(n), weights.take(n)
		if err := cmp.Or(sources.err, targets.err, weights.err); err != nil {
			return err
		}
		p.Edges = slices.Grow(p.Edges[:0], n)[:n]
		for i := range p.Edges {
			p.Edges[i].From, p.Edges[i].To, p.Edges[i].Weight = from[i], to[i], by[i]
		}
		p.sink.Add(p.worker, &p.Batch)
	}
	return nil
}

// feedBatch keeps a batch of edges in cache.
const feedBatch = 1 << 13

// A feed gives a column's cells in batches, wherever its pages end.
type feed[T int64 | float64] struct {
	name   string
	cursor *columnar.Cursor[T] // nil if all cells are alike
	cells  []T
	next   int
	// row is that of the first of the cells, in its file.
	row int64
	err error
}

// newFeed gives 1 for each row if it has no name.
func newFeed[T int64 | float64](file *parquetPart, group rowGroup, name []string, decoder columnar.Decoder[T]) *feed[T] {
	f, constant := &feed[T]{row: group.before}, T(1)
	if len(name) > 0 {
		var err error
		f.name = name[0]
		if text, isConstant := file.constants[file.find(f.name)]; isConstant {
			constant, err = decoder.Parse(text)
		} else {
			f.cursor, err = columnar.NewCursor(file.File, group.group, file.find(f.name), decoder)
		}
		f.fail(err)
	}
	if f.cursor == nil {
		f.cells = slices.Repeat([]T{constant}, int(min(feedBatch, group.rows)))
	}
	return f
}

func (f *feed[T]) fail(err error) {
	if errors.Is(err, io.EOF) {
		err = errors.New("the Parquet data is cut or damaged: the column ends early")
	}
	if err != nil {
		f.err = fmt.Errorf("row %d, column %q: %w", f.row+int64(len(f.cells))+1, f.name, err)
	}
}

func (f *feed[T]) take(n int) []T {
	for f.cursor != nil && f.err == nil && len(f.cells)-f.next < n {
		var err error
		f.cells, f.row, f.next = append(f.cells[:0], f.cells[f.next:]...), f.row+int64(f.next), 0
		f.cells, err = f.cursor.AppendPage(f.cells)
		f.fail(err)
	}
	if f.cursor == nil || f.err != nil {
		return f.cells
	}
	f.next += n
	return f.cells[f.next-n:]
}

func (f *feed[T]) close() {
	if f.cursor != nil {
		f.cursor.Close()
	}
}
