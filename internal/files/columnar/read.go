// Package columnar reads and writes the flat tables of Parquet files.
package columnar

import (
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// Magic begins and ends a file.
const Magic = "PAR1"

// A Kind is what a column holds.
type Kind int

// The kinds. Other is dates, lists and all else that is neither an id nor a weight.
const (
	Other Kind = iota
	Whole
	Real
	Text
)

// A Column is one of a table's.
type Column struct {
	Name string
	Kind Kind
	// MayLack says, for writing, that some of its cells may be null.
	MayLack bool
}

// A File is an open table.
type File struct {
	Columns []Column
	file    *parquet.File
}

// guard turns a panic of the library into an error: it trusts what a file says of itself.
func guard(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
	if *err != nil && !errors.Is(*err, io.EOF) {
		*err = fmt.Errorf("the Parquet data is cut or damaged: %w", *err)
	}
}

// Open reads the footer.
func Open(data io.ReaderAt, size int64) (f *File, err error) {
	const bufferSize = 256 << 10
	defer guard(&err)
	f = &File{}
	if f.file, err = parquet.OpenFile(data, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(bufferSize)); err != nil {
		return nil, errors.New(err.Error()) // not the end of a column, even if it wraps one
	}
	for _, column := range f.file.Root().Columns() {
		f.Columns = append(f.Columns, Column{Name: column.Name(), Kind: kindOf(column)})
	}
	return f, nil
}

func annotationOf(t parquet.Type) format.LogicalTypeValue {
	if logical := t.LogicalType(); logical != nil {
		return logical.Value
	}
	return nil
}

func kindOf(column *parquet.Column) Kind {
	if !column.Leaf() || column.Repeated() {
		return Other
	}
	switch annotation := annotationOf(column.Type()).(type) {
	case *format.DecimalType:
		if annotation.Scale == 0 {
			return Whole
		}
		return Real
	case *format.StringType, *format.EnumType, *format.UUIDType:
		return Text
	case nil, *format.IntType:
		return map[parquet.Kind]Kind{parquet.Int32: Whole, parquet.Int64: Whole, parquet.Float: Real, parquet.Double: Real, parquet.ByteArray: Text}[column.Type().Kind()]
	}
	return Other
}

// Groups returns the number of rows in each row group.
func (f *File) Groups() (rows []int64) {
	for _, group := range f.file.RowGroups() {
		rows = append(rows, group.NumRows())
	}
	return rows
}

// Note returns what the writer has noted under a key.
func (f *File) Note(key string) string {
	value, _ := f.file.Lookup(key)
	return value
}
