package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"graphmeter/internal/machine/figures"
	"graphmeter/internal/machine/traits"
	"graphmeter/results"
)

func printRun(w io.Writer, r *results.Run) {
	printLoading(w, r)
	printAlgorithms(w, r)
}

func printLoading(w io.Writer, r *results.Run) {
	printGraph(w, r.Graph)
	fmt.Fprintf(w, "%s, %s partition; loaded in %s\n\n", describeLaunch(r.Launch), printable(r.Partition), figures.Seconds(r.UploadSeconds))
}

func printAlgorithms(w io.Writer, r *results.Run) {
	defer fmt.Fprintf(w, "makespan %s, peak memory %s\n", figures.Seconds(r.MakespanSeconds), figures.Size(r.PeakRSSBytes))
	if len(r.Runs) == 0 {
		return
	}
	headings, isForecast := []string{"<algorithm", "<scheme", "time", "edges/s", "comm time"}, r.Runs[0].ForecastCommSeconds != nil
	if isForecast {
		headings = append(headings, "forecast")
	}
	t := newTable(w, append(headings, "payload", "supersteps", "<result")...)
	for _, run := range r.Runs {
		cells := []string{run.Algorithm, run.Scheme, figures.Seconds(run.Seconds), figures.Scaled(run.EdgesPerSecond), figures.Seconds(run.CommSeconds)}
		if isForecast {
			cells = append(cells, optional(run.ForecastCommSeconds, figures.Seconds))
		}
		t.row(append(cells, figures.Size(run.PayloadBytes), figures.Grouped(run.Supersteps), describeResult(run))...)
	}
	t.flush()
	printAnswers(w, r.Runs)
	if e := r.Runs[0].Evaluation; e != nil {
		printEvaluation(w, e)
	}
	if r.Runs[0].SchemeReason != "" {
		fmt.Fprintln(w)
		for _, run := range r.Runs {
			fmt.Fprintf(w, "auto chose %s for %s: %s\n", run.Scheme, run.Algorithm, printable(run.SchemeReason))
		}
	}
	fmt.Fprintln(w)
}

func describeResult(run results.Algorithm) string {
	var notes []string
	if k, _ := oneKernel(run.Algorithm); traits.Of(k).Summary != nil {
		run.Parameters.Source, run.Parameters.Target = printable(run.Parameters.Source), printable(run.Parameters.Target)
		notes = append(notes, traits.Of(k).Summary(run))
	}
	if run.Verified != nil {
		notes = append(notes, map[bool]string{true: "verified", false: "WRONG"}[*run.Verified])
	}
	return strings.Join(notes, ", ")
}

// printAnswers has scores side by side, and a line for each other answer that the table above does not give.
func printAnswers(w io.Writer, runs []results.Algorithm) {
	var scored []results.Algorithm
	var lines, headings []string
	for _, run := range runs {
		if answer := describeAnswer(run.Summary); answer != "" {
			lines = append(lines, run.Algorithm+": "+answer)
		}
		if run.Path != nil {
			lines = append(lines, run.Algorithm+" path: "+printable(strings.Join(run.Path, " → ")))
		}
		if run.Summary.Top != nil {
			scored, headings = append(scored, run), append(headings, "<top by "+run.Algorithm, "value")
		}
	}
	if lines != nil {
		fmt.Fprintf(w, "\n%s\n", strings.Join(lines, "\n"))
	}
	if scored == nil {
		return
	}
	fmt.Fprintln(w)
	t := newTable(w, headings...)
	for place := range scored[0].Summary.Top {
		var cells []string
		for _, run := range scored {
			cells = append(cells, printable(run.Summary.Top[place].ID), fmt.Sprintf("%.6g", run.Summary.Top[place].Value))
		}
		t.row(cells...)
	}
	t.flush()
}

func describeAnswer(s *results.Summary) string {
	switch {
	case s.Groups > 0:
		var sizes []string
		for _, size := range s.Largest {
			sizes = append(sizes, fmt.Sprint(size))
		}
		return fmt.Sprintf("%s, of size %s%s", figures.Counted(s.Groups, "group"), strings.Join(sizes, ", "), mark(s.Groups > int64(len(sizes)), ", …"))
	case s.Reached > 0:
		return fmt.Sprintf("reaches %s, the farthest at %.10g", figures.Counted(s.Reached, "vertex"), *s.GreatestDistance)
	case s.DeepestCore != nil:
		return fmt.Sprintf("the deepest core is %d, with %s", *s.DeepestCore, figures.Counted(s.CoreSize, "vertex"))
	}
	return ""
}

func printEvaluation(w io.Writer, e *results.Evaluation) {
	fmt.Fprintf(w, "\nwith %s of %s hidden:\n", figures.Counted(e.HiddenEdges, "purchase"), figures.Counted(e.Users, "user"))
	t := newTable(w, "<score", fmt.Sprint("recall at ", e.Top), fmt.Sprint("NDCG at ", e.Top))
	for _, a := range slices.SortedStableFunc(slices.Values(e.Scores), func(a, b results.Accuracy) int { return cmp.Compare(b.Recall, a.Recall) }) {
		t.row(a.Score, fmt.Sprintf("%.4f", a.Recall), fmt.Sprintf("%.4f", a.NDCG))
	}
	t.flush()
}
