// Package launcher reads what mpirun or srun has told a process.
package launcher

import (
	"fmt"
	"os"
	"strconv"
)

// A Launch is what a launcher's environment says about this process.
type Launch struct {
	Rank, Size int
	// Variable is the name that gave Size.
	Variable string
}

// Launchers nest, as mpirun does inside a Slurm step, so Slurm comes last.
// SLURM_NTASKS would not do: a batch script sees it without having ranks.
var launchers = []struct {
	size, rank string
	smallest   int
}{
	{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", 1},
	{"MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_RANK", 1},
	{"PMI_SIZE", "PMI_RANK", 1},
	{"SLURM_STEP_NUM_TASKS", "SLURM_PROCID", 2}, // a step of one task is often a shell
}

// Launched reports whether a launcher started this process. If none did, there
// is no reason to pay for starting MPI.
func Launched() (Launch, bool) {
	for _, l := range launchers {
		if size, err := strconv.Atoi(os.Getenv(l.size)); err == nil && size >= l.smallest {
			rank, _ := strconv.Atoi(os.Getenv(l.rank))
			return Launch{Rank: rank, Size: size, Variable: l.size}, true
		}
	}
	return Launch{}, false
}

// Refusal says why the ranks cannot work together.
func (l Launch) Refusal(cause, remedy string) error {
	return fmt.Errorf("the launcher started %d ranks (%s), but %s, so each would run the whole job alone; %s",
		l.Size, l.Variable, cause, remedy)
}
