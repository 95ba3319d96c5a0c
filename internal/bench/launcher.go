package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"graphmeter/comm/mpi"
	"graphmeter/internal/bench/process"
	"graphmeter/results"
)

// Launchers are the ways to start ranks.
var Launchers = []string{"mpirun", "srun", "shaped", "local"}

func defaultLauncher() string {
	switch _, err := exec.LookPath("mpirun"); {
	case mpi.Library() == "":
	case os.Getenv("SLURM_JOB_ID") != "":
		return "srun"
	case err == nil:
		return "mpirun"
	}
	return "local"
}

// oversubscribed leaves it to Slurm to refuse what does not fit.
func (s *Suite) oversubscribed(c results.Case) bool {
	return s.Launcher != "srun" && c.Ranks*c.Threads > s.Cores
}

// launch returns what goes before a program. One rank needs no launcher, unless it is
// to run on a node of Slurm's.
func (r *runner) launch(c results.Case) []string {
	ranks, own := strconv.Itoa(c.Ranks), r.LauncherArgs
	switch {
	case r.Launcher == "srun":
		return slices.Concat([]string{"srun", "--kill-on-bad-exit", "--ntasks=" + ranks, fmt.Sprint("--cpus-per-task=", c.Threads)}, own)
	case c.Ranks == 1 || r.Launcher == "local":
		return nil
	case r.Launcher == "shaped":
		return slices.Concat([]string{r.shapedCluster(), "--hosts", ranks}, own, []string{"--"})
	}
	args := []string{"mpirun", "-np", ranks}
	if c.Ranks > r.Cores && strings.HasPrefix(mpi.Library(), "Open MPI") {
		args = append(args, "--oversubscribe")
	}
	// Or Open MPI would bind all threads of a rank to one core.
	if c.Threads > 1 && !slices.Contains(own, "--bind-to") && !slices.Contains(own, "--map-by") {
		args = append(args, "--bind-to", "none")
	}
	return append(args, own...)
}

// shapedCluster prefers the script of this program's checkout or installation.
func (r *runner) shapedCluster() string {
	for _, home := range []string{"..", "../share/graphmeter"} {
		if path, err := exec.LookPath(filepath.Join(filepath.Dir(r.self), home, "jobscripts", "shaped-cluster")); err == nil {
			return path
		}
	}
	return "shaped-cluster"
}

// checkLauncher tries the launch of a crashed case on a program that cannot fail. Every later case would crash
// for the same cause, and their records would keep the suite from resuming.
func (r *runner) checkLauncher(c results.Case, crashed process.Ending) error {
	launch := r.launch(c)
	if launch == nil || crashed.Status != results.Crashed {
		return nil
	}
	if e := process.Run(process.Command{Args: append(launch, r.self, "--version")}, r.limit); e.Status != results.Done {
		return fmt.Errorf("the launcher fails, even without a case to run: %s: %s", strings.Join(launch, " "), e.Cause)
	}
	return nil
}
