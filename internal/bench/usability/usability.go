// Package usability scores an API by the code that a language model writes for it, as Meng et al.,
// "Revisiting Graph Analytics Benchmark" (2025), propose. docs/usability.md describes the files.
package usability

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"graphmeter/internal/bench/resume"
	"graphmeter/internal/bench/usability/chat"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/run"
	"graphmeter/results"
)

// An Order says what to score, and how.
type Order struct {
	// Platform is "graphmeter" or a folder, or empty if there are only Ratings to compare.
	Platform string
	// Algorithms is nil for all that the platform has solutions for.
	Algorithms []string
	Folder     string
	Chat       chat.Settings
	Repeat     int
	// Weights need not add up to 1.
	Weights results.Criteria
	// DryRun writes the prompts, and calls nothing.
	DryRun bool
	// Execute also runs the solutions, within Limits. Checkout is graphmeter's source, for that.
	Execute  bool
	Limits   Limits
	Checkout string
	// Ratings is the path of a CSV file, or empty.
	Ratings string
	Warn    func(string)
}

// Run carries out the order. It asks only what the folder has no reply to yet. After an error the
// record has the algorithms that were finished, if there are any.
func Run(order Order) (*results.Usability, error) {
	ratings, err := readRatings(order.Ratings) // before anything is paid for
	if err != nil {
		return nil, err
	}
	record := &results.Usability{Schema: results.Schema}
	if order.Platform != "" {
		err = score(order, record)
	}
	if err == nil && ratings != nil && !order.DryRun {
		record.Correlations, err = correlate(ratings, order.Folder, order.Chat.Model, order.Warn)
	}
	if err != nil && record.Scores == nil {
		return nil, err
	}
	return record, err
}

func score(order Order, record *results.Usability) error {
	p, err := openPlatform(order.Platform, order.Checkout)
	if err != nil {
		return err
	}
	chosen, err := p.choose(order.Algorithms)
	if err != nil {
		return err
	}
	if left := p.names.remainders(p.texts()); left != nil {
		order.Warn(fmt.Sprintf("these words still show a hidden name; add them to hide: %s", strings.Join(left, ", ")))
	}
	lock, err := resume.Lock(order.Folder)
	if err != nil {
		return err
	}
	defer lock.Close()
	if record.Platform = p.Name; order.DryRun {
		record.Prompts, err = writePrompts(p, chosen, filepath.Join(order.Folder, "prompts"))
		return err
	}
	s := &scorer{platform: p, repeat: order.Repeat, weights: normalised(order.Weights)}
	if s.model, err = chat.New(order.Chat, filepath.Join(order.Folder, "exchanges")); err != nil {
		return err
	}
	if order.Execute {
		if s.executor, err = newExecutor(p, chosen, order.Limits, order.Warn); err != nil {
			return err
		}
		defer s.executor.close()
	}
	record.Model, record.Endpoint, record.Weights = order.Chat.Model, order.Chat.Endpoint, s.weights
	record.Temperature, record.MostTokens, record.Repeat, record.Version = order.Chat.Temperature, order.Chat.MostTokens, order.Repeat, run.Version()
	for _, t := range chosen {
		own := *record
		if own.Scores, err = s.levels(t); err != nil {
			return fmt.Errorf("%w; the same command will go on from here", err)
		}
		name := resume.Name(fmt.Sprint("usability ", p.Name, " ", t.Name), []string{p.Name, t.Name, own.Model})
		err := keep(filepath.Join(order.Folder, "records", name+".json"), own)
		if record.Scores = append(record.Scores, own.Scores...); err != nil {
			return err
		}
	}
	if !hasScore(*record) {
		return errors.New("no reply could be scored")
	}
	return nil
}

func hasScore(record results.Usability) bool {
	return slices.ContainsFunc(record.Scores, func(s results.Score) bool { return s.Mean != nil })
}

// keep saves a record, but never so that the folder knows less: one without a score replaces none,
// and the same solutions keep what running them has shown.
func keep(path string, record results.Usability) error {
	var old results.Usability
	if resume.Load(path, &old) && hasScore(old) && !hasScore(record) {
		return nil
	}
	asked := func(r results.Usability) []any {
		return []any{r.Endpoint, r.Temperature, r.MostTokens, r.Repeat, r.Version}
	}
	if reflect.DeepEqual(asked(old), asked(record)) && len(old.Scores) == len(record.Scores) {
		for i := range record.Scores {
			record.Scores[i].Execution = cmp.Or(record.Scores[i].Execution, old.Scores[i].Execution)
		}
	}
	return resume.Save(path, record)
}

func writePrompts(p *platform, chosen []task, folder string) (paths []string, err error) {
	err = os.MkdirAll(folder, 0o777)
	write := func(t task, role string, prompt chat.Prompt) {
		path := filepath.Join(folder, resume.Name(fmt.Sprint(p.Name, " ", t.Name, " ", role), p.Name)+".txt")
		if paths = append(paths, path); err == nil {
			err = outfile.Write(path, fmt.Appendf(nil, "[system]\n%s\n\n[user]\n%s", prompt.System, prompt.User))
		}
	}
	for _, t := range chosen {
		for level, name := range Levels {
			write(t, name, p.writing(t, level))
		}
		write(t, "judge", p.judging(t, "(the model's code)"))
	}
	return paths, err
}
