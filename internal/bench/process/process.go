// Package process runs other programs, under a time limit.
package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"graphmeter/results"
)

// A Command is a program with its arguments: a list, never a shell line.
type Command struct {
	Args []string
	// Env is added to this process's environment, unless the command is Confined.
	Env []string
	Dir string
	// Confined commands have no other environment. Isolated ones also have no network or Unix
	// sockets, cannot signal or look into other processes, and leave none behind; see [CheckIsolation].
	Confined, Isolated bool
}

// An Ending is what came of a command.
type Ending struct {
	Status         results.Status
	Cause          string
	Stdout, Stderr []byte
	Seconds        float64
	PeakRSS        int64
}

// Output returns all that was printed.
func (e Ending) Output() []byte { return slices.Concat(e.Stdout, e.Stderr) }

// Err returns a [*Failure], unless the command is done.
func (e Ending) Err() error {
	if e.Status == results.Done {
		return nil
	}
	return &Failure{e.Status, e.Cause}
}

// A Failure is an error that a record can name.
type Failure struct {
	Status results.Status
	Cause  string
}

func (f *Failure) Error() string { return f.Cause }

// CheckIsolation says why this system cannot run a command that is Isolated, if it cannot.
func CheckIsolation() error {
	const limit = time.Minute
	return Run(Command{Args: []string{"true"}, Isolated: true}, limit).Err()
}

var memoryTrouble = regexp.MustCompile(`(?i)out of memory|bad_alloc|cannot allocate|oom[- _]kill|signal 9 \(Killed\)`)

// Run runs a command in a process group of its own, which ends with the time limit
// or with this process.
func Run(c Command, limit time.Duration) Ending {
	const grace = 5 * time.Second // for a launcher to end its ranks
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	var stdout, stderr lastBytes
	process := exec.CommandContext(ctx, c.Args[0], c.Args[1:]...)
	process.Env, process.Dir, process.Stdout, process.Stderr = append([]string{}, c.Env...), c.Dir, &stdout, &stderr
	if !c.Confined {
		process.Env = append(os.Environ(), c.Env...)
	}
	process.SysProcAttr, process.WaitDelay = groupThatEndsWithParent(), grace
	process.Cancel = func() error { return syscall.Kill(-process.Process.Pid, syscall.SIGTERM) }

	forgetPeak()
	start := time.Now()
	err := runOnOwnThread(process, c.Isolated)
	e := Ending{Status: results.Done, Stdout: stdout, Stderr: stderr, Seconds: time.Since(start).Seconds()}
	if process.ProcessState == nil {
		return Ending{Status: results.Crashed, Cause: err.Error()}
	}
	_ = syscall.Kill(-process.Process.Pid, syscall.SIGKILL) // stragglers, if there are any
	e.PeakRSS = peakRSSOf(process.ProcessState)
	killed := process.ProcessState.Sys().(syscall.WaitStatus).Signal() == syscall.SIGKILL
	switch {
	case err == nil || errors.Is(err, exec.ErrWaitDelay):
	case ctx.Err() != nil:
		e.Status, e.Cause = results.TimedOut, fmt.Sprint("no end after ", limit)
	case killed || memoryTrouble.Match(stderr):
		e.Status, e.Cause = results.OutOfMemory, explain(err, stderr)
	default:
		e.Status, e.Cause = results.Crashed, explain(err, stderr)
	}
	return e
}

// runOnOwnThread keeps one thread for as long as the process lives, since to the kernel that is the parent.
func runOnOwnThread(process *exec.Cmd, isolated bool) error {
	ended := make(chan error)
	go func() {
		runtime.LockOSThread() // never unlocked, so that no other goroutine meets what isolate does to it
		if isolated {
			if err := isolate(process); err != nil {
				ended <- err
				return
			}
		}
		ended <- process.Run()
	}()
	return <-ended
}

// explain adds the first line that a program has to say.
func explain(err error, stderr []byte) string {
	const longest = 300
	for line := range strings.Lines(string(stderr)) {
		if line = strings.Trim(line, "- \r\n"); line != "" && line[0] != '#' && !strings.Contains(line, "warning:") {
			return fmt.Sprintf("%v: %s", err, line[:min(len(line), longest)])
		}
	}
	return err.Error()
}

// lastBytes keeps the end of an output, which may be endless.
type lastBytes []byte

func (b *lastBytes) Write(data []byte) (int, error) {
	const most = 64 << 20
	if *b = append(*b, data...); len(*b) > 2*most {
		*b = append((*b)[:0], (*b)[len(*b)-most:]...)
	}
	return len(data), nil
}
