package formats

import (
	"fmt"
	"regexp"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
)

// A vertex file has an id at the start of each line, or is a table with a column of ids.

var vertexIDName = regexp.MustCompile(`^(node|vertex)?id$|^(node|vertex)$`)

func (f *File) addVertexFile(c *comm.Comm, path string) error {
	in, err := f.openInput(c, path)
	if err == nil && foreignKind(in.Head) != "" {
		return fmt.Errorf("%s is %s, but a vertex file must be text", path, foreignKind(in.Head))
	}
	if err == nil {
		f.vertices = append(f.vertices, in)
	}
	return err
}

type vertexTable struct {
	separator byte
	column    int
	scan      input.Scan
}

func (f *File) findVertexTable(in *input.Input) (vertexTable, error) {
	t, file := vertexTable{separator: cells.Blanks}, &File{in: in}
	if file.hasExtension(".v") || len(file.sample().rows) == 0 {
		return t, nil
	}
	s := file.sample()
	switch {
	case file.hasExtension(".csv") && s.separator == cells.Blanks: // one column
		t.separator = ','
	case file.hasExtension(".tsv"):
		t.separator = '\t'
	case file.hasExtension(".csv") || !f.ids.named || s.separator == f.sample().separator:
		t.separator = s.separator
	}
	rows := splitRows(s.rows, t.separator)
	if len(rows) == 0 {
		return t, nil
	}
	if t.separator != cells.Blanks {
		t.scan.Join = func(text []byte) int { return cells.Join(text, t.separator, isRemark) }
	}
	header, body, used := rows[0], rows[1:], f.ids.inHead
	isName := func(name []byte) bool {
		return !used[string(name)] && (thingName.MatchString(nameOf(name)) || vertexIDName.MatchString(nameOf(name)) || nameOf(name) == "label")
	}
	if !slices.ContainsFunc(header.fields, isName) && (f.ids.named || header.isNumber(0) || !isNumeric(body, 0)) {
		return t, nil
	}
	t.scan.Skip = header.end
	// Numbers are in any column by chance, so for them a name counts for more.
	matches := func(column int) int { return shared(valuesIn(body, column), used) }
	named := findName(header.fields, vertexIDName)
	if t.column = max(named, 0); named >= 0 && (!f.ids.named || matches(named) > 0) {
		return t, nil
	}
	for column := range header.fields {
		if matches(column) > matches(t.column) {
			t.column = column
		}
	}
	if named < 0 && len(header.fields) > 1 && matches(t.column) == 0 {
		return t, file.refuse(rows, "none of the columns %q is named id or has the ids of the edges; give --vertex-file a file with an id in each line", header.fields)
	}
	return t, nil
}

func (r *reading) vertexFile(in *input.Input) error {
	t, err := r.findVertexTable(in)
	if err != nil {
		return err
	}
	tagged := r.tags.possible && comm.Any(r.c, r.tags.shown.Load())
	_, err = r.blocks(in, t.scan, func(p *parser, text []byte) (int, error) {
		for l := range linesOf(text) {
			if len(l.text) == 0 || (isComment(l.text) && (!tagged || !mayBeRow(l.text))) {
				continue
			}
			if err := t.parse(p, text[l.start:l.end-1], &r.ids); err != nil {
				return l.start, err
			}
		}
		return 0, nil
	})
	return err
}

func (t *vertexTable) parse(p *parser, line []byte, ids *idReader) error {
	fields, err := p.split(line, t.separator)
	switch {
	case filled(fields) == 0:
		return err
	case len(fields) <= t.column:
		return fmt.Errorf("the id is field %d, but the row has %d", t.column+1, len(fields))
	}
	id, err := ids.read(p, fields[t.column])
	p.Vertices = append(p.Vertices, id)
	return err
}
