package cli

import (
	"cmp"
	"fmt"
	"io"
	"math/bits"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"graphmeter/internal/files/outfile"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/network/launcher"
	"graphmeter/internal/network/wire"
)

// These end a process from beside its work. They cannot call MPI, which belongs to one thread, and
// leave it to the launcher to end the other ranks.

// working is this process's rank, or the first of them.
var working atomic.Pointer[wire.End]

// ending lets only one cause speak.
var ending sync.Mutex

// failedWith is the status of a failure that has been told. What comes after it is its effect:
// the launcher signals the ranks that are last to exit.
var failedWith atomic.Int32

func end(status int, message string) {
	ending.Lock()
	outfile.DiscardAll()
	if failed := failedWith.Load(); failed != 0 {
		status = int(failed)
	} else if message != "" {
		fmt.Fprintln(os.Stderr, "graphmeter:", printable(message))
	}
	os.Exit(status)
}

func notifyOfSignals() <-chan os.Signal {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as nohup has it
			signal.Notify(signals, s)
		}
	}
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // a closed pipe is then an error, after which drafts go
	return signals
}

func endOnSignal(signals <-chan os.Signal) {
	received, message := (<-signals).(syscall.Signal), ""
	if launch, _ := launcher.Launched(); launch.Rank == 0 {
		if message = "stopped by " + unix.SignalName(received); working.Load() != nil {
			message += " while " + working.Load().Step()
		}
	} else {
		// Once one rank has gone, the launcher may kill the rest before rank 0 has spoken.
		outfile.DiscardAll()
		time.Sleep(100 * time.Millisecond)
	}
	end(128+int(received), message)
}

// patienceOf gives lower ranks time to speak and be heard. All ranks notice a stall, and rank 0 may
// be the one that is cut off.
func patienceOf(rank int, timeout time.Duration) time.Duration {
	const turn, mostTurns = 2 * time.Second, 4
	return timeout + time.Duration(min(bits.Len(uint(rank)), mostTurns))*turn
}

func endStalled(rank int, step string, timeout time.Duration) {
	end(statusFailed, fmt.Sprintf("stalled while %s: rank %d on %s has waited for the others past the --timeout of %v; a link or a host may be dead",
		step, rank, host.Name(), timeout))
}

// endOnStall watches one rank.
func endOnStall(rank *wire.End, timeout time.Duration) {
	patience := patienceOf(rank.All().Rank(), timeout)
	for rank.Waiting() < patience {
		time.Sleep(min(patience-rank.Waiting(), time.Second))
	}
	endStalled(rank.All().Rank(), rank.Step(), timeout)
}

// watchStart does that until the ranks have met, which is before a command has its flags.
func watchStart(args []string) (met func()) {
	const least = 10 * time.Second // a sound start can take that long
	launch, launched := launcher.Launched()
	timeout := timeoutIn(args)
	if timeout == 0 || !launched || launch.Size == 1 {
		return func() {}
	}
	timer := time.AfterFunc(patienceOf(launch.Rank, max(timeout, least)), func() { endStalled(launch.Rank, "starting MPI", timeout) })
	return func() { timer.Stop() }
}

func timeoutIn(args []string) time.Duration {
	a := &app{stdout: io.Discard, stderr: io.Discard}
	command, rest, err := a.rootCommand().Find(args)
	if err != nil || command.ParseFlags(rest) != nil { // the ranks will say so once they have met
		return 0
	}
	if command.Name() == "doctor" {
		return cmp.Or(a.timeout, doctorsTimeout)
	}
	return a.timeout
}
