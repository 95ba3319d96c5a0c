package cells

import (
	"bytes"
	"strings"
)

// lineBreak stands for a newline within quotes. Lines have no other carriage return.
const lineBreak = '\r'

// escapeBreaks writes them as \n, since every file that we write has an id in one line.
// A space before one is what was left of a CRLF.
var escapeBreaks = strings.NewReplacer(" \r", `\n`, "\r", `\n`)

// Join makes one line of each row whose quoted cells span several, in place. It returns the start
// of a row whose quote is still open at the end, or else the length of the text. A quote that is
// closed in the middle of a cell is a stray one, and joins nothing.
func Join(text []byte, separator byte, isComment func(line []byte) bool) (whole int) {
	for at := 0; ; {
		quote := bytes.IndexByte(text[at:], '"')
		if quote < 0 {
			return len(text)
		}
		at += bytes.LastIndexByte(text[at:at+quote], '\n') + 1
		end := at + bytes.IndexByte(text[at:], '\n')
		if !isComment(text[at:end]) {
			length, closed := rowLength(text[at:], separator)
			if !closed {
				return at
			}
			for last := at + length; end < last; end += bytes.IndexByte(text[end:], '\n') {
				text[end] = lineBreak
			}
		}
		at = end + 1
	}
}

// rowLength returns where the newline is that ends the first row, or 0 if it has a stray quote.
func rowLength(text []byte, separator byte) (length int, closed bool) {
	separates := func(b byte) bool { return b == separator || (separator == Blanks && b == '\t') }
	atStart := true
	for at := 0; ; at++ {
		switch b := text[at]; {
		case b == '\n':
			return at, true
		case b == '"' && atStart:
			_, rest, closed := unquote(text[at:])
			if !closed {
				return 0, false
			}
			if next := bytes.TrimLeft(rest, " ")[0]; next != '\n' && !separates(next) && !separates(rest[0]) {
				return 0, true
			}
			at = len(text) - len(rest) - 1
		default:
			atStart = separates(b) || (atStart && b == ' ')
		}
	}
}
