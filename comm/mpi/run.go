// Package mpi runs a job on the processes that mpirun or srun started. It links to MPI
// only under the build tag mpi: through pkg-config, or with the further tag mpicc through
// the compiler wrapper that CC names.
package mpi

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/launcher"
	"graphmeter/internal/network/wire"
)

// timeToBeHeard lets a last message through. A launcher ends the job as soon as a rank exits
// or aborts, and MPICH's then drops the output that it has not yet passed on.
const timeToBeHeard = time.Second

// Run calls body as this process's rank, between the start and the end of MPI, and returns
// its error. Without a launcher the job has one rank, and MPI is not started. If the program
// has started MPI itself, it must call Run from that thread, and end MPI too. If not, it can call
// Run only once, since MPI cannot start again. GRAPHMETER_MPI=on or off in the environment
// overrules what Run finds out about a launcher.
//
// The other ranks would wait for ever for one that panics, or fails alone. Run then prints
// the cause and ends them all. [comm.Comm.Agree] has ranks fail together.
func Run(body func(*comm.Comm) error, options ...comm.Option) error {
	if err := launcher.CheckSwitch(); err != nil {
		return err
	}
	launch, launched := launcher.Launched()
	if !isStarted() && (!launched || (Library() == "" && launch.Size == 1 && !launch.Forced)) {
		return local.Run(1, body, options...)
	}
	s, err := start(launch)
	if err != nil {
		if !launch.Speaks() {
			time.Sleep(timeToBeHeard)
		}
		return err
	}
	abort := func(cause error) {
		fmt.Fprintf(os.Stderr, "%s: rank %d: %v\n", filepath.Base(os.Args[0]), s.Rank(), cause)
		time.Sleep(timeToBeHeard)
		s.abort()
	}
	defer func() {
		if cause := recover(); cause != nil {
			abort(par.PanicError(cause))
		}
	}()
	c := (*comm.Comm)(wire.Join(s))
	for _, option := range options {
		option(c)
	}
	const patience = 10 * time.Second // for ranks that have agreed on an error to tidy up
	err = body(c)
	(*wire.End)(c).Wait(func() {
		if err == nil {
			s.end(0)
		} else if !s.end(patience) {
			abort(err)
		}
	})
	return err
}

// A session is MPI from its start to its end.
type session interface {
	wire.Transport
	// end waits for all ranks, for ever if patience is 0, and reports whether they came.
	end(patience time.Duration) bool
	abort()
}
