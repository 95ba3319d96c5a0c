package formats

import (
	"bytes"
	"fmt"
	"regexp"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
	"graphmeter/internal/machine/simd"
)

// An edge list has an edge in each row: SNAP, .el, .wel, NetworkX, CSV and TSV.

// A layout says where the edge is in a row.
type layout struct {
	separator              byte
	source, target, weight int // weight is −1 if there is none
	decimalMark            byte
	// header is the row of names, which may come again: at the top of each part,
	// or where files were joined.
	header []byte
	// skip is the length of the preamble.
	skip int
}

func openEdges(f *File, _ *comm.Comm) error {
	l, err := f.findLayout()
	if err != nil {
		return err
	}
	f.read = func(r *reading) error {
		_, err := r.blocks(f.in, input.Scan{Skip: l.skip}, func(p *parser, text []byte) (int, error) {
			return l.parse(p, text, &f.ids)
		})
		return err
	}
	return nil
}

func (l *layout) parse(p *parser, text []byte, ids *idReader) (int, error) {
	plain := !ids.named && l.source == 0 && l.target == 1 && (l.weight == 2 || l.weight < 0)
	at := 0
	if plain && simd.FastTokens() {
		at = l.parseShortRows(p, text, 0)
	}
	for at < len(text) {
		if plain {
			if at = l.parsePlainRows(p, text, at); at == len(text) {
				break
			}
		}
		end := at + bytes.IndexByte(text[at:], '\n')
		if err := l.parseRow(p, text[at:end], ids); err != nil {
			return at, err
		}
		at = end + 1
	}
	return 0, nil
}

// networkXWeight finds the weight in a Python dictionary of edge data.
var networkXWeight = regexp.MustCompile(`['"]weight['"]\s*:\s*(?:np\.\w+\()?['"]?([^,})'"\s]+)`)

// spreadsheetError is a cell such as #N/A or #DIV/0!, which is no comment.
var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?]|#+)$`)

// cutData takes NetworkX's dictionary off the end of a row.
func cutData(row []byte, separator byte) (rest, data []byte) {
	if trimmed := bytes.TrimSpace(row); bytes.HasSuffix(trimmed, []byte("}")) {
		const idsBefore = 2
		for at := 1; at < len(row); at++ {
			if row[at] == '{' && (row[at-1] == separator || row[at-1] == '\t') {
				if fields, err := cells.Split(nil, row[:at-1], separator); err == nil && len(fields) == idsBefore {
					return row[:at-1], row[at:]
				}
				break
			}
		}
	}
	return row, nil
}

func (l *layout) parseRow(p *parser, row []byte, ids *idReader) (err error) {
	trimmed := bytes.TrimPrefix(bytes.TrimSpace(row), []byte("\uFEFF"))
	if len(trimmed) == 0 || l.isComment(trimmed, ids.named) || bytes.Equal(trimmed, l.header) {
		return nil
	}
	row, data := cutData(row, l.separator)
	if p.fields, err = cells.Split(p.fields[:0], row, l.separator); err != nil || filled(p.fields) == 0 {
		return err
	}
	if need := max(l.source, l.target) + 1; len(p.fields) < need {
		return fmt.Errorf("an edge needs %d fields, but %s has %d", need, cells.Quote(trimmed), len(p.fields))
	}
	from, err := ids.read(p, p.fields[l.source])
	if err != nil {
		return err
	}
	to, err := ids.read(p, p.fields[l.target])
	if err != nil {
		return err
	}
	var text []byte
	if data != nil {
		if match := networkXWeight.FindSubmatch(data); match != nil {
			text = match[1]
		}
	} else if l.weight >= 0 && l.weight < len(p.fields) {
		text = p.fields[l.weight]
	}
	weight := 1.0
	if len(text) > 0 && (!isComment(text) || spreadsheetError.Match(text)) {
		weight, err = readWeight(text, l.decimalMark)
	}
	p.add(from, to, weight)
	return err
}

// isComment spares the rows of a table of names whose first id is a hashtag.
func (l *layout) isComment(row []byte, named bool) bool {
	if !isComment(row) {
		return false
	}
	inTable := named && l.header != nil && l.separator != cells.Blanks && bytes.IndexByte(row, l.separator) > 1
	return !inTable || row[1] <= ' ' || row[1] == '#'
}

func filled(fields [][]byte) (count int) {
	for _, text := range fields {
		if len(text) > 0 {
			count++
		}
	}
	return count
}
