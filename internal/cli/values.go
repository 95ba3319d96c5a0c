package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"graphmeter/internal/machine/figures"
)

// A value is a flag that checks what it is given.
type value struct {
	kind string
	set  func(text string) error
	show func() string
}

func (v value) Type() string          { return v.kind }
func (v value) Set(text string) error { return v.set(text) }
func (v value) String() string        { return v.show() }

// atLeast is a whole number with a lower bound. Zero shows no default.
func atLeast(least int, into *int) value {
	return value{"int", func(text string) error {
		number, err := strconv.Atoi(text)
		if err != nil || number < least {
			return fmt.Errorf("it must be a whole number of at least %d", least)
		}
		*into = number
		return nil
	}, func() string { return strconv.Itoa(*into) }}
}

// share is a number between 0 and 1.
func share(into *float64) value {
	return value{"share", func(text string) (err error) {
		if *into, err = strconv.ParseFloat(text, 64); err != nil || !(*into > 0 && *into < 1) {
			return errors.New("it must be a number above 0 and below 1")
		}
		return nil
	}, func() string { return fmt.Sprint(*into) }}
}

// oneOf is a word from a list.
func oneOf[T ~string](words []T, into *T) value {
	return value{"name", func(text string) error {
		if !slices.Contains(words, T(text)) {
			return errors.New("choose from " + listOf(words))
		}
		*into = T(text)
		return nil
	}, func() string { return string(*into) }}
}

func listOf[T ~string](words []T) string {
	var list []string
	for _, word := range words {
		list = append(list, string(word))
	}
	return strings.Join(list, ", ")
}

// byteSize is a number with a unit. Zero shows no default.
func byteSize(into *int64) value {
	return value{"size", func(text string) (err error) {
		*into, err = figures.ParseSize(text)
		return err
	}, func() string { return mark(*into > 0, figures.Size(*into)) }}
}

// duration is a time above zero. Zero shows no default.
func duration(into *time.Duration) value {
	return value{"duration", func(text string) (err error) {
		if *into, err = time.ParseDuration(text); err != nil || *into <= 0 {
			return errors.New("it must be a time such as 90s or 10m")
		}
		return nil
	}, func() string { return mark(*into > 0, into.String()) }}
}
