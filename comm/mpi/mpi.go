//go:build mpi

package mpi

// #cgo !mpicc pkg-config: mpi
// #include "binding.h"
import "C"

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"time"

	"graphmeter/internal/network/launcher"
)

// Library returns the name and version of the linked MPI, or nothing if there is none.
func Library() string {
	var text [C.MPI_MAX_LIBRARY_VERSION_STRING]C.char
	var length C.int
	C.MPI_Get_library_version(&text[0], &length)
	version := C.GoString(&text[0])
	if end := strings.IndexAny(version, ",\n"); end >= 0 {
		version = version[:end]
	}
	return strings.Join(strings.Fields(version), " ")
}

func isStarted() bool { return C.gm_is_started() != 0 }

type world struct {
	*transport
	// exit is where ranks meet to leave. No other call can be mistaken for that one.
	exit   C.MPI_Comm
	hosted bool // the program started MPI
}

// start keeps the calling goroutine on its thread, which is to make every call of MPI.
func start(launch launcher.Launch) (session, error) {
	var ended C.int
	if C.MPI_Finalized(&ended); ended != 0 {
		return nil, errors.New("MPI has ended, and cannot start again in this process")
	}
	runtime.LockOSThread()
	w := &world{hosted: isStarted()}
	allowsThreads := C.gm_start() != 0
	w.transport, w.exit = newTransport(C.gm_private_world(), new(C.int)), C.gm_private_world()
	w.SetCrowded(true) // until the ranks have compared their cores
	var err error
	switch {
	case !allowsThreads:
		err = errors.New("MPI was not started with MPI_THREAD_FUNNELED or more")
	case !launch.Fits(w.size):
		err = launch.Refusal(fmt.Sprintf("%s sees %d", Library(), w.size), "use the launcher of that MPI, or srun with the --mpi plugin that it was built for")
	default:
		return w, nil
	}
	w.end(0)
	return nil, err
}

func (w *world) end(patience time.Duration) bool {
	if C.gm_meet(w.exit, C.double(patience.Seconds())) == 0 {
		return false
	}
	w.free()
	if C.gm_free(w.exit); !w.hosted {
		C.MPI_Finalize()
	}
	runtime.UnlockOSThread()
	return true
}

func (*world) abort() { C.gm_abort() }
