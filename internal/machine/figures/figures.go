// Package figures sums up figures, and writes them for people.
package figures

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// ThreeDigits rounds to three significant digits, without an exponent.
func ThreeDigits(x float64) string {
	decimals := 0
	for bound := 99.95; x < bound && decimals < 2; bound /= 10 {
		decimals++
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// Seconds writes a time in µs, ms or s.
func Seconds(s float64) string {
	switch {
	case s < 0:
		return "-" + Seconds(-s)
	case s == 0:
		return "0 s"
	case s < 1e-3:
		return ThreeDigits(s*1e6) + " µs"
	case s < 1:
		return ThreeDigits(s*1e3) + " ms"
	}
	return ThreeDigits(s) + " s"
}

func withUnit(x, step float64, units ...string) string {
	for ; x >= 1000 && len(units) > 1; units = units[1:] {
		x /= step
	}
	return ThreeDigits(x) + units[0]
}

// Scaled writes a number with k, M, G or T.
func Scaled(x float64) string { return withUnit(x, 1000, "", " k", " M", " G", " T") }

// Size writes bytes in binary units.
func Size(bytes int64) string {
	if bytes < 1000 {
		return fmt.Sprint(bytes, " B")
	}
	return withUnit(float64(bytes), 1024, " B", " KiB", " MiB", " GiB", " TiB")
}

// Grouped writes a count with commas.
func Grouped[T int | int64 | uint64](n T) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", Grouped(n/1000), n%1000)
}

// Counted writes a count with its noun.
func Counted[T int | int64 | uint64](n T, noun string) string {
	switch {
	case n == 1:
	case noun == "vertex":
		noun = "vertices"
	case noun == "community":
		noun = "communities"
	default:
		noun += "s"
	}
	return Grouped(n) + " " + noun
}

// ParseSize reads bytes such as 512M, 1.5GiB or 2 GB. Every unit is binary, as Slurm's are.
func ParseSize(text string) (int64, error) {
	match := sizePattern.FindStringSubmatch(strings.ToUpper(text))
	if match != nil {
		number, _ := strconv.ParseFloat(match[1], 64)
		if bytes := math.Ldexp(number, 10*(1+strings.Index("KMGT", match[2]))); bytes >= 1 && bytes < 1<<62 {
			return int64(bytes), nil
		}
	}
	return 0, errors.New("it must be a size with a unit, such as 512M or 64G")
}

var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?([KMGT])(?:I?B)?$`)

// Median returns the middle value, or the mean of the middle two.
func Median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
