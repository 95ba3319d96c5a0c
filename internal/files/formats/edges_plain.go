package formats

import (
	"bytes"
	"slices"

	"graphmeter/internal/files/cells"
	"graphmeter/internal/machine/simd"
	"graphmeter/io/edges"
)

// Most edge lists are nothing but digits, separators and newlines. These paths take
// such rows, and leave any other to parseRow.

// separators returns the two bytes that may stand between fields.
func (l *layout) separators() (byte, byte) {
	if l.separator == cells.Blanks {
		return ' ', '\t'
	}
	return l.separator, l.separator
}

// parseShortRows takes rows of two or three numbers of up to 8 digits, a run of
// them at a time. It returns the start of the first run that has any other.
func (l *layout) parseShortRows(p *parser, text []byte, at int) int {
	const run = 4096 // bytes; its tokens stay in the first cache
	var values [run + 16]uint32
	var stops [run + 16]byte
	separator, alternative := l.separators()
	for {
		rows := text[at:min(at+run, len(text))]
		rows = rows[:bytes.LastIndexByte(rows, '\n')+1]
		n := simd.Tokens(values[:], stops[:], rows)
		stops[n], stops[n+1] = 0, 0
		found := slices.Grow(p.Edges, n/2)
		for i := 0; i < n; i += 2 {
			e := edges.Edge{From: int64(values[i]), To: int64(values[i+1]), Weight: 1}
			if stops[i] != separator && stops[i] != alternative {
				return at
			}
			if stop := stops[i+1]; stop != '\n' {
				if i++; (stop != separator && stop != alternative) || stops[i+1] != '\n' || l.weight < 0 {
					return at
				}
				e.Weight = float64(values[i+1])
			}
			found = append(found, e)
		}
		if n == 0 || len(found)-len(p.Edges) != bytes.Count(rows, []byte{'\n'}) || simd.HasLeadingZero(rows) {
			return at
		}
		p.Edges, at = found, at+len(rows)
	}
}

// parsePlainRows takes two unsigned ids and perhaps a weight, with
// one separator between them and the ids padded to that width. It returns the start of the first other row.
func (l *layout) parsePlainRows(p *parser, text []byte, at, width int) int {
	separator, alternative := l.separators()
	for at < len(text) {
		from, end := cells.Digits(text, at)
		if !hasWidth(text[at], end-at, width) || (text[end] != separator && text[end] != alternative) {
			break
		}
		start := end + 1
		to, end := cells.Digits(text, start)
		if !hasWidth(text[start], end-start, width) {
			break
		}
		weight, next := 1.0, text[end]
		if (next == separator || next == alternative) && l.weight >= 0 && text[end+1] != '\n' {
			start = end + 1
			if weight, end = cells.Decimal(text, start); end == start || l.decimalMark == ',' {
				break
			}
			next = text[end]
		}
		switch {
		case next == '\n':
		case next == ' ' && text[end+1] == '\n': // what is left of a CRLF
			end++
		case next == separator || next == alternative:
			rest := bytes.IndexByte(text[end:], '\n')
			if bytes.IndexByte(text[end:end+rest], '"') >= 0 {
				return at
			}
			end += rest
		default:
			return at
		}
		p.add(int64(from), int64(to), weight)
		at = end + 1
	}
	return at
}
