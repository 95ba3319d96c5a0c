package columnar

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"

	"github.com/parquet-go/parquet-go"

	"graphmeter/comm"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/graph/ids"
)

// Cells are those of some rows, one after another, as they travel to the rank that writes. Each begins with its kind.
type Cells []byte

// Null appends a cell without a value.
func (c Cells) Null() Cells { return append(c, byte(Other)) }

// Whole appends an integer.
func (c Cells) Whole(value int64) Cells {
	return binary.LittleEndian.AppendUint64(append(c, byte(Whole)), uint64(value))
}

// Real appends a float.
func (c Cells) Real(value float64) Cells {
	return binary.LittleEndian.AppendUint64(append(c, byte(Real)), math.Float64bits(value))
}

// ID appends id i of a table.
func (c Cells) ID(table *ids.Table, i int) Cells {
	if table.Names == nil {
		return c.Whole(table.Number(i))
	}
	return append(binary.LittleEndian.AppendUint64(append(c, byte(Text)), uint64(len(table.Names[i]))), table.Names[i]...)
}

// KindOfIDs is that of a column of vertices.
func KindOfIDs(named bool) Kind {
	if named {
		return Text
	}
	return Whole
}

func (c Cells) cut() (_ parquet.Value, rest Cells) {
	if Kind(c[0]) == Other {
		return parquet.NullValue(), c[1:]
	}
	word, rest := binary.LittleEndian.Uint64(c[1:]), c[9:]
	switch Kind(c[0]) {
	case Whole:
		return parquet.Int64Value(int64(word)), rest
	case Real:
		return parquet.DoubleValue(math.Float64frombits(word)), rest
	}
	return parquet.ByteArrayValue(rest[:word]), rest[word:]
}

// A Table is what all ranks write together.
type Table struct {
	Columns []Column
	Notes   map[string]string
	// Rows is how many this rank has, and AppendRow gives the next.
	Rows      int64
	AppendRow func(Cells) Cells
}

// rowsPerGroup lets a few million edges be shared among ranks, and bounds what the writing rank holds.
const rowsPerGroup = 1 << 18

// Write has rank 0 encode the ranks' rows in their order, so the file is the same from any number. It is collective.
func (t Table) Write(c *comm.Comm, file *outfile.File) error {
	var encoded bytes.Buffer
	options := []parquet.WriterOption{t.schema(), parquet.Compression(&parquet.Snappy)}
	for key, value := range t.Notes {
		options = append(options, parquet.KeyValueMetadata(key, value))
	}
	writer := parquet.NewGenericWriter[any](&encoded, options...)
	var first, total int64
	for rank, rows := range comm.AllGather(c, t.Rows) {
		if total += rows; rank < c.Rank() {
			first += rows
		}
	}
	var own Cells
	for start := int64(0); ; start += rowsPerGroup {
		own = own[:0]
		for range min(first+t.Rows, start+rowsPerGroup) - max(first, start) {
			own = t.AppendRow(own)
		}
		err := t.encode(writer, comm.Gather(c, own).Data)
		isLast := start+rowsPerGroup >= total
		if err == nil && isLast {
			err = writer.Close()
		}
		if err = c.Agree(err); err == nil {
			err = file.Put(encoded.Bytes())
		}
		if encoded.Reset(); err != nil || isLast {
			return err
		}
	}
}

// schema goes through a struct, since the library sorts the columns of any other.
func (t Table) schema() *parquet.Schema {
	types := map[Kind]reflect.Type{Whole: reflect.TypeFor[int64](), Real: reflect.TypeFor[float64](), Text: reflect.TypeFor[string]()}
	var fields []reflect.StructField
	for i, column := range t.Columns {
		field := reflect.StructField{Name: fmt.Sprint("Column", i), Type: types[column.Kind], Tag: reflect.StructTag(fmt.Sprintf("parquet:%q", column.Name))}
		if column.MayLack {
			field.Type = reflect.PointerTo(field.Type)
		}
		fields = append(fields, field)
	}
	return parquet.NewSchema("schema", parquet.SchemaOf(reflect.New(reflect.StructOf(fields)).Interface()))
}

// encode writes one row group.
func (t Table) encode(writer *parquet.GenericWriter[any], cells Cells) error {
	const batch = 256
	values, rows := make([]parquet.Value, batch*len(t.Columns)), make([]parquet.Row, 0, batch)
	for len(cells) > 0 {
		for rows = rows[:0]; len(cells) > 0 && len(rows) < batch; {
			row := values[len(rows)*len(t.Columns):][:len(t.Columns)]
			for i, column := range t.Columns {
				row[i], cells = cells.cut()
				defined := 0
				if column.MayLack && !row[i].IsNull() {
					defined = 1
				}
				row[i] = row[i].Level(0, defined, i)
			}
			rows = append(rows, row)
		}
		if _, err := writer.WriteRows(rows); err != nil {
			return err
		}
	}
	return writer.Flush()
}
