package values

import (
	"bytes"
	"fmt"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/field"
	"graphmeter/internal/ids"
	"graphmeter/internal/input"
	"graphmeter/internal/par"
	"graphmeter/internal/split"
)

// mostParts is the most parts in a partition file.
const mostParts = 1 << 20

// assignments are the lines of a partition file that one thread has read.
type assignments struct {
	ids     ids.Table
	indexes []uint32
	parts   []uint32
}

// ReadPartition reads "id part" lines, or METIS's one part in a line for each
// vertex in id order. It returns the parts of this rank's range of the directory,
// and how many parts there are. It is collective.
func ReadPartition(c *comm.Comm, team *par.Team, path string, d *ids.Directory) (table []uint32, parts int, err error) {
	in, err := input.Open(c, path, input.Options{})
	if err != nil {
		return nil, 0, err
	}
	columns := 0
	for line := range bytes.Lines(in.Head) {
		if fields, _ := fieldsOf(line); columns == 0 {
			columns = min(len(fields), 2)
		}
	}
	threads := par.NewPrivate[assignments](team)
	lines, err := in.Run(c, team, input.Scan{Count: countRows, Parse: func(worker int, block input.Block) (int, error) {
		return eachRow(block.Text, func(fields [][]byte) error {
			block.Record++
			return threads.Of(worker).add(fields, columns, block.Record-1, d.Named())
		})
	}})
	if err != nil {
		return nil, 0, err
	}
	var all assignments
	for worker := range threads {
		t := threads.Of(worker)
		all.ids.Numbers, all.ids.Names = append(all.ids.Numbers, t.ids.Numbers...), append(all.ids.Names, t.ids.Names...)
		all.indexes, all.parts = append(all.indexes, t.indexes...), append(all.parts, t.parts...)
	}
	if lines != int64(d.Len()) {
		return nil, 0, fmt.Errorf("%s places %d vertices, but the graph has %d", in.Name, lines, d.Len())
	}
	if columns == 2 {
		all.indexes = d.Indexes(all.ids)
		if stranger := slices.Index(all.indexes, ids.Absent); stranger >= 0 {
			err = fmt.Errorf("%s places the vertex %q, which the graph does not have", in.Name, all.ids.Text(stranger))
		}
		if err = c.Agree(err); err != nil {
			return nil, 0, err
		}
	}
	for i := range all.parts {
		all.parts[i]++ // so that 0 shows a vertex that was left out
	}
	table = split.Store(c, &d.Bounds, all.indexes, all.parts)
	for i := range table {
		if table[i] == 0 && err == nil {
			err = fmt.Errorf("%s places some vertex twice, and the vertex %q not at all", in.Name, d.Own.Text(i))
		}
		parts = max(parts, int(table[i]))
		table[i]--
	}
	return table, comm.Max(c, parts), c.Agree(err)
}

func (a *assignments) add(fields [][]byte, columns int, record int64, named bool) error {
	if len(fields) != columns {
		return fmt.Errorf("expected %s, but found %d fields", []string{1: "a part alone", 2: "an id and a part"}[columns], len(fields))
	}
	part, err := field.Whole(fields[columns-1])
	if err != nil {
		return fmt.Errorf("the part %w", err)
	} else if part < 0 || part >= mostParts {
		return fmt.Errorf("the part is %d, but parts are numbered from 0 to at most %d", part, mostParts-1)
	}
	a.parts = append(a.parts, uint32(part))
	switch {
	case columns == 1:
		a.indexes = append(a.indexes, uint32(record))
	case named:
		a.ids.Names = append(a.ids.Names, string(fields[0]))
	default:
		id, err := field.Whole(fields[0])
		if err != nil {
			return fmt.Errorf("the id %w", err)
		}
		a.ids.Numbers = append(a.ids.Numbers, id)
	}
	return nil
}

func countRows(text []byte) (rows int64) {
	for line := range bytes.Lines(text) {
		if isRow(line) {
			rows++
		}
	}
	return rows
}
