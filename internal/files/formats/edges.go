package formats

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
	"graphmeter/internal/machine/par"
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
	// width is the most fields in a row of the head.
	width    int
	relation *relation
	sizes    *sizeLine
	stranger *stranger
}

func openEdges(f *File, _ *comm.Comm) error {
	l, err := f.findLayout()
	if err != nil {
		return err
	}
	// A pipe cannot be read again when such a cell turns up.
	f.maySpan, f.spans = true, f.sample().spans || (!f.in.Rereadable() && l.separator != cells.Blanks)
	f.read = func(r *reading) error {
		scan := input.Scan{Skip: l.skip}
		if f.spans {
			scan.Join = func(text []byte) int { return cells.Join(text, l.separator, isRemark) }
		}
		tallies := par.NewPrivate[tally](r.team)
		_, err := r.blocks(f.in, scan, func(p *parser, text []byte) (int, error) {
			at, err := l.parse(p, text, f)
			if l.sizes != nil {
				tallies.Of(p.worker).add(p.Edges, l.sizes.mayFit)
			}
			return at, err
		})
		switch {
		case err == nil && l.sizes != nil:
			return r.settleSizeLine(l, sumTallies(r.c, tallies))
		case err == nil && l.stranger != nil:
			return r.settleStranger(l.stranger)
		}
		return err
	}
	return nil
}

func (l *layout) parse(p *parser, text []byte, f *File) (int, error) {
	plain := !f.ids.named && l.source == 0 && l.target == 1 && (l.weight == 2 || l.weight < 0)
	at := 0
	if plain && simd.FastTokens() && f.ids.width <= 1 {
		at = l.parseShortRows(p, text, 0)
	}
	for at < len(text) {
		if plain {
			if at = l.parsePlainRows(p, text, at, max(f.ids.width, 1)); at == len(text) {
				break
			}
		}
		end := at + bytes.IndexByte(text[at:], '\n')
		if err := l.parseRow(p, text[at:end], f); err != nil {
			return at, err
		}
		at = end + 1
	}
	return 0, nil
}

// networkXWeight finds the weight in a Python dictionary of edge data.
var networkXWeight = regexp.MustCompile(`['"]weight['"]\s*:\s*(?:np\.\w+\()?['"]?([^,})'"\s]+)`)

// A cell such as #N/A or #DIV/0! is no comment.
var (
	spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?]|#+)$`)
	leadingError     = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])[,;\t]`)
)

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

func (l *layout) parseRow(p *parser, row []byte, f *File) (err error) {
	trimmed := bytes.TrimPrefix(bytes.TrimSpace(row), []byte("\uFEFF"))
	marked := isComment(trimmed) && !leadingError.Match(trimmed)
	if len(trimmed) == 0 || bytes.Equal(trimmed, l.header) {
		return nil
	} else if marked && (!f.tags.possible || !mayBeRow(trimmed)) {
		return l.checkComment(trimmed, f)
	}
	row, data := cutData(row, l.separator)
	if p.fields, err = cells.Split(p.fields[:0], row, l.separator); marked {
		if !l.fits(p.fields) {
			return nil
		}
		f.tags.doubt(trimmed)
	}
	if err != nil || filled(p.fields) == 0 {
		return err
	}
	if need := max(l.source, l.target) + 1; len(p.fields) < need {
		return fmt.Errorf("an edge needs %d fields, but %s has %d", need, cells.Quote(trimmed), len(p.fields))
	}
	if l.relation != nil && !l.relation.holds(p.fields) {
		return fmt.Errorf("%s is not like the rows above, which have two ids with a relation between; pass --columns or --format sif", cells.Quote(trimmed))
	}
	if l.stranger != nil {
		l.stranger.see(p.fields[l.source], p.fields[l.target])
	}
	f.tags.see(p.fields[max(l.source, l.target)])
	from, err := f.ids.read(p, p.fields[l.source])
	if err != nil {
		return err
	}
	to, err := f.ids.read(p, p.fields[l.target])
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

// fits reports whether the fields of what may be a comment have the shape of an edge.
func (l *layout) fits(fields [][]byte) bool {
	if remark := slices.IndexFunc(fields, isRemark); remark >= 0 {
		fields = fields[:remark]
	}
	if l.weight < 0 || l.weight >= len(fields) || len(fields[l.weight]) == 0 {
		return len(fields) > max(l.source, l.target) && len(fields) <= l.width
	}
	_, err := cells.Real(fields[l.weight], l.decimalMark)
	return err == nil && len(fields) > max(l.source, l.target) && len(fields) <= max(l.width, l.weight+1)
}

func filled(fields [][]byte) (count int) {
	for _, text := range fields {
		if len(text) > 0 {
			count++
		}
	}
	return count
}
