package bench

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/bench/process"
	"graphmeter/internal/files/values"
	"graphmeter/internal/run/verify"
	"graphmeter/kernels"
	"graphmeter/results"
)

// summaries are what can be compared of a program that writes no values: its count, how
// many vertices it reached, how many groups it found, or its largest value. The last is its own word.
var summaries = []string{"count", "reached", "groups", "largest", selfVerified}

const selfVerified = "self-verified"

// check returns what it compared with the reference, if anything.
func (r *runner) check(s step, output string, e process.Ending) (checked string, _ error) {
	own, tolerance := program{Values: s.Algorithm + ".txt"}, verify.Tolerance
	if s.Algorithm == update {
		own = program{Summary: "count", Answer: &pattern{regexp.MustCompile(`"edges": (\d+)`)}}
	}
	if s.platform != nil {
		own, tolerance = s.platform.Algorithms[s.Algorithm], verify.GraphalyticsTolerance
	}
	if own.Values == "" && own.Answer == nil {
		return "", nil
	}
	reference, err := r.reference(s)
	if err != nil {
		return "", err
	}
	k := kernelOf(s.Algorithm)
	if err := local.Run(1, func(c *comm.Comm) error {
		if own.Values == "" {
			return compareSummary(c, k, own, e.Output(), reference)
		}
		got, err := joinValues(output, own.Values)
		if err == nil && own.Column != "" {
			err = numberLines(got, own.Column)
		}
		if err == nil && !sameBytes(got, reference) {
			_, err = verify.Files(c, k, got, reference, tolerance)
		}
		return err
	}); err != nil {
		return "", &process.Failure{Status: results.WrongAnswer, Cause: err.Error()}
	}
	return cmp.Or(own.Summary, "values"), nil
}

// kernelOf takes what is not an algorithm, such as update, for one that counts.
func kernelOf(algorithm string) kernels.Kernel {
	if selected, err := kernels.Select(algorithm); err == nil {
		return selected[0]
	}
	return kernels.Kernel{Name: algorithm, Kind: kernels.Count}
}

// joinValues returns one file of all that match a pattern.
func joinValues(folder, pattern string) (string, error) {
	names, err := fs.Glob(os.DirFS(folder), pattern)
	if err != nil || len(names) == 0 {
		return "", fmt.Errorf("it wrote no file %s", pattern)
	}
	first := filepath.Join(folder, names[0])
	joined, err := os.OpenFile(first, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return "", err
	}
	for _, name := range names[1:] {
		part, readErr := os.ReadFile(filepath.Join(folder, name))
		_, writeErr := joined.Write(append([]byte{'\n'}, part...))
		err = errors.Join(err, readErr, writeErr)
	}
	return first, errors.Join(err, joined.Close())
}

// numberLines puts the ids from 0 before a column of values.
func numberLines(path, infinite string) error {
	column, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var text []byte
	for id, value := range strings.Fields(string(column)) {
		if value == infinite {
			value = "Infinity"
		}
		text = fmt.Appendln(text, id, value)
	}
	return os.WriteFile(path, text, 0o666)
}

func sameBytes(a, b string) bool {
	first, firstErr := os.ReadFile(a)
	second, secondErr := os.ReadFile(b)
	return firstErr == nil && secondErr == nil && bytes.Equal(first, second)
}

func compareSummary(c *comm.Comm, k kernels.Kernel, own program, output []byte, reference string) error {
	rows, err := values.Read(c, reference, k.Kind != kernels.Count)
	if err != nil {
		return err
	}
	want, matches := summarise(own.Summary, rows), own.Answer.FindAllSubmatch(output, -1)
	if len(matches) == 0 {
		return fmt.Errorf("nothing that it printed matches %s", own.Answer)
	}
	for _, match := range matches {
		if got := (values.Row{Value: string(match[1])}).Whole(); got != want && own.Summary != selfVerified {
			return fmt.Errorf("its %s is %s, but the reference has %s", own.Summary, got, want)
		}
	}
	return nil
}

func summarise(summary string, rows []values.Row) string {
	switch summary {
	case "reached":
		unreached := []string{"Infinity", strconv.Itoa(math.MaxInt64)}
		return strconv.Itoa(len(slices.DeleteFunc(rows, func(row values.Row) bool { return slices.Contains(unreached, row.Value) })))
	case "groups":
		groups := map[string]bool{}
		for _, row := range rows {
			groups[row.Value] = true
		}
		return strconv.Itoa(len(groups))
	case "largest":
		return slices.MaxFunc(rows, func(a, b values.Row) int {
			x, _ := a.Real()
			y, _ := b.Real()
			return cmp.Compare(x, y)
		}).Whole()
	}
	return rows[0].Whole()
}
