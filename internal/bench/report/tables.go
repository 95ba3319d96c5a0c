package report

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

// A table has text in its first Labels columns and figures in the rest.
type table struct {
	Title, Note string
	Headings    []string
	Labels      int
	Rows        [][]cell
}

// A cell's Class is "best", "failed", "crowded" or nothing.
type cell struct{ Text, Class string }

func cells(texts ...string) (row []cell) {
	for _, text := range texts {
		row = append(row, cell{Text: text})
	}
	return row
}

func coverageTable(outcomes []outcome) table {
	algorithms := algorithmsOf(outcomes)
	t := table{
		Title: "Algorithm coverage", Headings: append([]string{"platform"}, algorithms...), Labels: 1,
		Note: "✓ ran, and its answer matched the reference. ○ ran, but gives no answer to compare. ✗ failed every time. – is not in its platform file.",
	}
	for _, name := range platformsOf(outcomes) {
		row := cells(name)
		for _, algorithm := range algorithms {
			tried := where(outcomes, func(o outcome) bool {
				return o.Platform == name && o.Algorithm == algorithm && wasTried(o)
			})
			switch {
			case len(tried) == 0:
				row = append(row, cell{Text: "–"})
			case best(tried).Status != results.Done:
				row = append(row, cell{"✗", "failed"})
			case best(tried).Checked == "":
				row = append(row, cell{Text: "○"})
			default:
				row = append(row, cell{Text: "✓"})
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// comparisonTable has a column for each platform in each configuration.
func comparisonTable(outcomes []outcome, title, note string, figure func(outcome) string) table {
	tried := where(outcomes, func(o outcome) bool { return isRun(o) && wasTried(o) })
	heading := func(o outcome) string { return o.Platform + " " + configuration(o) }
	columns := groupBy(tried, heading)
	slices.SortStableFunc(columns, func(a, b []outcome) int { return comparePlatforms(a[0].Platform, b[0].Platform) })
	t := table{
		Title: title, Headings: []string{"dataset", "algorithm"}, Labels: 2,
		Note: note + " at ranks × threads, with the fastest settings. * had more threads than cores.",
	}
	for _, column := range columns {
		t.Headings = append(t.Headings, heading(column[0]))
	}
	for _, task := range groupBy(tried, byTask) {
		row, fastest := cells(task[0].Dataset, task[0].Algorithm), best(task).Seconds
		for _, name := range t.Headings[t.Labels:] {
			var c cell
			if group := where(task, func(o outcome) bool { return heading(o) == name }); group != nil {
				if c = figureCell(best(group), figure); c.Class == "" && best(group).Seconds == fastest {
					c.Class = "best"
				}
			}
			row = append(row, c)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func figureCell(o outcome, figure func(outcome) string) cell {
	switch {
	case o.Status != results.Done:
		return cell{string(o.Status), "failed"}
	case o.Oversubscribed:
		return cell{figure(o) + "*", "crowded"}
	}
	return cell{Text: figure(o)}
}

func failureTable(outcomes []outcome) table {
	t := table{Title: "Failed runs", Headings: []string{"dataset", "algorithm", "platform", "ranks × threads", "status", "cause"}, Labels: 6}
	for _, o := range where(outcomes, hasFailed) {
		t.Rows = append(t.Rows, append(cells(o.Dataset, o.Algorithm, o.Platform, configuration(o)), cell{string(o.Status), "failed"}, cell{Text: o.Error}))
	}
	return t
}

func tablesOf(outcomes []outcome) []table {
	tables := []table{
		failureTable(outcomes), coverageTable(outcomes), usabilityTable(outcomes),
		comparisonTable(outcomes, "Running times", "Median time", func(o outcome) string { return figures.Seconds(o.Seconds) }),
	}
	if slices.Contains(algorithmsOf(outcomes), "update") { // which that benchmark normalises
		tables = append(tables, comparisonTable(outcomes, "Edges per second", "The graph's edges, or the stream's updates, over the median time",
			func(o outcome) string { return figures.Scaled(o.EdgesPerSecond) }))
	}
	return slices.DeleteFunc(tables, func(t table) bool { return t.Rows == nil })
}

var markdownSpecial = regexp.MustCompile("[\\\\`*_{}\\[\\]<>#|&!~]")

func markdown(outcomes []outcome) ([]byte, error) {
	var text bytes.Buffer
	row := func(cells []cell) {
		for _, c := range cells {
			fmt.Fprint(&text, "| ", markdownSpecial.ReplaceAllString(strings.Join(strings.Fields(c.Text), " "), `\$0`), " ")
		}
		fmt.Fprintln(&text, "|")
	}
	for _, t := range tablesOf(outcomes) {
		fmt.Fprintf(&text, "## %s\n\n", t.Title)
		row(cells(t.Headings...))
		fmt.Fprintf(&text, "%s%s|\n", strings.Repeat("|---", t.Labels), strings.Repeat("|--:", len(t.Headings)-t.Labels))
		for _, cells := range t.Rows {
			row(cells)
		}
		fmt.Fprintf(&text, "\n%s\n\n", t.Note)
	}
	return text.Bytes(), nil
}
