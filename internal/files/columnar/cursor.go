package columnar

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A Decoder turns cells into numbers.
type Decoder[T int64 | float64] struct {
	// Parse takes a cell as text, or nil for a null.
	Parse func(text []byte) (T, error)
	// Plain says that a cell which is a T already, or a narrower one, needs no Parse.
	Plain bool
}

// A Cursor reads one column of a row group, page by page.
type Cursor[T int64 | float64] struct {
	Decoder[T]
	pages      parquet.Pages
	annotation format.LogicalTypeValue
	// words has the entries of the dictionary that have been met. Others may be no part of the table.
	words   []T
	isKnown []bool
	cells   []parquet.Value
	text    []byte
}

// NewCursor must be closed.
func NewCursor[T int64 | float64](f *File, group, column int, decoder Decoder[T]) (c *Cursor[T], err error) {
	leaf := f.file.Root().Columns()[column]
	if codec := leaf.Compression(); codec != nil && (codec.CompressionCodec() == format.Lz4 || codec.CompressionCodec() == format.LZO) {
		return nil, fmt.Errorf("it is compressed with Hadoop's %v, which cannot be read; write it with snappy or zstd", codec.CompressionCodec())
	}
	defer guard(&err)
	return &Cursor[T]{Decoder: decoder, pages: f.file.RowGroups()[group].ColumnChunks()[leaf.Index()].Pages(), annotation: annotationOf(leaf.Type()), text: []byte{}}, nil
}

// Close releases the buffers.
func (c *Cursor[T]) Close() { _ = c.pages.Close() } // nothing was written

// AppendPage gives io.EOF after the last. If Parse fails, the list ends before that cell.
func (c *Cursor[T]) AppendPage(list []T) (_ []T, err error) {
	var refusal error
	func() {
		defer guard(&err)
		var page parquet.Page
		if page, err = c.pages.ReadPage(); err == nil {
			defer parquet.Release(page)
			list, refusal = c.decode(list, page)
		}
	}()
	return list, errors.Join(err, refusal)
}

func (c *Cursor[T]) decode(list []T, page parquet.Page) (_ []T, err error) {
	data := page.Data()
	switch kind, isFull := page.Type().Kind(), page.NumNulls() == 0; {
	case isFull && page.Dictionary() != nil:
		return c.lookUp(list, page.Dictionary(), data.Int32())
	case !isFull || !c.isPlain(kind):
	case kind == parquet.Int32:
		return appendAs(list, data.Int32()), nil
	case kind == parquet.Int64:
		return appendAs(list, data.Int64()), nil
	case kind == parquet.Float:
		return appendAs(list, data.Float()), nil
	default:
		return appendAs(list, data.Double()), nil
	}
	const batch = 1024
	c.cells = slices.Grow(c.cells[:0], batch)[:batch]
	for cells := page.Values(); ; {
		n, readErr := cells.ReadValues(c.cells)
		for _, cell := range c.cells[:n] {
			number, err := c.number(cell)
			if err != nil {
				return list, err
			}
			list = append(list, number)
		}
		if errors.Is(readErr, io.EOF) || n == 0 {
			return list, nil
		}
	}
}

func appendAs[T, S int32 | int64 | float32 | float64](list []T, cells []S) []T {
	start := len(list)
	list = slices.Grow(list, len(cells))[:start+len(cells)]
	for i, cell := range cells {
		list[start+i] = T(cell)
	}
	return list
}

func (c *Cursor[T]) lookUp(list []T, dictionary parquet.Dictionary, indexes []int32) (_ []T, err error) {
	if c.words == nil {
		c.words, c.isKnown = make([]T, dictionary.Len()), make([]bool, dictionary.Len())
	}
	for _, i := range indexes {
		if !c.isKnown[i] {
			if c.words[i], err = c.number(dictionary.Index(i)); err != nil {
				return list, err
			}
			c.isKnown[i] = true
		}
		list = append(list, c.words[i])
	}
	return list, nil
}

func (c *Cursor[T]) isPlain(kind parquet.Kind) bool {
	if whole, isInt := c.annotation.(*format.IntType); !c.Plain || (c.annotation != nil && (!isInt || !whole.IsSigned)) {
		return false
	}
	_, wantsReal := any(T(0)).(float64)
	return kind == parquet.Int32 || kind == parquet.Int64 || (wantsReal && (kind == parquet.Float || kind == parquet.Double))
}

func (c *Cursor[T]) number(cell parquet.Value) (T, error) {
	switch kind := cell.Kind(); {
	case cell.IsNull():
		return c.Parse(nil)
	case !c.isPlain(kind):
		c.text = c.appendText(c.text[:0], cell)
		return c.Parse(c.text)
	case kind == parquet.Int32:
		return T(cell.Int32()), nil
	case kind == parquet.Int64:
		return T(cell.Int64()), nil
	case kind == parquet.Float:
		return T(cell.Float()), nil
	}
	return T(cell.Double()), nil
}

func (c *Cursor[T]) appendText(text []byte, cell parquet.Value) []byte {
	whole, isInt := c.annotation.(*format.IntType)
	decimal, isDecimal := c.annotation.(*format.DecimalType)
	_, isUUID := c.annotation.(*format.UUIDType)
	switch kind := cell.Kind(); {
	case isUUID:
		digits := hex.EncodeToString(cell.ByteArray())
		return fmt.Appendf(text, "%s-%s-%s-%s-%s", digits[:8], digits[8:12], digits[12:16], digits[16:20], digits[20:])
	case kind == parquet.Float:
		return strconv.AppendFloat(text, float64(cell.Float()), 'f', -1, 64)
	case kind == parquet.Double:
		return strconv.AppendFloat(text, cell.Double(), 'f', -1, 64)
	case isInt && !whole.IsSigned && kind == parquet.Int32:
		return strconv.AppendUint(text, uint64(cell.Uint32()), 10)
	case isInt && !whole.IsSigned:
		return strconv.AppendUint(text, cell.Uint64(), 10)
	case kind == parquet.Int32:
		text = strconv.AppendInt(text, int64(cell.Int32()), 10)
	case kind == parquet.Int64:
		text = strconv.AppendInt(text, cell.Int64(), 10)
	case isDecimal:
		text = signed(cell.ByteArray()).Append(text, 10)
	default:
		return append(text, cell.ByteArray()...)
	}
	if isDecimal && decimal.Scale != 0 {
		text = strconv.AppendInt(append(text, 'e'), -int64(decimal.Scale), 10)
	}
	return text
}

// signed reads a big-endian two's complement.
func signed(bytes []byte) *big.Int {
	number := new(big.Int).SetBytes(bytes)
	if len(bytes) > 0 && bytes[0] >= 0x80 {
		number.Sub(number, new(big.Int).Lsh(big.NewInt(1), uint(8*len(bytes))))
	}
	return number
}
