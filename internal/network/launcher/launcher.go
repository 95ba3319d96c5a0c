// Package launcher reads what mpirun, srun or their like have told a process.
package launcher

import (
	"fmt"
	"os"
	"strconv"
)

// Switch is the variable that forces MPI on or off.
const Switch = "GRAPHMETER_MPI"

// A Launch is what a launcher's environment says about this process.
type Launch struct {
	// Size is 0 if the launcher tells it to MPI alone.
	Rank, Size int
	// OnHost is the number of ranks on this host, or 0 if that is not told.
	OnHost int
	// Variable is the name that gave Size, or else Rank.
	Variable string
	// Forced says that the [Switch] asks for MPI.
	Forced bool
}

// Launchers nest, and a rank inherits the variables of the outer one. So those that only one
// launcher sets come first, and Slurm's own last.
var launchers = []struct {
	size, rank, onHost string
	// slurmToo marks the variables that srun's plugins set as well.
	slurmToo bool
}{
	{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_LOCAL_SIZE", false},
	{"MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_LOCAL_SIZE", false},
	{"", "PMI_ID", hydraOnHost, false}, // PMI through a port
	{"PMI_SIZE", "PMI_RANK", hydraOnHost, true},
	{"", "PALS_RANKID", "PALS_LOCAL_SIZE", true},
	{"", "PMIX_RANK", "OMPI_COMM_WORLD_LOCAL_SIZE", true},
}

const hydraOnHost = "MPI_LOCALNRANKS"

// Launched reports whether this process is to start MPI. If no launcher started it, there
// is no reason to pay for that.
func Launched() (Launch, bool) {
	if os.Getenv(Switch) == "off" {
		return Launch{}, false
	}
	launch, found := detect()
	launch.Forced = os.Getenv(Switch) == "on"
	return launch, found || launch.Forced
}

// CheckSwitch refuses a value that [Launched] would pass over.
func CheckSwitch() error {
	switch value := os.Getenv(Switch); value {
	case "", "on", "off":
		return nil
	default:
		return fmt.Errorf("%s is %q, but can only be on or off", Switch, value)
	}
}

func detect() (Launch, bool) {
	for _, l := range launchers {
		rank, hasRank := number(l.rank)
		size, _ := number(l.size)
		onHost, _ := number(l.onHost)
		launch := Launch{Rank: rank, Size: size, OnHost: onHost, Variable: l.size}
		if size == 0 {
			launch.Variable = l.rank
		}
		if (hasRank || size > 0) && (!l.slurmToo || !isFromSlurm(launch)) {
			return launch, true
		}
	}
	return slurmStep()
}

func number(variable string) (n int, found bool) {
	if n, err := strconv.Atoi(os.Getenv(variable)); err == nil && n >= 0 {
		return n, true
	}
	return 0, false
}

// least is the fewest ranks that the launcher can have started.
func (l Launch) least() int { return max(l.Rank+1, l.OnHost) }

// Fits reports whether the launcher can have started that many ranks.
func (l Launch) Fits(size int) bool { return size == l.Size || (l.Size == 0 && size >= l.least()) }

// Speaks reports whether this rank is to tell a refusal. Rank 1 does where rank 0 cannot know that
// there are others.
func (l Launch) Speaks() bool { return l.Rank == 0 || (l.Rank == 1 && l.Size == 0 && l.OnHost < 2) }

// Refusal says why the ranks cannot work together.
func (l Launch) Refusal(cause, remedy string) error {
	ranks := "ranks"
	switch {
	case l.Forced && (l.Variable == "" || l.Size == 1):
		return fmt.Errorf("%s is on, but %s; %s", Switch, cause, remedy)
	case l.Size > 0:
		ranks = fmt.Sprint(l.Size, " ranks")
	case l.least() > 1:
		ranks = fmt.Sprint(l.least(), " ranks or more")
	}
	return fmt.Errorf("the launcher started %s (%s), but %s, so each would run the whole job alone; %s. If that is meant, set %s=off",
		ranks, l.Variable, cause, remedy, Switch)
}
