package launcher

import (
	"bytes"
	"fmt"
	"os"
	"strings"
)

// SLURM_NTASKS would not do: a batch script sees it without having ranks.
const stepSize, stepRank = "SLURM_STEP_NUM_TASKS", "SLURM_PROCID"

// isFromSlurm reports whether PMI's variables only repeat those of a step. srun sets them for a shell
// as for a rank, so they prove nothing.
func isFromSlurm(l Launch) bool {
	size, inStep := number(stepSize)
	rank, _ := number(stepRank)
	namespace := os.Getenv("PMIX_NAMESPACE")
	return inStep && l.Rank == rank && (l.Size == 0 || l.Size == size) &&
		os.Getenv(hydraOnHost) == "" && (namespace == "" || strings.HasPrefix(namespace, "slurm."))
}

func slurmStep() (Launch, bool) {
	size, _ := number(stepSize)
	rank, _ := number(stepRank)
	if size < 2 || (rank == 0 && isUnderShell()) {
		return Launch{}, false
	}
	return Launch{Rank: rank, Size: size, Variable: stepSize}, true
}

// isUnderShell reports whether a command that has the variables of a step's first task was started
// there alone.
func isUnderShell() bool {
	task, isTask := number("SLURM_TASK_PID") // srun sets it for each
	return !isTask || (task != os.Getpid() && hasTerminal()) || isBatchScript(task)
}

// hasTerminal finds the shell of srun --pty. SLURM_PTY_PORT would not, since that shell's own steps inherit it.
func hasTerminal() bool {
	terminal, err := os.Open("/dev/tty")
	if err == nil {
		terminal.Close()
	}
	return err == nil
}

// isBatchScript goes by the title of the task's parent, "slurmstepd: [7.batch]". A script that was
// submitted from within a step inherits all the variables of that step.
func isBatchScript(task int) bool {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", task)) // what is hidden is no evidence
	_, rest, _ := bytes.Cut(status, []byte("\nPPid:"))
	var parent int
	_, _ = fmt.Sscan(string(rest), &parent)
	title, _ := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", parent))
	return bytes.HasPrefix(title, []byte("slurmstepd")) && bytes.Contains(title, []byte(".batch"))
}
