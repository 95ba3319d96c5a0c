package values

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
	"graphmeter/internal/machine/par"
)

// ReadTable reads a small table as a spreadsheet saves it, and gives visit each row's cells by the
// names of their columns, in lower case. The header is the first row that has the needed names.
func ReadTable(path string, needed []string, visit func(cells map[string]string) error) error {
	return local.Run(1, func(c *comm.Comm) error {
		in, err := input.Open(c, path, input.Options{})
		if err != nil {
			return err
		}
		t := &table{visit: visit}
		if _, err = in.Run(c, par.NewTeam(1), input.Scan{Parse: func(_ int, block input.Block) (at int, err error) {
			for line := range bytes.Lines(block.Text) {
				if t.names == nil {
					t.tryHeader(line, needed)
				} else if err = t.row(line); err != nil {
					break
				}
				at += len(line)
			}
			return at, err
		}}); err == nil && t.names == nil {
			err = fmt.Errorf("%s has no header with the columns %s", in.Name, strings.Join(needed, ", "))
		}
		return err
	})
}

type table struct {
	separator byte
	names     []string
	visit     func(map[string]string) error
}

func (t *table) tryHeader(line []byte, needed []string) {
	for _, separator := range []byte(",;\t|") {
		fields, _ := cells.Split(nil, bytes.TrimRight(line, "\r\n"), separator) // a title may have any quotes
		var names []string
		for _, name := range fields {
			names = append(names, strings.ToLower(string(name)))
		}
		if !slices.ContainsFunc(needed, func(name string) bool { return !slices.Contains(names, name) }) {
			t.separator, t.names = separator, names
			return
		}
	}
}

func (t *table) row(line []byte) error {
	fields, err := cells.Split(nil, bytes.TrimRight(line, "\r\n"), t.separator)
	if err != nil || len(bytes.Join(fields, nil)) == 0 {
		return err
	}
	if len(fields) > len(t.names) && len(bytes.Join(fields[len(t.names):], nil)) > 0 {
		return fmt.Errorf("the row has %d cells, but the header has %d", len(fields), len(t.names))
	}
	cells := map[string]string{}
	for i, text := range fields[:min(len(fields), len(t.names))] {
		cells[t.names[i]] = string(bytes.TrimSpace(text))
	}
	return t.visit(cells)
}
