package values

import (
	"bytes"
	"fmt"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
)

// mostParts is the most parts in a partition file.
const mostParts = 1 << 20

// assignments are the lines of a partition file that one thread has read.
type assignments struct {
	ids     ids.Table
	indexes []uint32
	parts   []uint32
}

// A Partition is one rank's share of a partition file.
type Partition struct {
	Parts   int
	OfEdges bool
	// Vertices has the parts of this rank's range of the directory.
	Vertices []uint32
	// Edges has the lines that this rank happened to read.
	Edges []PlacedEdge
}

// A PlacedEdge joins two indexes.
type PlacedEdge struct{ From, To, Part uint32 }

// ReadPartition reads "id part" lines, METIS's one part in a line for each vertex in id
// order, or "source target part" lines. It is collective.
func ReadPartition(c *comm.Comm, team *par.Team, path string, d *ids.Directory) (p Partition, err error) {
	in, err := input.Open(c, path, input.Options{})
	if err != nil {
		return p, err
	}
	columns := 0
	for line := range bytes.Lines(in.Head) {
		if fields, _ := fieldsOf(line); columns == 0 {
			columns = min(len(fields), 3)
		}
	}
	threads := par.NewPrivate[assignments](team)
	lines, err := in.Run(c, team, input.Scan{Count: input.LinesThat(isRow), Parse: func(worker int, block input.Block) (int, error) {
		return eachRow(block.Text, func(fields [][]byte) error {
			block.Record++
			return threads.Of(worker).add(fields, columns, block.Record-1, d.Named())
		})
	}})
	if err != nil {
		return p, err
	}
	var all assignments
	for t := range threads.All {
		all.ids.Append(t.ids)
		all.indexes, all.parts = append(all.indexes, t.indexes...), append(all.parts, t.parts...)
	}
	if p.OfEdges = columns == 3; !p.OfEdges && lines != int64(d.Len()) {
		return p, fmt.Errorf("%s places %d vertices, but the graph has %d", in.Name, lines, d.Len())
	}
	if columns > 1 {
		all.indexes = d.Indexes(team, all.ids)
		if stranger := slices.Index(all.indexes, ids.Absent); stranger >= 0 {
			err = fmt.Errorf("%s places the vertex %q, which the graph does not have", in.Name, all.ids.Text(stranger))
		}
		if err = c.Agree(err); err != nil {
			return p, err
		}
	}
	for _, part := range all.parts {
		p.Parts = max(p.Parts, int(part)+1)
	}
	if p.Parts = comm.Max(c, p.Parts); !p.OfEdges {
		p.Vertices, err = all.byVertex(c, d, in.Name)
		return p, err
	}
	for i, part := range all.parts {
		p.Edges = append(p.Edges, PlacedEdge{all.indexes[2*i], all.indexes[2*i+1], part})
	}
	return p, nil
}

func (a *assignments) byVertex(c *comm.Comm, d *ids.Directory, name string) (table []uint32, err error) {
	for i := range a.parts {
		a.parts[i]++ // so that 0 shows a vertex that was left out
	}
	table = shard.Store(c, &d.Bounds, a.indexes, a.parts)
	for i := range table {
		if table[i] == 0 && err == nil {
			err = fmt.Errorf("%s places some vertex twice, and the vertex %q not at all", name, d.Own.Text(i))
		}
		table[i]--
	}
	return table, c.Agree(err)
}

func (a *assignments) add(fields [][]byte, columns int, record int64, named bool) error {
	if len(fields) != columns {
		return fmt.Errorf("expected %s, but found %d fields", []string{"no line", "a part alone", "an id and a part", "two ids and a part"}[columns], len(fields))
	}
	part, err := cells.Whole(fields[columns-1])
	if err != nil {
		return fmt.Errorf("the part %w", err)
	} else if part < 0 || part >= mostParts {
		return fmt.Errorf("the part is %d, but parts are numbered from 0 to at most %d", part, mostParts-1)
	}
	if a.parts = append(a.parts, uint32(part)); columns == 1 {
		a.indexes = append(a.indexes, uint32(record))
	}
	for _, id := range fields[:columns-1] {
		if err := appendID(&a.ids, id, named); err != nil {
			return err
		}
	}
	return nil
}

func appendID(table *ids.Table, text []byte, named bool) error {
	if named {
		table.Names = append(table.Names, string(text))
		return nil
	}
	id, err := cells.Whole(text)
	if err != nil {
		return fmt.Errorf("the id %w", err)
	}
	table.Numbers = append(table.Numbers, id)
	return nil
}
