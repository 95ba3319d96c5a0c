package usability

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"go/ast"
	"go/doc"
	"go/format"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Shipped is set by the package at the root, since only that can embed files from across the repository.
var Shipped fs.FS

const builtinName = "graphmeter"

// builtin makes our own platform from our sources, so that the two cannot drift apart.
func builtin(files fs.FS, checkout string) (*platform, error) {
	p := &platform{
		Name: builtinName, Language: "Go",
		About: "It spreads a graph over processes, and runs algorithms that are written from the view of one vertex.",
		Instructions: `Write a file of package main, without a function main. The platform's packages are "graphmeter/spmd" and "graphmeter/spmd/vertex". ` +
			"Each process calls your function with its share of the graph. Values for vertices are returned for that share, in its order; a count is the whole graph's.",
		Hide: []string{
			"graphmeter=toolkit", "spmd=shards", "Pregel=Lockstep", "GAS=Phased", "Malewicz", "Gonzalez", "VoteToHalt=RestUntilMessage",
			"SendToNeighbours=TellNeighbours", "SendAlong=TellAlong", "Superstep=Beat", "Supersteps=Beats", "superstep=beat", "supersteps=beats",
		},
		Execute: &recipe{
			File: "solution.go", Build: []string{"go", "build", "-o", "solution"}, Run: []string{"./solution", "{graph}", "{output}"},
			Env: []string{"CGO_ENABLED=0", "GOPROXY=off", "GOTOOLCHAIN=local"},
		},
		Signatures: map[string]string{}, solutions: map[string]string{},
	}
	guide, err := fs.ReadFile(files, "docs/writing-an-algorithm.md")
	examples, examplesErr := fs.ReadFile(files, "spmd/vertex/example_test.go")
	p.docs, p.examples = sections(string(guide)), []example{{"vertex", string(examples)}}
	err = errors.Join(err, examplesErr, p.describe(files, "spmd/vertex"), p.describe(files, "spmd"))
	functions := map[string]string{}
	for _, t := range tasks() {
		solution, readErr := fs.ReadFile(files, "examples/"+t.Name+".go")
		signature := solutionSignature.FindSubmatch(solution)
		if signature == nil {
			return nil, errors.Join(readErr, fmt.Errorf("the example %s has no function of a graph", t.Name))
		}
		p.solutions[t.Name], p.Signatures[t.Name], functions[t.Name] = string(solution), "Define: "+string(signature[1]), string(signature[2])
	}
	p.furnish = func(folder, algorithm string) error { return writeHarness(folder, functions[algorithm], checkout) }
	return p, err
}

var solutionSignature = regexp.MustCompile(`(?m)^(func (\w+)\(g \*spmd\.Graph\).*) \{$`)

// describe adds the names and the documentation of a package, much as go doc shows them.
func (p *platform) describe(files fs.FS, folder string) error {
	paths, err := fs.Glob(files, folder+"/*.go")
	positions := token.NewFileSet()
	var parsed []*ast.File
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		source, readErr := fs.ReadFile(files, path)
		file, parseErr := parser.ParseFile(positions, path, source, parser.ParseComments)
		if err = errors.Join(err, readErr, parseErr); err != nil {
			return err
		}
		parsed = append(parsed, file)
	}
	described, err := doc.NewFromFiles(positions, parsed, folder)
	if err != nil {
		return err
	}
	text := "## Package " + described.Name + "\n\n" + described.Doc
	add := func(comment string, declaration ast.Decl) {
		var source strings.Builder
		err = errors.Join(err, format.Node(&source, positions, declaration))
		text += "\n" + source.String() + "\n" + comment
		p.API = append(p.API, described.Name+": "+commentOrGap.ReplaceAllString(source.String(), ""))
	}
	functions := described.Funcs
	for _, t := range described.Types {
		add(t.Doc, t.Decl)
		functions = slices.Concat(functions, t.Funcs, t.Methods)
		for _, constants := range t.Consts {
			add(constants.Doc, constants.Decl)
		}
	}
	for _, f := range functions {
		add(f.Doc, f.Decl)
	}
	p.docs = append(p.docs, text)
	return err
}

var commentOrGap = regexp.MustCompile(`(?m)^\s*(//.*)?\n`)

//go:embed harness.go.txt
var harnessSource string

// writeHarness makes a module that calls a function, and builds against a checkout of graphmeter.
func writeHarness(folder, function, checkout string) error {
	self, _ := os.Executable() // the other places remain
	places := []string{filepath.Dir(filepath.Dir(self)), "."}
	if checkout != "" {
		places = []string{checkout}
	}
	for _, place := range places {
		module, _ := os.ReadFile(filepath.Join(place, "go.mod"))
		rest, isOurs := bytes.CutPrefix(module, []byte("module graphmeter\n"))
		if place, err := filepath.Abs(place); isOurs && err == nil {
			version := regexp.MustCompile(`(?m)^go .*\n`).Find(rest)
			write := func(name, text string) error { return os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666) }
			return errors.Join(write("main.go", strings.ReplaceAll(harnessSource, "SOLVE", function)),
				write("go.mod", fmt.Sprintf("module solution\n%s", version)), write("go.work", fmt.Sprintf("%suse .\nuse %q\n", version, place)))
		}
	}
	return errors.New("solutions are built against graphmeter's source; name its folder with --checkout")
}
