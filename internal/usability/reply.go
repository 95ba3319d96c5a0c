package usability

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"graphmeter/results"
)

var codeBlock = regexp.MustCompile("(?ms)^ {0,3}```+[^\n`]*\n(.*?)^ {0,3}```")

// codeIn returns the longest code block of a reply, since shorter ones mostly show how to call it.
func codeIn(reply string) (code string, _ error) {
	for _, match := range codeBlock.FindAllStringSubmatch(reply, -1) {
		if len(match[1]) > len(code) {
			code = match[1]
		}
	}
	if strings.TrimSpace(code) == "" {
		return "", errors.New("the reply has no block of code")
	}
	return code, nil
}

// marksIn finds a judge's marks, which may have words or a fence around them. It never guesses: a
// reply with two sets may be quoting one that the code proposed.
func marksIn(reply string) (marks results.Criteria, _ error) {
	found := 0
	for at := strings.IndexByte(reply, '{'); at >= 0; at = strings.IndexByte(reply, '{') {
		var object struct{ Compliance, Correctness, Readability *float64 }
		decoder := json.NewDecoder(strings.NewReader(reply[at:]))
		if decoder.Decode(&object) != nil || object.Compliance == nil || object.Correctness == nil || object.Readability == nil {
			reply = reply[at+1:]
			continue
		}
		marks = results.Criteria{Compliance: *object.Compliance, Correctness: *object.Correctness, Readability: *object.Readability}
		found, reply = found+1, reply[at+int(decoder.InputOffset()):]
	}
	switch all := []float64{marks.Compliance, marks.Correctness, marks.Readability}; {
	case found != 1:
		return marks, fmt.Errorf("the judge's reply has %d sets of the three marks", found)
	case slices.Min(all) < 0 || slices.Max(all) > 100:
		return marks, fmt.Errorf("the judge's marks %v are not all from 0 to 100", all)
	}
	return marks, nil
}
