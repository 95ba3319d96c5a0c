package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"graphmeter/internal/bench"
	"graphmeter/internal/machine/figures"
	"graphmeter/results"
)

func (a *app) benchCommand() *cobra.Command {
	var options bench.Options
	var choices bench.Choices
	var given bench.Suite
	command := &cobra.Command{
		Use:   "bench SUITE -o DIR",
		Short: "Run an experiment plan, and keep a record of each run",
		Long: "Run an experiment plan, and keep a record of each run. Started again, it resumes.\n\n" +
			"SUITE is a TOML file, or built in:\n" +
			"  quick   a minute or so, with every kind of figure\n" +
			"  paper   the benchmark of Meng et al., at --scale\n" +
			"  models  validate at 4, 8 and 16 shaped hosts\n" +
			"  dynamic the benchmark of McColl et al., up to --size\n\n" +
			"bench graph500 is not a suite: it runs on the ranks that it is launched on.",
		Example: "  graphmeter bench quick -o out && graphmeter report out -o report.html",
		Args:    arguments("SUITE"),
		RunE: func(command *cobra.Command, args []string) (err error) {
			suite := bench.Builtin(args[0], choices)
			switch changed := command.Flags().Changed; {
			case options.Folder == "" && !options.DryRun:
				return errors.New("bench needs -o DIR")
			case a.size() > 1 || a.threads > 0:
				return errors.New("bench starts the ranks and threads that its suite names; run it alone")
			case suite != nil:
			case changed("scale") || changed("size") || changed("platforms") || changed("most-ranks"):
				return errors.New("--scale, --size, --platforms and --most-ranks are for the built-in suites")
			default:
				if suite, err = bench.ReadSuite(args[0]); err != nil {
					return failure{err}
				}
			}
			suite.Launcher, suite.Repeat = cmp.Or(given.Launcher, suite.Launcher), cmp.Or(given.Repeat, suite.Repeat)
			suite.TimeLimit, suite.LauncherArgs = cmp.Or(given.TimeLimit, suite.TimeLimit), append(suite.LauncherArgs, given.LauncherArgs...)
			var clearProgress func()
			options.Progress, clearProgress = a.progress()
			record, err := bench.Run(suite, options)
			clearProgress()
			return conclude(a, record, err, printBench)
		},
	}
	flags := command.Flags()
	flags.StringVarP(&options.Folder, "output", "o", "", "`DIR` for datasets and records")
	flags.BoolVar(&options.DryRun, "dry-run", false, "list the commands, and run none")
	flags.Var(oneOf(bench.Launchers, &given.Launcher), "launcher", "how to start ranks: "+listOf(bench.Launchers)+" (default: the suite's, else what is at hand)")
	flags.StringArrayVar(&given.LauncherArgs, "launcher-arg", nil, "one more `ARGUMENT` for the launcher; may be given again")
	flags.Var(atLeast(1, &given.Repeat), "repeat", "trials of each run (default: the suite's, else 3)")
	flags.StringVar(&given.TimeLimit, "time-limit", "", "`DURATION` after which a run is ended (default: the suite's, else 1h)")
	flags.Var(oneOf(bench.Scales, &choices.Scale), "scale", "size of the datasets of paper and models: "+listOf(bench.Scales)+" (default S6)")
	flags.Var(oneOf(bench.Sizes, &choices.Size), "size", "largest dataset of dynamic: "+listOf(bench.Sizes)+" (default medium)")
	flags.StringSliceVar(&choices.Platforms, "platforms", nil, "`NAMES` or files of the platforms of quick, paper and dynamic (default graphmeter)")
	flags.Var(atLeast(1, &choices.MostRanks), "most-ranks", "the last rank count of a built-in suite")
	command.AddCommand(a.graph500Command())
	return command
}

// progress draws a bar, on a terminal only.
func (a *app) progress() (show func(done, all int, c results.Case), end func()) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return func(int, int, results.Case) {}, func() {}
	}
	bar := progressbar.NewOptions(1, progressbar.OptionSetWriter(a.stderr), progressbar.OptionShowCount(),
		progressbar.OptionSetWidth(20), progressbar.OptionSetPredictTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	// A bar that cannot be drawn is no reason to stop.
	return func(done, all int, c results.Case) {
		bar.ChangeMax(all)
		bar.Describe(printable(fmt.Sprintf("%s %s on %s, %d × %d", c.Platform, c.Algorithm, c.Dataset, c.Ranks, c.Threads)))
		_ = bar.Set(done)
	}, func() { _ = bar.Clear() }
}

func printBench(w io.Writer, b *results.Bench) {
	if b.Commands != nil {
		for _, args := range b.Commands {
			fmt.Fprintln(w, shellLine(args))
		}
		return
	}
	failed := 0
	t := newTable(w, "<dataset", "<algorithm", "<platform", "ranks × threads", "<settings", "upload", "time", "edges/s", "memory", "<status")
	for _, o := range b.Outcomes {
		cells := []string{"–", "–", "–", "–"}
		switch {
		case o.Status == results.Unsupported:
			continue
		case o.Status != results.Done:
			failed++
		case o.Trials != nil:
			cells = []string{figures.Seconds(o.UploadSeconds), figures.Seconds(o.Seconds), figures.Scaled(o.EdgesPerSecond), figures.Size(o.PeakRSSBytes)}
		}
		if o.UploadSeconds == 0 { // the platform prints none
			cells[0] = "–"
		}
		isUnchecked := o.Trials != nil && o.Error == "" && o.Checked == ""
		status := string(o.Status) + mark(o.Oversubscribed, ", oversubscribed") + mark(isUnchecked, ", unchecked") + mark(o.Error != "", ": "+printable(o.Error))
		t.row(printable(o.Dataset), o.Algorithm, printable(o.Platform), fmt.Sprint(o.Ranks, " × ", o.Threads), printable(o.Settings()),
			cells[0], cells[1], cells[2], cells[3], status)
	}
	t.flush()
	fmt.Fprintf(w, "\n%s in %s, %d from before; %d failed\n", figures.Counted(len(b.Outcomes), "record"), printable(b.Folder), b.Resumed, failed)
}

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// shellLine shows arguments so that a shell would take them as they are.
func shellLine(args []string) string {
	words := make([]string, len(args))
	for i, arg := range args {
		if words[i] = arg; !plainWord.MatchString(arg) {
			words[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
