package cli

import (
	"fmt"
	"math/bits"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"graphmeter/internal/host"
	"graphmeter/internal/launcher"
	"graphmeter/internal/outfile"
	"graphmeter/internal/wire"
)

// These end a process from beside its work. They cannot call MPI, which belongs to one thread, and
// leave it to the launcher to end the other ranks.

// working is this process's rank, or the first of them.
var working atomic.Pointer[wire.End]

// ending lets only one cause speak.
var ending sync.Mutex

func end(status int, message string) {
	ending.Lock()
	outfile.DiscardAll()
	if message != "" {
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

// endOnStall watches one rank. All ranks notice a stall, so each gives the lower ones time to speak
// and be heard: rank 0 may be the one that is cut off.
func endOnStall(rank *wire.End, timeout time.Duration) {
	const turn, mostTurns = 2 * time.Second, 4
	number := rank.All().Rank()
	patience := timeout + time.Duration(min(bits.Len(uint(number)), mostTurns))*turn
	for rank.Waiting() < patience {
		time.Sleep(min(patience-rank.Waiting(), time.Second))
	}
	end(statusFailed, fmt.Sprintf("stalled while %s: rank %d on %s has waited for the others past the --timeout of %v; a link or a host may be dead",
		rank.Step(), number, host.Name(), timeout))
}
