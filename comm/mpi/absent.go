//go:build !mpi

package mpi

import "graphmeter/internal/network/launcher"

// Library returns the name and version of the linked MPI, or nothing if there is none.
func Library() string { return "" }

func isStarted() bool { return false }

func start(launch launcher.Launch) (session, error) {
	return nil, launch.Refusal("this binary was built without MPI", "build it with make, or with go build -tags mpi")
}
