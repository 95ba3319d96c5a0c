package usability

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"graphmeter/results"
)

var codeBlock = regexp.MustCompile("(?ms)^( *)```+[^\n`]*\n(.*?)^ *```")

// codeIn returns the longest code block of a reply, since shorter ones mostly show how to call it.
func codeIn(reply string) (code string, _ error) {
	for _, match := range codeBlock.FindAllStringSubmatch(reply, -1) {
		if block := strings.ReplaceAll("\n"+match[2], "\n"+match[1], "\n")[1:]; len(block) > len(code) { // without the fence's indent
			code = block
		}
	}
	if strings.TrimSpace(code) == "" {
		return "", errors.New("the reply has no block of code")
	}
	return code, nil
}

// marksIn finds a judge's marks, which may have words or a fence around them. It never guesses: a
// reply may be quoting marks that the code proposed.
func marksIn(reply, code string) (marks results.Criteria, _ error) {
	sets, rest := setsOfMarks(reply)
	if len(sets) != 1 {
		return marks, fmt.Errorf("the judge's reply has %d sets of the three marks", len(sets))
	}
	proposed, _ := setsOfMarks(code)
	switch all := []float64{sets[0].Compliance, sets[0].Correctness, sets[0].Readability}; {
	case slices.Min(all) < 0 || slices.Max(all) > 100:
		return marks, fmt.Errorf("the judge's marks %v are not all from 0 to 100", all)
	case slices.Contains(proposed, sets[0]):
		return marks, errors.New("the judge's marks are those that the code proposes")
	case strings.ContainsFunc(rest, unicode.IsDigit):
		return marks, errors.New("the judge's reply has other figures after its marks")
	}
	return sets[0], nil
}

// setsOfMarks also returns the text after the last.
func setsOfMarks(text string) (sets []results.Criteria, rest string) {
	for at := strings.IndexByte(text, '{'); at >= 0; at = strings.IndexByte(text, '{') {
		var object struct{ Compliance, Correctness, Readability *float64 }
		decoder := json.NewDecoder(strings.NewReader(text[at:]))
		if decoder.Decode(&object) != nil || object.Compliance == nil || object.Correctness == nil || object.Readability == nil {
			text = text[at+1:]
			continue
		}
		sets = append(sets, results.Criteria{Compliance: *object.Compliance, Correctness: *object.Correctness, Readability: *object.Readability})
		text = text[at+int(decoder.InputOffset()):]
		rest = text
	}
	return sets, rest
}
