package values

import (
	"bytes"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/columnar"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/par"
)

// A Field is a named column of a table, with a cell for each of this rank's vertices. One of its lists has them.
type Field struct {
	columnar.Column
	Reals    []float64
	Integers []uint32
	IDs      *ids.Table
}

// isNull goes by Integers, which a column of ids that may lack some has too.
func (f *Field) isNull(i int) bool { return f.MayLack && f.Integers[i] == math.MaxUint32 }

// separatorOf returns 0 for Parquet.
func separatorOf(path string) (byte, error) {
	name := strings.ToLower(path)
	if extension := filepath.Ext(name); slices.Contains([]string{".gz", ".zst", ".xz"}, extension) && !strings.HasSuffix(name, ".parquet"+extension) {
		name = strings.TrimSuffix(name, extension)
	}
	separator, known := map[string]byte{".csv": ',', ".tsv": '\t', ".parquet": 0}[filepath.Ext(name)]
	if path == outfile.Stdout {
		return ',', nil
	} else if !known {
		return 0, fmt.Errorf("the table %q needs the extension .csv, .tsv or .parquet", path)
	}
	return separator, nil
}

// CheckTablePath refuses a name that tells no format.
func CheckTablePath(path string) error {
	_, err := separatorOf(path)
	return err
}

// WriteTable writes a header, and a row for each id of the first field, in the format of the path. It is collective.
func WriteTable(c *comm.Comm, team *par.Team, file *outfile.File, path string, fields []Field) error {
	separator, err := separatorOf(path)
	if err != nil {
		return err
	} else if separator == 0 {
		return writeParquet(c, file, fields)
	}
	var names []string
	for _, f := range fields {
		names = append(names, f.Name)
	}
	if err := file.Put([]byte(strings.Join(names, string(separator)) + "\n")); err != nil {
		return err
	}
	rows := fields[0].IDs.Len()
	return file.Append(team, (rows+par.Grain-1)/par.Grain, func(_, piece int, text []byte) []byte {
		for i := piece * par.Grain; i < min(rows, (piece+1)*par.Grain); i++ {
			for f := range fields {
				text = append(fields[f].appendCell(text, i), separator)
			}
			text[len(text)-1] = '\n'
		}
		return text
	})
}

func (f *Field) appendCell(text []byte, i int) []byte {
	switch {
	case f.isNull(i):
		return text
	case f.Kind == columnar.Text:
		return appendText(text, f.IDs.Names[i])
	case f.IDs != nil:
		return strconv.AppendInt(text, f.IDs.Number(i), 10)
	case f.Kind == columnar.Whole:
		return strconv.AppendInt(text, int64(f.Integers[i]), 10)
	case math.IsInf(f.Reals[i], 1):
		return append(text, "Infinity"...)
	}
	start := len(text)
	if text = cells.AppendReal(text, f.Reals[i]); !bytes.ContainsAny(text[start:], ".eN") { // or a reader would take the column for integers
		text = append(text, ".0"...)
	}
	return text
}

// appendText quotes for any separator that a spreadsheet may assume, and puts its mark for text before a formula.
func appendText(text []byte, name string) []byte {
	if cells.IsFormula(name) {
		name = "'" + name
	}
	if !strings.ContainsAny(name, "\",;\t\r\n ") {
		return append(text, name...)
	}
	return cells.AppendQuoted(text, name)
}

func writeParquet(c *comm.Comm, file *outfile.File, fields []Field) error {
	table, i := columnar.Table{Rows: int64(fields[0].IDs.Len())}, -1
	for _, f := range fields {
		table.Columns = append(table.Columns, f.Column)
	}
	table.AppendRow = func(row columnar.Cells) columnar.Cells {
		i++
		for at := range fields {
			switch f := &fields[at]; {
			case f.isNull(i):
				row = row.Null()
			case f.IDs != nil:
				row = row.ID(f.IDs, i)
			case f.Kind == columnar.Whole:
				row = row.Whole(int64(f.Integers[i]))
			default:
				row = row.Real(f.Reals[i])
			}
		}
		return row
	}
	return table.Write(c, file)
}
