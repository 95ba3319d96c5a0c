package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/columnar"
	"graphmeter/internal/files/input"
)

// directedNote is where our own Parquet files say what the format cannot.
const directedNote = "graphmeter.directed"

func isParquet(f *File) bool {
	// Text may begin with the same letters. An empty table's footer has zeros, too.
	return bytes.HasPrefix(f.in.Head, []byte(columnar.Magic)) && (bytes.IndexByte(f.in.Head, 0) >= 0 || f.hasExtension(".parquet"))
}

// A parquetTable is the edges in some Parquet files.
type parquetTable struct {
	*File
	// names has those of the source, the target and perhaps the weight.
	names  []string
	groups []rowGroup
	// whole is the data of a single file, which may have been decoded into memory.
	whole io.ReaderAt
	size  int64
}

type rowGroup struct {
	part, group int
	// before counts the rows of its part.
	before, rows int64
}

func openParquet(f *File, c *comm.Comm) (err error) {
	t := &parquetTable{File: f}
	if len(f.in.Parts) == 1 {
		if t.whole, t.size, err = f.in.RandomAccess(c); err != nil {
			return err
		}
	}
	if c.Rank() == 0 {
		err = t.survey()
	}
	if err = c.Agree(err); err != nil {
		return err
	}
	t.names, t.groups = input.BroadcastNames(c, t.names), comm.Broadcast(c, t.groups)
	f.info.Directed, f.ids.named, f.info.Weighted = comm.Any(c, f.info.Directed), f.options.StringIDs.or(comm.Any(c, f.ids.named)), len(t.names) > 2
	for _, group := range t.groups {
		f.info.Edges += group.rows
	}
	f.read = t.read
	return nil
}

// use opens a part for as long as body takes.
func (t *parquetTable) use(part int, body func(*parquetPart) error) (err error) {
	p, data, size := &parquetPart{path: t.in.Parts[part].Path}, t.whole, t.size
	if data == nil {
		file, err := input.OpenPart(t.in.Parts[part])
		if err != nil {
			return err
		}
		defer file.Close()
		data, size = file, t.in.Parts[part].Size
	}
	if p.File, err = columnar.Open(data, size); err == nil {
		p.addFolderKeys(t.in.Name, t.options.Columns)
		err = body(p)
	}
	if err != nil && !strings.HasPrefix(err.Error(), p.path) {
		return fmt.Errorf("%s: %w", p.path, err)
	}
	return err
}

// A parquetPart also has the columns that stand in the names of its folders, as in weight=3.
type parquetPart struct {
	*columnar.File
	path string
	// constants has their cells, by column. A null is nil.
	constants map[int][]byte
}

// addFolderKeys leaves out those that only divide the table, such as a year.
func (p *parquetPart) addFolderKeys(root string, wanted []string) {
	p.constants = map[int][]byte{}
	below, _ := filepath.Rel(root, filepath.Dir(p.path)) // a single file has none
	for folder := range strings.SplitSeq(below, string(filepath.Separator)) {
		key, value, _ := strings.Cut(folder, "=")
		name := nameOf([]byte(key))
		if !strings.Contains(folder, "=") || p.find(key) >= 0 || !(sourceName.MatchString(name) || targetName.MatchString(name) || weightName.MatchString(name) ||
			slices.ContainsFunc(wanted, func(column string) bool { return strings.EqualFold(column, key) })) {
			continue
		}
		if plain, err := url.PathUnescape(value); err == nil {
			value = plain
		}
		column, cell := columnar.Column{Name: key, Kind: columnar.Text}, []byte(value)
		if value == "__HIVE_DEFAULT_PARTITION__" || value == "NULL" {
			column.Kind, cell = columnar.Real, nil
		} else if _, isNumber := cells.PlainWhole(value); isNumber || weightName.MatchString(name) {
			column.Kind = columnar.Real
		}
		p.constants[len(p.Columns)], p.Columns = cell, append(p.Columns, column)
	}
}

func (p *parquetPart) find(name string) int {
	return slices.IndexFunc(p.Columns, func(column columnar.Column) bool { return column.Name == name })
}

// survey reads every footer, on one rank.
func (t *parquetTable) survey() error {
	if _, err := os.Stat(filepath.Join(t.in.Name, "_delta_log")); err == nil {
		return fmt.Errorf("%s is a Delta table, whose files may hold rows that were deleted; export it as plain Parquet", t.in.Name)
	}
	for part := range t.in.Parts {
		if err := t.use(part, func(p *parquetPart) error {
			if part == 0 {
				if err := t.placeColumns(p); err != nil {
					return err
				}
			}
			for i, name := range t.names {
				switch at := p.find(name); {
				case at < 0:
					return fmt.Errorf("it has no column %q, unlike %s", name, t.in.Parts[0].Path)
				case p.Columns[at].Kind == columnar.Other:
					return fmt.Errorf("the column %q holds neither numbers nor text; --columns chooses others", name)
				case i < 2 && p.Columns[at].Kind == columnar.Text:
					t.ids.named = true
				}
			}
			before := int64(0)
			for group, rows := range p.Groups() {
				t.groups, before = append(t.groups, rowGroup{part, group, before, max(rows, 0)}), before+rows
			}
			return nil
		}); err != nil {
			return err
		}
	}
	return nil
}

// placeColumns applies the rules of a CSV header. A made-up row shows them which columns are numbers.
func (t *parquetTable) placeColumns(p *parquetPart) (err error) {
	var header, example row
	for _, column := range p.Columns {
		if !strings.HasPrefix(column.Name, "__index_level_") || t.options.Columns != nil { // pandas' own
			header.fields = append(header.fields, []byte(column.Name))
			example.fields = append(example.fields, []byte(cmp.Or(map[columnar.Kind]string{columnar.Whole: "2", columnar.Real: "2"}[column.Kind], "text")))
		}
	}
	var l layout
	switch {
	case t.options.Columns != nil:
		err = t.placeGivenColumns(&l, header.fields)
	case len(header.fields) < 2:
		err = errors.New("an edge needs two columns")
	case t.placeNamedColumns(&l, header.fields, []row{header}, []row{example}) != nil:
		err = fmt.Errorf("its columns are %q, and their names do not settle which two are the ends of an edge; pass --columns SOURCE,TARGET", header.fields)
	}
	for _, column := range []int{l.source, l.target, l.weight} {
		if err == nil && column >= len(header.fields) {
			err = fmt.Errorf("it has no column %d: its columns are %q", column+1, header.fields)
		} else if err == nil && column >= 0 {
			t.names = append(t.names, string(header.fields[column]))
		}
	}
	t.info.Directed = p.Note(directedNote) == "true"
	return err
}
