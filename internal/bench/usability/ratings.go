package usability

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"graphmeter/internal/bench/resume"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/values"
	"graphmeter/results"
)

// A subject is what is rated. Its algorithm may be empty, for all.
type subject struct{ level, platform, algorithm string }

// A rating has what people gave a subject, and the model's scores if the file has those too.
type rating struct {
	subject
	people, model []float64
}

// readRatings returns the subjects of a table in their order. It has none for no path.
func readRatings(path string) (ratings []rating, _ error) {
	if path == "" {
		return nil, nil
	}
	err := values.ReadTable(path, []string{"platform", "level", "rating"}, func(cells map[string]string) error {
		s := subject{strings.ToLower(cells["level"]), strings.ToLower(cells["platform"]), strings.ToLower(cells["algorithm"])}
		if !slices.Contains(Levels, s.level) || s.platform == "" {
			return fmt.Errorf("a row needs a platform, and a level among %s, but has %q and %q", strings.Join(Levels, ", "), cells["platform"], cells["level"])
		}
		at := slices.IndexFunc(ratings, func(r rating) bool { return r.subject == s })
		if at < 0 {
			at, ratings = len(ratings), append(ratings, rating{subject: s})
		}
		err := appendFigure(&ratings[at].people, "rating", cells["rating"])
		if err == nil && cells["score"] != "" {
			err = appendFigure(&ratings[at].model, "score", cells["score"])
		}
		return err
	})
	if err == nil && ratings == nil {
		err = fmt.Errorf("%s has no ratings", path)
	}
	return ratings, err
}

func appendFigure(figures *[]float64, column, text string) error {
	figure, err := cells.Real([]byte(text), 0)
	if err != nil || math.IsNaN(figure) || math.IsInf(figure, 0) {
		return fmt.Errorf("the %s %q is not a number", column, text)
	}
	*figures = append(*figures, figure)
	return nil
}

// correlate takes the scores that the ratings lack from the records in a folder.
func correlate(ratings []rating, folder, model string, warn func(string)) (correlations []results.Correlation, _ error) {
	recorded, err := recordedMeans(folder, model)
	if err != nil {
		return nil, err
	}
	var unscored []string
	for _, level := range Levels {
		var people, scores []float64
		for _, r := range ratings {
			if r.model == nil {
				r.model = recorded[r.subject]
			}
			if r.level == level && r.model == nil {
				unscored = append(unscored, strings.TrimSpace(fmt.Sprint(r.platform, " ", r.level, " ", r.algorithm)))
			} else if r.level == level {
				people, scores = append(people, stat.Mean(r.people, nil)), append(scores, stat.Mean(r.model, nil))
			}
		}
		if people != nil {
			correlations = append(correlations, spearman(level, people, scores))
		}
	}
	if correlations == nil {
		return nil, errors.New("nothing that was rated has a score: name the folder of its records with -o, or add a column score")
	}
	if unscored != nil {
		warn(fmt.Sprintf("these were rated, but have no score, and are left out: %q", unscored))
	}
	return correlations, nil
}

func recordedMeans(folder, model string) (map[subject][]float64, error) {
	means, models := map[subject][]float64{}, map[string]bool{}
	entries, _ := os.ReadDir(filepath.Join(folder, "records")) // the ratings may bring their own scores
	for _, entry := range entries {
		var record results.Usability
		if folder == "" || !resume.Load(filepath.Join(folder, "records", entry.Name()), &record) || (model != "" && record.Model != model) {
			continue
		}
		for _, score := range record.Scores {
			for _, algorithm := range []string{score.Algorithm, ""} {
				if s := (subject{score.Level, strings.ToLower(record.Platform), algorithm}); score.Mean != nil {
					means[s], models[record.Model] = append(means[s], *score.Mean), true
				}
			}
		}
	}
	if len(models) > 1 {
		return nil, fmt.Errorf("%s has the scores of several models, %q; choose with --model", folder, slices.Sorted(maps.Keys(models)))
	}
	return means, nil
}

func spearman(level string, a, b []float64) results.Correlation {
	c := results.Correlation{Level: level, Pairs: len(a)}
	if rho := stat.Correlation(ranks(a), ranks(b), nil); !math.IsNaN(rho) {
		c.Spearman = &rho
	}
	return c
}

// ranks gives equal figures the mean of their ranks.
func ranks(figures []float64) []float64 {
	ranks := make([]float64, len(figures))
	for i, own := range figures {
		for _, other := range figures {
			ranks[i] += float64(1+cmp.Compare(other, own)) / 2
		}
	}
	return ranks
}
