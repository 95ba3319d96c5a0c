// Package cells splits lines into fields, and reads and writes their values.
package cells

import (
	"bytes"
	"errors"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"graphmeter/internal/graph/ids"
)

const (
	// Blanks is the separator that stands for any run of spaces and tabs.
	Blanks = ' '
	// Colons is the separator that stands for "::". No UTF-8 has this byte.
	Colons = 0xff
)

// ErrOpenQuote is the fault of a line that ends within quotes.
var ErrOpenQuote = errors.New("a quote is not closed")

// Split appends the fields of a line, without their quotes and surrounding
// blanks. Between quotes, a quote is written twice.
func Split(fields [][]byte, line []byte, separator byte) ([][]byte, error) {
	for {
		line = trimLeft(line, separator)
		if separator == Blanks && len(line) == 0 {
			return fields, nil
		}
		var field []byte
		if len(line) > 0 && line[0] == '"' {
			var closed bool
			if field, line, closed = unquote(line); !closed {
				return fields, ErrOpenQuote
			}
			if bytes.IndexByte(field, lineBreak) >= 0 {
				field = []byte(escapeBreaks.Replace(string(field)))
			}
		}
		var end, width int
		switch separator {
		case Blanks:
			end = indexSpace(line)
		case Colons:
			end, width = bytes.Index(line, []byte("::")), 2
		default:
			end, width = bytes.IndexByte(line, separator), 1
		}
		if end < 0 {
			end = len(line)
		}
		if rest := bytes.TrimSpace(line[:end]); field == nil {
			field = rest
		} else if len(rest) > 0 {
			field = append(field[:len(field):len(field)], rest...)
		}
		if fields, line = append(fields, field), line[end:]; len(line) == 0 {
			return fields, nil
		}
		line = line[width:]
	}
}

// indexSpace passes over printable ASCII without decoding it.
func indexSpace(text []byte) int {
	for at, b := range text {
		if b == ' ' {
			return at
		} else if b < ' ' || b >= utf8.RuneSelf {
			if more := bytes.IndexFunc(text[at:], unicode.IsSpace); more >= 0 {
				return at + more
			}
			break
		}
	}
	return -1
}

func trimLeft(line []byte, separator byte) []byte {
	if len(line) > 0 && line[0] > ' ' && line[0] < 0x80 {
		return line
	}
	return bytes.TrimLeftFunc(line, func(r rune) bool {
		return (unicode.IsSpace(r) || r == '\uFEFF') && (separator != '\t' || r != '\t')
	})
}

func unquote(line []byte) (field, rest []byte, closed bool) {
	for at, doubled := 1, false; ; at, doubled = at+1, true {
		next := bytes.IndexByte(line[at:], '"')
		if next < 0 {
			return nil, nil, false
		}
		if at += next + 1; at < len(line) && line[at] == '"' {
			continue
		}
		if field = line[1 : at-1]; doubled {
			field = bytes.ReplaceAll(field, []byte(`""`), []byte(`"`))
		}
		return field, line[at:], true
	}
}

// AppendID appends id i of a table. A name gets quotes if Split or a comment
// would otherwise take it apart.
func AppendID(text []byte, table *ids.Table, i int) []byte {
	if table.Names == nil {
		return strconv.AppendInt(text, table.Number(i), 10)
	}
	name := table.Names[i]
	if name != "" && !strings.ContainsAny(name, "\",;|{\uFEFF") && !strings.ContainsAny(name[:1], "#%/") &&
		!strings.ContainsFunc(name, unicode.IsSpace) {
		return append(text, name...)
	}
	return AppendQuoted(text, name)
}

// AppendQuoted appends a cell in the quotes of CSV.
func AppendQuoted(text []byte, name string) []byte {
	return append(append(append(text, '"'), strings.ReplaceAll(name, `"`, `""`)...), '"')
}

// OnOneLine spells the line breaks in an id as those in a quoted cell are.
func OnOneLine(id []byte) []byte {
	if !bytes.ContainsAny(id, "\r\n") {
		return id
	}
	return []byte(strings.NewReplacer("\r\n", `\n`, "\r", `\n`, "\n", `\n`).Replace(string(id)))
}

// IsFormula reports whether a spreadsheet would compute a cell, and not show it.
func IsFormula(text string) bool {
	if rest := strings.TrimLeft(text, " "); rest == "" || !strings.ContainsAny(rest[:1], "=+-@\t\r") {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err != nil
}
