package cells

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Digits reads the number that starts at text[at], eight bytes at a time, and
// returns where it ends. It gives up, with end == at, on more than 18 digits.
// The capacity of text must reach 24 bytes past at.
func Digits(text []byte, at int) (value uint64, end int) {
	text = text[:cap(text)]
	value, n := eightDigits(text[at:])
	if n < 8 {
		return value, at + n
	}
	for end = at + n; n == 8 && end-at <= 18; end += n {
		var more uint64
		more, n = eightDigits(text[end:])
		value = value*powersOfTen[n] + more
	}
	if end-at > 18 {
		return 0, at
	}
	return value, end
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

func eightDigits(text []byte) (value uint64, n int) {
	const each = 0x0101010101010101
	word := binary.LittleEndian.Uint64(text) ^ '0'*each
	n = bits.TrailingZeros64((word+0x76*each|word)&(0x80*each)) / 8
	word <<= uint(64 - 8*n)
	// Neighbouring digits, then pairs, then quadruples become one number.
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32, n
}

// Decimal is Digits for a number that may have a fraction. It gives up on more
// than 15 digits: up to there, one division rounds correctly.
func Decimal(text []byte, at int) (value float64, end int) {
	whole, n := eightDigits(text[at:cap(text)]) // saves a call for most weights
	point := at + n
	if n == 8 {
		whole, point = Digits(text, at)
	}
	if text[point] != '.' {
		return float64(int64(whole)), point
	}
	fraction, end := Digits(text, point+1)
	places := end - point - 1
	if places == 0 || end-at > 16 {
		return 0, at
	}
	return float64(int64(whole*powersOfTen[places]+fraction)) / float64(int64(powersOfTen[places])), end
}

var (
	numeral = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?$`)
	// What a spreadsheet makes of a long number.
	rounded = regexp.MustCompile(`^\d[.,]\d{4,5}E\+1\d$`)
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.,' \x{a0}\x{202f}]\d{3})+([.,]\d+)?$`)
)

// IsNumber reports whether a field looks like a number, however it is written.
func IsNumber(field []byte) bool {
	if len(field) == 0 || field[0] > '9' {
		return false
	}
	return !slices.ContainsFunc(field, func(b byte) bool { return b-'0' > 9 }) || numeral.Match(field) || grouped.Match(field)
}

// The faults of a field that is read as a number.
var (
	ErrNotNumber = errors.New("is not a number")
	ErrRounded   = errors.New("is a long number that a spreadsheet has rounded")
)

// Whole reads an integer, also one written as a float.
func Whole(field []byte) (int64, error) {
	value, err := strconv.ParseInt(string(field), 10, 64)
	if err == nil {
		return value, nil
	}
	if whole, found := bytes.CutSuffix(field, []byte(".0")); found {
		if value, err := strconv.ParseInt(string(whole), 10, 64); err == nil {
			return value, nil
		}
	}
	switch {
	case !IsNumber(field):
		return 0, fmt.Errorf("%s %w", Quote(field), ErrNotNumber)
	case rounded.Match(field):
		return 0, fmt.Errorf("%s %w", Quote(field), ErrRounded)
	case len(field) > 100:
		return 0, fmt.Errorf("%s is too long for a number", Quote(field))
	}
	exact, valid := new(big.Rat).SetString(strings.Replace(string(field), ",", ".", 1))
	switch {
	case !valid || !exact.IsInt():
		return 0, fmt.Errorf("%s is not a whole number", Quote(field))
	case !exact.Num().IsInt64():
		return 0, fmt.Errorf("%s does not fit a signed 64-bit integer", Quote(field))
	}
	return exact.Num().Int64(), nil
}

// DecimalMark returns the mark that a number shows to be the decimal one, or 0
// if it leaves that open, as 12 and 1,234 do.
func DecimalMark(field []byte) byte {
	last := bytes.LastIndexAny(field, ".,")
	if last < 0 || !IsNumber(field) {
		return 0
	}
	mark := field[last]
	switch first := bytes.IndexAny(field, ".,' \u00a0\u202f"); {
	case first == last && len(field)-last == 4 && grouped.Match(field):
		return 0
	case first != last && field[first] == mark:
		return '.' + ',' - mark
	}
	return mark
}

// Real reads a float in a file with that decimal mark, or 0 if none is known.
// A word for a missing value gives NaN.
func Real(field []byte, mark byte) (float64, error) {
	if value, err := strconv.ParseFloat(string(field), 64); err == nil && mark != ',' {
		return value, nil
	}
	text := strings.Replace(string(field), "\u2212", "-", 1)
	switch strings.ToLower(text) {
	case "na", "n/a", "#n/a", "null", "none", `\n`:
		return math.NaN(), nil
	}
	if own := DecimalMark([]byte(text)); own != 0 {
		mark = own
	} else if mark == 0 && strings.Contains(text, ",") && IsNumber(field) {
		return 0, fmt.Errorf("%s may have a decimal comma or a thousands separator; write it with a point or with neither", Quote(field))
	}
	if grouped.MatchString(text) {
		text = strings.Map(func(r rune) rune {
			if r != rune(mark) && strings.ContainsRune(".,' \u00a0\u202f", r) && (mark != 0 || r != '.') {
				return -1
			}
			return r
		}, text)
	}
	value, err := strconv.ParseFloat(strings.Replace(strings.Replace(text, ",", ".", 1), "D", "e", 1), 64)
	if errors.Is(err, strconv.ErrRange) {
		return 0, fmt.Errorf("%s does not fit a float64", Quote(field))
	} else if err != nil {
		return 0, fmt.Errorf("%s %w", Quote(field), ErrNotNumber)
	}
	return value, nil
}

// AppendReal appends the shortest text that reads back as the same float.
func AppendReal(text []byte, value float64) []byte {
	if whole := int64(value); float64(whole) == value && math.Abs(value) < 1<<53 {
		return strconv.AppendInt(text, whole, 10)
	}
	return strconv.AppendFloat(text, value, 'g', -1, 64)
}

// Quote returns a field as a message shows it: escaped, and not too long.
func Quote(field []byte) string {
	const most = 40
	if len(field) > most {
		return strconv.Quote(string(field[:most])) + "…"
	}
	return strconv.Quote(string(field))
}

// PlainWhole reads a number only in the spelling that it would be written in.
func PlainWhole(text string) (number int64, isPlain bool) {
	number, err := strconv.ParseInt(text, 10, 64)
	return number, err == nil && strconv.FormatInt(number, 10) == text
}
