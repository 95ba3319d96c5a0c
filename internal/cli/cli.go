// Package cli turns arguments into jobs, and records into text.
package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"graphmeter/comm"
	"graphmeter/comm/mpi"
	"graphmeter/internal/network/launcher"
	"graphmeter/internal/network/wire"
	"graphmeter/internal/run"
)

// Exit statuses.
const (
	statusFailed    = 1
	statusWrongCall = 2
)

// An app is this process's view of one call.
type app struct {
	// comm is nil without a launcher.
	comm *comm.Comm
	// Only rank 0 has these lead anywhere.
	stdout, stderr io.Writer

	ranks, threads int
	json           bool
	timeout        time.Duration
	memory         int64
}

// Main runs the program and returns its exit status.
func Main(args []string) (status int) {
	go endOnSignal(notifyOfSignals())
	launch, launched := launcher.Launched()
	if (launched || launcher.CheckSwitch() != nil) && isAboutProgram(args) {
		return newApp(launch.Rank).execute(args)
	}
	met := watchStart(args)
	err := mpi.Run(func(c *comm.Comm) error {
		working.Store((*wire.End)(c))
		a := newApp(c.Rank())
		if (*wire.End)(c).Transport().Name() == "mpi" {
			a.comm = c
		}
		err := a.checkSameCall(args)
		if met(); err == nil {
			status = a.execute(args)
		} else {
			fmt.Fprintln(a.stderr, "graphmeter:", err)
			status = statusWrongCall
		}
		failedWith.Store(int32(status))
		return nil
	})
	if err == nil {
		return status
	}
	if launch.Speaks() {
		fmt.Fprintln(os.Stderr, "graphmeter:", err)
	}
	failedWith.Store(statusFailed)
	return statusFailed
}

func newApp(rank int) *app {
	if rank != 0 {
		return &app{stdout: io.Discard, stderr: io.Discard}
	}
	return &app{stdout: os.Stdout, stderr: os.Stderr}
}

func (a *app) execute(args []string) int {
	root := a.rootCommand()
	root.SetArgs(args)
	command, err := root.ExecuteC()
	if err == nil {
		return 0
	}
	if errors.Is(err, syscall.EPIPE) { // the reader has seen enough, as head does
		return 128 + int(syscall.SIGPIPE)
	}
	if failed, ok := errors.AsType[failure](err); ok {
		for line := range strings.Lines(failed.Error() + "\n") {
			fmt.Fprint(a.stderr, "graphmeter: ", line)
		}
		return statusFailed
	}
	fmt.Fprintf(a.stderr, "graphmeter: %s\nSee '%s --help'.\n", strings.TrimSpace(err.Error()), command.CommandPath())
	return statusWrongCall
}

// A failure is an error of a job. Any other is a wrong call.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

func fullVersion() string { return run.Version() + ", " + cmp.Or(mpi.Library(), "without MPI") }

// Commands returns all commands, for the manual pages to describe.
func Commands() *cobra.Command { return (&app{stdout: io.Discard, stderr: io.Discard}).rootCommand() }

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "graphmeter",
		Short: "Run graph analytics across ranks, and learn what the communication costs",
		Long: "Run graph analytics across ranks, and learn what the communication costs.\n\n" +
			"Every command runs alone, on all cores, or under mpirun or srun.\n" +
			"GRAPH is a file, a folder of part files, - for standard input, or gen:PRESET.",
		Version:       fullVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetUsageFunc(printUsage)
	root.SetHelpCommand(helpCommand())
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	flags := root.PersistentFlags()
	flags.Var(atLeast(1, &a.ranks), "ranks", "without a launcher, run this many ranks inside one process (default 1)")
	flags.Var(atLeast(1, &a.threads), "threads", "threads of each rank (default: its cores, divided among the ranks that share them)")
	flags.Var(duration(&a.timeout), "timeout", "end the job if a rank waits this long for the others in one exchange (default: never)")
	flags.Var(byteSize(&a.memory), "memory", "memory of each host, which a graph must fit (default: the host's, or its cgroup's limit)")
	flags.BoolVar(&a.json, "json", false, "print one JSON object instead of a table")
	root.AddCommand(a.runCommand(), a.updateCommand(), a.genCommand(), a.infoCommand(), a.convertCommand(), a.checkCommand(),
		a.partitionCommand(), a.calibrateCommand(), a.predictCommand(), a.validateCommand(), a.benchCommand(), a.reportCommand(),
		a.usabilityCommand(), a.doctorCommand())
	return root
}

// arguments accepts exactly the named arguments.
func arguments(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s needs %s", command.Name(), strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return fmt.Errorf("%s does not take the argument %q", command.Name(), args[len(names)])
		}
		return nil
	}
}
