// Package values writes and reads value files: one "id value" line for each
// vertex, in id order.
package values

import (
	"math"
	"strconv"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/payload"
)

// A Column appends the value of this rank's vertex i, counted in id order.
type Column func(text []byte, i int) []byte

// Reals is a column of floats.
func Reals(values []float64) Column {
	return func(text []byte, i int) []byte { return appendReal(text, values[i]) }
}

func appendReal(text []byte, value float64) []byte {
	if math.IsInf(value, 1) {
		return append(text, "Infinity"...)
	}
	return strconv.AppendFloat(text, value, 'e', 15, 64)
}

// Integers is a column in which the largest uint32 stands for the largest int64.
func Integers(values []uint32) Column {
	return func(text []byte, i int) []byte {
		if values[i] == math.MaxUint32 {
			return strconv.AppendInt(text, math.MaxInt64, 10)
		}
		return strconv.AppendInt(text, int64(values[i]), 10)
	}
}

// IDs is a column of vertices.
func IDs(table ids.Table) Column {
	return func(text []byte, i int) []byte { return cells.AppendID(text, &table, i) }
}

// StoreTexts takes a text for each of some indexes, and returns the column of those that
// fall in this rank's range of the directory. It is collective.
func StoreTexts(c *comm.Comm, d *ids.Directory, indexes []uint32, render Column) Column {
	lists := make([][]byte, c.Size())
	var text []byte
	for i, index := range indexes {
		list := &lists[d.Bounds.Owner(index)]
		text = render(text[:0], i)
		*list = payload.AppendRecord(*list, index, text)
	}
	texts := make([][]byte, d.Bounds.Size(c.Rank()))
	for rest := comm.Shuffle(c, comm.Pack(lists)).Data; len(rest) > 0; {
		var index uint32
		index, text, rest = payload.CutRecord(rest)
		texts[index-d.Bounds.Start(c.Rank())] = text
	}
	return func(text []byte, i int) []byte { return append(text, texts[i]...) }
}

// Write appends a line for each of this rank's vertices. It is collective.
func Write(file *outfile.File, team *par.Team, vertices ids.Table, column Column) error {
	return writeLines(file, team, vertices.Len(), IDs(vertices), column)
}

// WriteEdges appends a "source target value" line for each of this rank's edges, whose
// ends are places in the table. It is collective.
func WriteEdges(file *outfile.File, team *par.Team, table ids.Table, edges []csr.Arc, column Column) error {
	return writeLines(file, team, len(edges), func(text []byte, i int) []byte {
		return cells.AppendID(append(cells.AppendID(text, &table, int(edges[i].From)), ' '), &table, int(edges[i].To))
	}, column)
}

func writeLines(file *outfile.File, team *par.Team, n int, key, value Column) error {
	return file.Append(team, (n+par.Grain-1)/par.Grain, func(_, piece int, text []byte) []byte {
		for i := piece * par.Grain; i < min(n, (piece+1)*par.Grain); i++ {
			text = append(value(append(key(text, i), ' '), i), '\n')
		}
		return text
	})
}
