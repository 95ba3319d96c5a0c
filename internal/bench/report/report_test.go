package report

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"graphmeter/results"
)

const hostile = `"><script>alert(1)</script>&` + "\x00"

func published(t *testing.T, experiment string) []outcome {
	outcomes, err := Read("../../../results/measured/"+experiment+manyRecords, func(message string) { t.Error(message) })
	if err != nil {
		t.Fatal(err)
	}
	return outcomes
}

// sample has something for every figure and table.
func sample(t *testing.T) (outcomes []outcome) {
	for _, experiment := range []string{"scale", "validate", "forecast"} {
		outcomes = append(outcomes, published(t, experiment)...)
	}
	sent := []results.Rank{{SentBytes: []int64{0, 9}}, {SentBytes: []int64{4, 0}}}
	for i, size := range [][2]int{{1, 1}, {1, 2}, {2, 1}, {4, 1}} {
		o := outcome{
			Case: results.Case{Platform: hostile, Dataset: hostile, Algorithm: "pr", Ranks: size[0], Threads: size[1], Scheme: hostile}, Status: results.Done,
			Seconds: 1 / float64(i+1), Oversubscribed: i == 2, Run: &results.Run{Runs: []results.Algorithm{{PerRank: sent[:min(size[0], 2)]}}},
		}
		if i == 3 {
			o.Status, o.Error, o.Seconds = results.TimedOut, hostile, 0
		}
		outcomes = append(outcomes, o)
	}
	return outcomes
}

func TestRecordsReadAlikeFromOneFileAndFromMany(t *testing.T) {
	const whole = "../../../results/measured/dynamic.jsonl"
	text, err := os.ReadFile(whole)
	folder, lines := t.TempDir(), bytes.Split(bytes.TrimSpace(text), []byte("\n"))
	for i, line := range lines {
		var indented bytes.Buffer
		err = errors.Join(err, json.Indent(&indented, line, "", " "), os.WriteFile(filepath.Join(folder, fmt.Sprintf("%03d.json", i)), indented.Bytes(), 0o666))
	}
	damaged := filepath.Join(t.TempDir(), "damaged.jsonl")
	if err := errors.Join(err, os.WriteFile(damaged, append([]byte("\r\n{\"status\n"), text...), 0o666)); err != nil {
		t.Fatal(err)
	}
	var warnings []string
	warn := func(message string) { warnings = append(warnings, message) }
	want, _ := Read(folder, warn)
	for _, source := range []string{whole, filepath.Dir(damaged)} {
		if got, err := Read(source, warn); len(got) != len(lines) || !reflect.DeepEqual(got, want) {
			t.Errorf("%s has %d of %d records, or others: %v", source, len(got), len(lines), err)
		}
	}
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], damaged+":2 was left out") {
		t.Errorf("warned %q", warnings)
	}
}

func TestEveryFigureIsWellFormed(t *testing.T) {
	outcomes := sample(t)
	for _, name := range Figures() {
		render, _ := RendererFor("figure.svg", name)
		text, err := render(outcomes)
		decoder := xml.NewDecoder(strings.NewReader(string(text)))
		for err == nil {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) || strings.Contains(string(text), "<script") || strings.Contains(string(text), "NaN") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestScoresAreSharesOfTheBest(t *testing.T) {
	took := func(algorithm string, seconds float64) outcome {
		return outcome{Case: results.Case{Algorithm: algorithm}, Status: results.Done, Seconds: seconds}
	}
	got := merits[0].scores([][]outcome{{took("pr", 1), took("tc", 4)}, {took("pr", 9), took("tc", 1), took("tc", 2)}})
	if math.Abs(got[0]-1.0/2) > 1e-12 || math.Abs(got[1]-1.0/3) > 1e-12 {
		t.Errorf("scored %v", got)
	}
}

func TestUploadIsNotTheFastestLaunchsAlone(t *testing.T) {
	launch := func(ranks int, seconds, upload float64) outcome {
		return outcome{Case: results.Case{Ranks: ranks}, Status: results.Done, Seconds: seconds, UploadSeconds: upload}
	}
	got := merits[1].scores([][]outcome{{launch(1, 1, 1), launch(1, 2, 4), launch(1, 3, 5), launch(2, 4, 99)}, {launch(1, 1, 2)}, {launch(1, 1, 0)}})
	if !slices.Equal(got, []float64{.5, 1, 0}) {
		t.Errorf("scored %v", got)
	}
}

func TestThePapersModelIsDrawnOnItsTerms(t *testing.T) {
	outcomes := published(t, "validate")
	points := func() int { return bytes.Count(modelsFigure(outcomes).svg(), []byte("<path")) }
	before := points()
	for _, o := range outcomes {
		for i, row := range o.Validation.Rows {
			if row.Algorithm == "wcc" || row.Scheme == "mw" {
				o.Validation.Rows[i].PaperSeconds = nil
			}
		}
	}
	if after := points(); after != before {
		t.Errorf("%d points were of a whole run, or of a master that works", before-after)
	}
	outcomes = published(t, "validate")
	for _, o := range outcomes {
		o.Validation.DedicatedMaster = true
	}
	if got := points() - before; got != 6 { // pr in two forms at three sizes
		t.Errorf("dedicated masters added %d points", got)
	}
}
