// Package mpitest lets tests start programs under a real mpirun.
package mpitest

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"
)

// Env lets Open MPI run as root, as CI does, and with more ranks than cores.
var Env = []string{
	"OMPI_ALLOW_RUN_AS_ROOT=1",
	"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1",
	"OMPI_MCA_rmaps_base_oversubscribe=1",
	"OMPI_MCA_pml=ob1", // looking for a fabric is a third of a short launch
	"PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe",
}

// Launcher is mpirun, or the program that the variable MPIRUN names.
var Launcher = cmp.Or(os.Getenv("MPIRUN"), "mpirun")

// Command returns an mpirun of that many ranks, which is ended if it hangs.
func Command(t testing.TB, ranks int, program string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	t.Cleanup(cancel)
	command := exec.CommandContext(ctx, Launcher, append([]string{"-np", strconv.Itoa(ranks), program}, args...)...)
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	command.WaitDelay = 10 * time.Second
	command.Env = append(os.Environ(), Env...)
	return command
}
