package usability

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"graphmeter/internal/files/config"
)

// A platform is an API to be scored. The exported fields are those of platform.toml.
type platform struct {
	Name, Language string
	// About is what every level knows of it, and Instructions what form a solution must have.
	About, Instructions string
	// Signatures adds to the instructions, by algorithm.
	Signatures map[string]string
	API, Hide  []string
	Execute    *recipe

	docs      []string
	examples  []example
	solutions map[string]string // by algorithm
	// furnish puts in a folder the files that are built with a solution.
	furnish func(folder, algorithm string) error
	names   renaming
}

// openPlatform takes the name of the one that is built in, or a folder.
func openPlatform(name, checkout string) (p *platform, err error) {
	if name == builtinName {
		p, err = builtin(Shipped, checkout)
	} else {
		p, err = readPlatform(name)
	}
	if err != nil {
		return nil, err
	}
	if p.names, err = newRenaming(p.Name, p.Hide, p.texts()); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return p, nil
}

// texts returns all that a prompt may have of the platform.
func (p *platform) texts() []string {
	return slices.Concat(p.API, p.docs, p.examplesFor(""), slices.Collect(maps.Values(p.solutions)), []string{p.About, p.Instructions})
}

type example struct{ name, text string }

// examplesFor leaves out those that are named after the algorithm.
func (p *platform) examplesFor(algorithm string) (texts []string) {
	for _, e := range p.examples {
		if !strings.EqualFold(e.name, algorithm) {
			texts = append(texts, e.text)
		}
	}
	return texts
}

func readPlatform(folder string) (*platform, error) {
	path := filepath.Join(folder, "platform.toml")
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("the platform %q is not %s or a folder with a platform.toml: %w", folder, builtinName, err)
	}
	p := &platform{solutions: map[string]string{}}
	if err := config.Decode(path, text, p); err != nil {
		return nil, err
	}
	p.furnish = func(scratch, _ string) error {
		if _, err := os.Stat(filepath.Join(folder, "harness")); errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		return os.CopyFS(scratch, os.DirFS(filepath.Join(folder, "harness")))
	}
	err = errors.Join(
		eachText(folder, "docs", func(_, text string) { p.docs = append(p.docs, sections(text)...) }),
		eachText(folder, "examples", func(name, text string) { p.examples = append(p.examples, example{name, text}) }),
		eachText(folder, "solutions", func(name, text string) { p.solutions[name] = text }))
	switch {
	case err != nil:
		return nil, err
	case p.Name == "" || p.Language == "" || len(p.API) == 0:
		return nil, fmt.Errorf("%s needs a name, a language and an api", path)
	case len(p.docs) == 0 || len(p.examples) == 0 || len(p.solutions) == 0:
		return nil, fmt.Errorf("%s needs a file in each of docs, examples and solutions", folder)
	case p.Execute != nil && (!filepath.IsLocal(p.Execute.File) || len(p.Execute.Run) == 0):
		return nil, fmt.Errorf("%s: execute needs the name of a file, and a command to run", path)
	}
	for name := range p.solutions {
		if !slices.ContainsFunc(tasks(), func(t task) bool { return t.Name == name }) {
			return nil, fmt.Errorf("%s has a solution for %q, which is none of the eight algorithms", folder, name)
		}
	}
	return p, nil
}

// eachText visits the text files in and below a part of the folder, by their names without an extension.
func eachText(folder, part string, visit func(name, text string)) error {
	root := filepath.Join(folder, part) + string(filepath.Separator) // which may be a link
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case entry.IsDir() || strings.HasPrefix(entry.Name(), "."):
			return nil
		}
		text, err := config.ReadText(path)
		if err == nil && !bytes.ContainsRune(text, 0) {
			visit(strings.TrimSuffix(entry.Name(), filepath.Ext(path)), strings.ReplaceAll(string(text), "\r\n", "\n"))
		}
		return err
	})
}

// sections cuts Markdown at its second headings, so that one which has a solution can go alone.
func sections(text string) []string {
	parts := strings.Split(text, "\n## ")
	for i := range parts[1:] {
		parts[i+1] = "## " + parts[i+1]
	}
	return parts
}

// choose returns the tasks of some algorithms, or all that the platform has solutions for.
func (p *platform) choose(algorithms []string) ([]task, error) {
	for _, name := range algorithms {
		if p.solutions[name] == "" {
			return nil, fmt.Errorf("%s has no solution for %s; it has %s", p.Name, name, strings.Join(slices.Sorted(maps.Keys(p.solutions)), ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(tasks()), func(t task) bool {
		return p.solutions[t.Name] == "" || (algorithms != nil && !slices.Contains(algorithms, t.Name))
	}), nil
}
