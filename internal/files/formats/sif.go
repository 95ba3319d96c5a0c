package formats

import (
	"bytes"
	"errors"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
)

// Cytoscape's simple interaction format has a vertex in each line, and then a relation and
// its targets, if it has any. If a file has tabs, spaces are part of the names.

func openSIF(f *File, _ *comm.Comm) error {
	separator := byte(cells.Blanks)
	if bytes.IndexByte(f.in.Head, '\t') >= 0 {
		separator = '\t'
	}
	return f.openLists(separator, func(fields [][]byte) ([][]byte, error) {
		for len(fields) > 1 && len(fields[len(fields)-1]) == 0 {
			fields = fields[:len(fields)-1]
		}
		if len(fields) == 2 {
			return nil, errors.New("the relation has no target; for a plain list of edges pass --format edges")
		}
		return fields[min(2, len(fields)):], nil
	})
}
