package graphmeter

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path"
	"regexp"
	"strings"
	"testing"
)

var rewrite = flag.Bool("rewrite", false, "write testdata/api.txt anew")

func goCommand(t *testing.T, args ...string) string {
	output, err := exec.CommandContext(t.Context(), "go", args...).Output()
	if err != nil {
		t.Fatalf("go %v: %v", args, err)
	}
	return string(output)
}

// What is exported stays supported, so it changes only on purpose. A line may be added to the
// list, and none taken away.
func TestExportsAreThoseThatWerePromised(t *testing.T) {
	declaration, remark := regexp.MustCompile(`^(func |type |const |var |\t[A-Z])`), regexp.MustCompile(`\s+//.*| = .*\(.*\)$`)
	var api strings.Builder
	for path := range strings.FieldsSeq(goCommand(t, "list", "-f", `{{if and .GoFiles (ne .Name "main")}}{{.ImportPath}}{{end}}`, "./...")) {
		if strings.Contains(path, "/internal/") {
			continue
		}
		for line := range strings.Lines(goCommand(t, "doc", "-all", path)) {
			if declaration.MatchString(line) {
				fmt.Fprintln(&api, path, strings.Join(strings.Fields(remark.ReplaceAllString(strings.TrimSpace(line), "")), " "))
			}
		}
	}
	if *rewrite {
		if err := os.WriteFile("testdata/api.txt", []byte(api.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if promised, err := os.ReadFile("testdata/api.txt"); string(promised) != api.String() {
		t.Errorf("the exports have changed (%v); to see how, run go test . -rewrite, and git diff", err)
	}
}

// The manual's table of packages is the order in which they may import each other.
func TestNoPackageImportsUpward(t *testing.T) {
	manual, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(manual), "## Packages")
	table, _, _ = strings.Cut(table, "\n## ")
	rows := map[string]int{}
	for row, line := range regexp.MustCompile(`(?m)^\|[^|]*\|[^|]*`).FindAllString(table, -1) {
		for column, prefix := range []string{"graphmeter/", "graphmeter/internal/"} {
			for _, name := range regexp.MustCompile("`(.*?)`").FindAllStringSubmatch(strings.Split(line, "|")[column+1], -1) {
				rows[prefix+name[1]] = row
			}
		}
	}
	for line := range strings.Lines(goCommand(t, "list", "-f", `{{if .GoFiles}}{{.ImportPath}} {{join .Imports " "}}{{end}}`, "./...")) {
		paths := strings.Fields(line)
		own, listed := rowOf(rows, paths[0])
		if !listed && paths[0] != "graphmeter" {
			t.Errorf("the manual does not list %s", paths[0])
		}
		for _, imported := range paths[1:] {
			if row, isOurs := rowOf(rows, imported); isOurs && row < own {
				t.Errorf("%s imports %s, which is above it", paths[0], imported)
			}
		}
	}
}

// rowOf returns the row of the nearest folder that is listed.
func rowOf(rows map[string]int, folder string) (row int, listed bool) {
	for ; !listed && folder != "."; folder = path.Dir(folder) {
		row, listed = rows[folder]
	}
	return row, listed
}
