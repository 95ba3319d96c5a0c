package formats

import (
	"fmt"

	"graphmeter/internal/files/columnar"
	"graphmeter/internal/graph/idorder"
)

func writeParquet(w *writing) error {
	ends := columnar.KindOfIDs(w.Named)
	table := columnar.Table{
		Columns: []columnar.Column{{Name: "source", Kind: ends}, {Name: "target", Kind: ends}},
		Notes:   map[string]string{directedNote: fmt.Sprint(w.Directed)},
	}
	if w.Weighted {
		table.Columns = append(table.Columns, columnar.Column{Name: "weight", Kind: columnar.Real})
	}
	w.warnOfLone()
	var sorter idorder.Sorter
	for _, v := range w.Order {
		table.Rows += int64(len(w.listed(v, sorter.Row(w.Out, v, w.Index), true)))
	}
	var v uint32
	var arcs []arc
	rest := w.Order
	table.AppendRow = func(row columnar.Cells) columnar.Cells {
		for len(arcs) == 0 {
			v, rest = rest[0], rest[1:]
			arcs = w.listed(v, sorter.Row(w.Out, v, w.Index), true)
		}
		if row = row.ID(&w.IDs, int(v)).ID(&w.IDs, int(arcs[0].Local)); w.Weighted {
			row = row.Real(arcs[0].Weight)
		}
		arcs = arcs[1:]
		return row
	}
	return table.Write(w.c, w.file.File)
}
