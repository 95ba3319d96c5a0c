package bench

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"graphmeter/internal/files/config"
	"graphmeter/internal/files/outfile"
)

// Self is the name of this program as a platform.
const Self = "graphmeter"

//go:embed platforms
var shipped embed.FS

// A platform says how to run another program, and how to read what it prints.
type platform struct {
	Name string
	// Home names the environment variable that holds the folder of its programs. If that
	// is not set, they are on the PATH.
	Home string
	// Distributed platforms run under the launcher. Others skip cases of several ranks.
	Distributed bool
	// InOutput runs the programs in the output folder, for those that write where they are.
	InOutput bool `toml:"in_output"`
	Env      map[string]string
	// Args come before an algorithm's, with one of the two lists for direction.
	Args, Directed, Undirected []string
	// Seconds matches the time of each trial. The times that Upload matches add up.
	Seconds, Upload *pattern
	// Algorithms holds the settings that all share under "default".
	Algorithms map[string]program
}

type program struct {
	Program string
	Args    []string
	// Input is the extension of the format that it reads.
	Input    string
	Weighted bool
	// Variants are alternative arguments. Each is run, and reports take the fastest.
	Variants [][]string
	// Values is a pattern of the value files that it writes.
	Values string
	// Column, if not empty, says that those have no ids, and is how they spell a distance that is infinite.
	Column string
	// Summary is one of summaries, and Answer matches it.
	Summary string
	Answer  *pattern
}

// A pattern is a regular expression with one group, which matches a number.
type pattern struct{ *regexp.Regexp }

func (p *pattern) UnmarshalText(text []byte) (err error) {
	if p.Regexp, err = regexp.Compile(string(text)); err == nil && p.NumSubexp() != 1 {
		err = fmt.Errorf("the pattern %q needs exactly one group", text)
	}
	return err
}

func (p *pattern) numbers(output []byte) (numbers []float64) {
	if p == nil {
		return nil
	}
	for _, match := range p.FindAllSubmatch(output, -1) {
		if number, err := strconv.ParseFloat(string(match[1]), 64); err == nil && number >= 0 && !math.IsInf(number, 1) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// readPlatform takes a shipped platform's name, or a file's.
func (s *Suite) readPlatform(name string) (*platform, error) {
	text, err := shipped.ReadFile("platforms/" + name + ".toml")
	if err != nil {
		if text, err = os.ReadFile(s.path(name)); err != nil {
			return nil, fmt.Errorf("the platform %q is not graphmeter, gap, gbbs, libgrape-lite, ligra, networkx, pasgal, sqlite or a file: %w", name, err)
		}
	}
	p := &platform{Name: strings.TrimSuffix(filepath.Base(name), ".toml")}
	if err := config.Decode(name, text, p); err != nil {
		return nil, err
	}
	if p.Seconds == nil || p.Name == Self {
		return nil, fmt.Errorf("%s needs a name of its own, and a pattern for seconds", name)
	}
	shared := p.Algorithms["default"]
	delete(p.Algorithms, "default")
	for algorithm, own := range p.Algorithms {
		own.Program, own.Input = cmp.Or(own.Program, shared.Program), cmp.Or(own.Input, shared.Input)
		if strings.ContainsRune(own.Program, filepath.Separator) && os.Getenv(p.Home) == "" && !filepath.IsAbs(own.Program) {
			own.Program = filepath.Join(filepath.Dir(s.path(name)), own.Program)
		}
		if err := own.check(algorithm); err != nil {
			return nil, fmt.Errorf("%s: algorithms.%s: %w", name, algorithm, err)
		}
		p.Algorithms[algorithm] = own
	}
	return p, nil
}

func (p program) check(algorithm string) error {
	_, err := expand([]string{algorithm})
	switch {
	case err != nil:
		return err
	case p.Program == "" || p.Input == "":
		return errors.New("it needs a program and an input")
	case (p.Answer != nil || p.Summary != "") && (p.Answer == nil || !slices.Contains(summaries, p.Summary)):
		return fmt.Errorf("an answer needs a pattern, and a summary among %s", strings.Join(summaries, ", "))
	}
	return nil
}

func (p *platform) executable(own program) string {
	if home := os.Getenv(p.Home); home != "" && !filepath.IsAbs(own.Program) {
		path, _ := filepath.Abs(filepath.Join(home, own.Program)) // fails only without a working folder
		return path
	}
	return own.Program
}

// checkInstalled finds a missing program before the suite begins.
func (p *platform) checkInstalled(own program) error {
	if _, err := exec.LookPath(p.executable(own)); err != nil {
		return fmt.Errorf("%s: %w; put it on the PATH, or set %s to its folder", p.Name, err, cmp.Or(p.Home, "the variable named by home"))
	}
	return nil
}

// driver returns the path of the program that makes the dynamic benchmark's tests in Python.
func (r *runner) driver() (string, error) {
	const name = "dynamic.py"
	path := filepath.Join(r.folder, name)
	text, err := shipped.ReadFile("platforms/" + name)
	if err == nil && !r.dry {
		err = outfile.Write(path, text)
	}
	return path, err
}
