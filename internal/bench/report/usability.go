package report

import (
	"encoding/json"
	"fmt"
	"slices"

	"graphmeter/results"
)

// ScoreHeadings name the [ScoreCells].
var ScoreHeadings = []string{"score", "±", "compliance", "correctness", "readability", "scored", "passed"}

// ScoreCells shows a score. What could not be scored gets no number.
func ScoreCells(s results.Score) []string {
	figures := []*float64{s.Mean, s.Deviation, nil, nil, nil}
	if m := s.Means; m != nil {
		copy(figures[2:], []*float64{&m.Compliance, &m.Correctness, &m.Readability})
	}
	texts := slices.Repeat([]string{"–"}, len(ScoreHeadings))
	for i, figure := range figures {
		if figure != nil {
			texts[i] = fmt.Sprintf("%.1f", *figure)
		}
	}
	if texts[len(figures)] = fmt.Sprintf("%d of %d", len(s.Marks), len(s.Marks)+len(s.Unscored)); s.Execution != nil {
		texts[len(figures)+1] = fmt.Sprintf("%d of %d", s.Execution.Passed, s.Execution.Tried)
	}
	return texts
}

func isScored(o outcome) bool { return o.Usability != nil }

func usabilityTable(outcomes []outcome) table {
	t := table{
		Title: "API usability", Headings: append([]string{"platform", "model", "algorithm", "level"}, ScoreHeadings...), Labels: 4,
		Note: "A language model wrote the solutions, and marked them from 0 to 100. ± is the standard deviation. Passed counts those that ran and were right.",
	}
	for _, o := range where(outcomes, isScored) {
		for _, s := range o.Usability.Scores {
			t.Rows = append(t.Rows, cells(append([]string{o.Platform, o.Usability.Model, s.Algorithm, s.Level}, ScoreCells(s)...)...))
		}
	}
	return t
}

// usabilityRows has a row of the spreadsheet for each score, by column. A figure is a Number so that 0 shows.
func usabilityRows(o outcome) (rows []map[string]any) {
	for _, s := range o.Usability.Scores {
		row := map[string]any{"platform": o.Platform, "algorithm": s.Algorithm, "model": o.Usability.Model, "level": s.Level}
		row["asked"], row["scored"] = len(s.Marks)+len(s.Unscored), len(s.Marks)
		if s.Mean != nil {
			row["score"] = json.Number(fmt.Sprint(*s.Mean))
		}
		if s.Deviation != nil {
			row["score_deviation"] = json.Number(fmt.Sprint(*s.Deviation))
		}
		if s.Execution != nil {
			row["pass_rate"], row["tried"] = json.Number(fmt.Sprint(s.Execution.PassRate)), s.Execution.Tried
		}
		rows = append(rows, row)
	}
	return rows
}
