package formats

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"

	"graphmeter/internal/files/cells"
)

func writeGraphML(w *writing) error {
	isForbidden := func(r rune) bool { return (r < ' ' && r != '\t') || r == 0xfffe || r == 0xffff }
	var err error
	for _, name := range w.IDs.Names {
		if strings.ContainsFunc(name, isForbidden) {
			err = fmt.Errorf("XML cannot hold the id %s", cells.Quote([]byte(name)))
		}
	}
	if err = w.c.Agree(err); err != nil {
		return err
	}
	key, direction := "", "undirected"
	if w.Weighted {
		key = `<key id="weight" for="edge" attr.name="weight" attr.type="double"/>` + "\n"
	}
	if w.Directed {
		direction = "directed"
	}
	if err := w.print(w.file, "%s<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n%s<graph edgedefault=%q>\n", xml.Header, key, direction); err != nil {
		return err
	}
	id := func(text []byte, before string, v uint32) []byte {
		escaped := bytes.NewBuffer(append(text, before...))
		_ = xml.EscapeText(escaped, []byte(w.IDs.Text(int(v)))) // a buffer takes all
		return escaped.Bytes()
	}
	if err := w.eachID(w.file, func(text []byte, v uint32) []byte { return append(id(text, `<node id="`, v), "\"/>\n"...) }); err != nil {
		return err
	}
	if err := w.eachArc(w.file, func(text []byte, v uint32, a arc) []byte {
		if !w.Directed && w.Index[v] > a.Index {
			return text
		}
		if text = id(id(text, `<edge source="`, v), `" target="`, a.Local); !w.Weighted {
			return append(text, "\"/>\n"...)
		}
		return append(cells.AppendReal(append(text, `"><data key="weight">`...), a.Weight), "</data></edge>\n"...)
	}); err != nil {
		return err
	}
	return w.print(w.file, "</graph>\n</graphml>\n")
}
