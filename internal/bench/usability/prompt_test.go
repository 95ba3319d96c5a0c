package usability

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestEachLevelAddsItsPartAndNoneHasTheSolution(t *testing.T) {
	Shipped = os.DirFS("../../..")
	p, err := openPlatform(builtinName, "")
	if err != nil {
		t.Fatal(err)
	}
	hidden := regexp.MustCompile(`(?i)graphmeter|spmd|pregel|VoteToHalt|superstep`)
	for _, task := range tasks() {
		solution := strings.Split(p.names.hide(p.solutions[task.Name]), "\n\n")
		parts := []string{task.Description, ") RestUntilMessage()", "func ExampleRun()", task.Pseudocode}
		for level := range Levels {
			prompt := p.writing(task, level)
			for from, part := range parts {
				if strings.Contains(prompt.User, part) != (level >= from) {
					t.Errorf("%s, %s: wrong about %q", task.Name, Levels[level], part)
				}
			}
			if name := hidden.FindString(prompt.System + prompt.User + p.judging(task, "").User); name != "" || strings.Contains(prompt.User, solution[len(solution)-1]) {
				t.Errorf("%s, %s: shows the solution, or %q", task.Name, Levels[level], name)
			}
		}
		// The guide has PageRank, which is an example for the other tasks.
		if strings.Contains(p.writing(task, senior).User, "const rounds, damping") == (task.Name == "pr") {
			t.Errorf("%s: wrong about the guide's PageRank", task.Name)
		}
	}
}

func TestRenamingIsConsistentAndReversible(t *testing.T) {
	const text = "Acme+ has edgeMap, Map_all and acme.Map(x); ACME's Maple and bitmap stay"
	r, err := newRenaming("Acme", []string{"Map", "Acme+=Other", "map"}, []string{text})
	if want := "Other has edgeSym001, Sym001_all and sym005.Sym001(x); Sym006's Maple and bitmap stay"; err != nil || r.hide(text) != want || r.restore(want) != text {
		t.Errorf("got %q, %v", r.hide(text), err)
	}
	if _, err := newRenaming("Acme", []string{"Map=Maple"}, []string{text}); err == nil {
		t.Error("an alias that the text has already was accepted")
	}
}
