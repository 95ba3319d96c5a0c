package usability

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/stat"

	"graphmeter/internal/bench/usability/chat"
	"graphmeter/results"
)

type scorer struct {
	*platform
	model    *chat.Client
	executor *executor // nil unless solutions are run
	repeat   int
	weights  results.Criteria
}

func weighted(marks, weights results.Criteria) float64 {
	return marks.Compliance*weights.Compliance + marks.Correctness*weights.Correctness + marks.Readability*weights.Readability
}

func normalised(w results.Criteria) results.Criteria {
	sum := w.Compliance + w.Correctness + w.Readability
	return results.Criteria{Compliance: w.Compliance / sum, Correctness: w.Correctness / sum, Readability: w.Readability / sum}
}

// levels scores one task at each level.
func (s *scorer) levels(t task) (scores []results.Score, _ error) {
	for level, name := range Levels {
		score := results.Score{Algorithm: t.Name, Level: name, Marks: []float64{}}
		var judged []results.Criteria
		for i := range s.repeat {
			marks, fault, err := s.solveAndJudge(t, level, fmt.Sprint(s.Name, " ", t.Name, " ", name, " ", i+1), &score)
			switch {
			case err != nil:
				return nil, err
			case fault != "":
				score.Unscored = append(score.Unscored, fault)
			default:
				judged, score.Marks = append(judged, marks), append(score.Marks, weighted(marks, s.weights))
			}
		}
		scores = append(scores, summarised(score, judged))
	}
	return scores, nil
}

// solveAndJudge returns one solution's marks, or the fault that leaves it without.
func (s *scorer) solveAndJudge(t task, level int, label string, score *results.Score) (marks results.Criteria, fault string, _ error) {
	reply, err := s.model.Ask(label+" solution", s.writing(t, level))
	if err != nil || reply.Fault != "" {
		return marks, reply.Fault, err
	}
	code, err := codeIn(reply.Text)
	if err != nil {
		if s.executor != nil {
			countExecution(score, err.Error())
		}
		return marks, err.Error(), nil
	}
	if code = s.names.restore(code); s.executor != nil {
		failure, err := s.executor.try(t, code)
		if err != nil {
			return marks, "", err
		}
		countExecution(score, failure)
	}
	if reply, err = s.model.Ask(label+" judgement", s.judging(t, code)); err != nil || reply.Fault != "" {
		return marks, "judging: " + reply.Fault, err
	}
	if marks, err = marksIn(reply.Text, code); err != nil {
		return marks, err.Error(), nil
	}
	return marks, "", nil
}

func countExecution(score *results.Score, failure string) {
	e := cmp.Or(score.Execution, new(results.Execution))
	if e.Tried++; failure == "" {
		e.Passed++
	} else {
		e.Failures = append(e.Failures, failure)
	}
	e.PassRate, score.Execution = float64(e.Passed)/float64(e.Tried), e
}

func summarised(score results.Score, judged []results.Criteria) results.Score {
	n := float64(len(judged))
	if n == 0 {
		return score
	}
	score.Mean, score.Means = new(stat.Mean(score.Marks, nil)), new(results.Criteria)
	if n > 1 {
		score.Deviation = new(stat.StdDev(score.Marks, nil))
	}
	for _, marks := range judged {
		score.Means.Compliance += marks.Compliance / n
		score.Means.Correctness += marks.Correctness / n
		score.Means.Readability += marks.Readability / n
	}
	return score
}
