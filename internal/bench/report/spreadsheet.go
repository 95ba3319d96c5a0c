package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
)

// spreadsheet has a row for each outcome, with Table 5's metrics. Speed-up is over the same
// platform's run with the fewest cores.
func spreadsheet(outcomes []outcome) ([]byte, error) {
	rows := [][]string{{
		"platform", "dataset", "algorithm", "ranks", "threads", "settings", "status", "checked", "oversubscribed", "vertices", "edges",
		"upload_seconds", "seconds", "makespan_seconds", "edges_per_second", "speed_up", "peak_rss_bytes", "payload_bytes", "comm_seconds", "error",
		"model", "level", "score", "score_deviation", "pass_rate", "asked", "scored", "tried",
	}}
	for _, group := range groupBy(where(outcomes, isRun), func(o outcome) [3]string { return [3]string{o.Dataset, o.Algorithm, o.Platform} }) {
		cores := func(o outcome) int { return o.Ranks * o.Threads }
		fewest := cores(slices.MinFunc(group, func(a, b outcome) int { return cores(a) - cores(b) }))
		base := best(where(group, func(o outcome) bool { return cores(o) == fewest }))
		for _, o := range group {
			figures := make([]any, 8)
			if isTimed(o) {
				copy(figures, []any{o.UploadSeconds, o.Seconds, o.MakespanSeconds, o.EdgesPerSecond, base.Seconds / o.Seconds, o.PeakRSSBytes})
			}
			if own(o) != nil {
				figures[6], figures[7] = own(o).PayloadBytes, own(o).CommSeconds
			}
			var row []string
			for _, value := range slices.Concat([]any{
				o.Platform, o.Dataset, o.Algorithm, o.Ranks, o.Threads, o.Settings(), string(o.Status), o.Checked, o.Oversubscribed, o.Graph.Vertices, o.Graph.Edges,
			}, figures, []any{o.Error}) {
				row = append(row, csvField(value))
			}
			rows = append(rows, append(row, make([]string, len(rows[0])-len(row))...))
		}
	}
	for _, o := range where(outcomes, isScored) {
		for _, byColumn := range usabilityRows(o) {
			row := make([]string, len(rows[0]))
			for i, column := range rows[0] {
				row[i] = csvField(byColumn[column])
			}
			rows = append(rows, row)
		}
	}
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(rows)
	return text.Bytes(), err
}

// csvField leaves unknown figures empty, and keeps a spreadsheet from taking text for a formula.
func csvField(value any) string {
	if text, isText := value.(string); isText && strings.IndexAny(text, "=+-@\t\r") == 0 {
		return "'" + text
	}
	if value == nil || value == any(0.0) {
		return ""
	}
	return fmt.Sprint(value)
}
