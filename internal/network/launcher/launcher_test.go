package launcher

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// setOnly replaces whatever a launcher has told the test itself.
func setOnly(t *testing.T, variables string) {
	for _, variable := range os.Environ() {
		for _, prefix := range []string{"OMPI_", "MV2_", "MPI_", "PMI", "PALS_", "SLURM_", Switch} {
			if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, prefix) {
				t.Setenv(name, "")
			}
		}
	}
	for variable := range strings.FieldsSeq(variables) {
		name, value, _ := strings.Cut(variable, "=")
		t.Setenv(name, value)
	}
}

// The variables are those that Open MPI 4.1, Hydra 4.0 and Slurm 22.05 were seen to set, but for PALS's.
func TestLaunched(t *testing.T) {
	const shell = "SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0 "
	const pmix, pmi2 = "PMIX_NAMESPACE=slurm.pmix.3.0 PMIX_RANK=0 ", "PMI_SIZE=4 PMI_RANK=0 "
	task := fmt.Sprint(shell, "SLURM_TASK_PID=", os.Getpid(), " ")
	for name, c := range map[string]struct {
		env  string
		want Launch
	}{
		"alone":                {"", Launch{}},
		"a batch script":       {"SLURM_NTASKS=8 SLURM_PROCID=0", Launch{}},
		"a step of one task":   {task + pmix + "SLURM_STEP_NUM_TASKS=1", Launch{}},
		"a shell":              {shell, Launch{}},
		"a shell with PMIx":    {shell + pmix, Launch{}},
		"a shell with PMI-2":   {shell + pmi2, Launch{}},
		"srun's first task":    {task + pmix, Launch{0, 4, 0, stepSize, false}},
		"srun's later task":    {"SLURM_STEP_NUM_TASKS=8 SLURM_PROCID=3", Launch{3, 8, 0, stepSize, false}},
		"Hydra":                {"PMI_SIZE=2 PMI_RANK=1", Launch{1, 2, 0, "PMI_SIZE", false}},
		"Hydra through a port": {"PMI_PORT=node:1 PMI_ID=0 MPI_LOCALNRANKS=2", Launch{0, 0, 2, "PMI_ID", false}},
		"PMIx":                 {"PMIX_NAMESPACE=7 PMIX_RANK=2", Launch{2, 0, 0, "PMIX_RANK", false}},
		"PALS":                 {"PALS_RANKID=5 PALS_LOCAL_SIZE=4", Launch{5, 0, 4, "PALS_RANKID", false}},
		"Hydra in a shell":     {shell + pmix + pmi2 + "MPI_LOCALNRANKS=4", Launch{0, 4, 4, "PMI_SIZE", false}},
		"PMIx in a shell":      {shell + "PMIX_NAMESPACE=7 PMIX_RANK=0", Launch{0, 0, 0, "PMIX_RANK", false}},
		"mpirun in a shell":    {shell + pmi2 + "OMPI_COMM_WORLD_SIZE=16 OMPI_COMM_WORLD_RANK=9", Launch{9, 16, 0, "OMPI_COMM_WORLD_SIZE", false}},
		"forced off":           {"PMI_SIZE=2 PMI_RANK=1 GRAPHMETER_MPI=off", Launch{}},
		"forced on":            {shell + "GRAPHMETER_MPI=on", Launch{Forced: true}},
	} {
		t.Run(name, func(t *testing.T) {
			setOnly(t, c.env)
			if got, launched := Launched(); got != c.want || launched != (c.want != Launch{}) {
				t.Errorf("got %v, %v; want %v", got, launched, c.want)
			}
		})
	}
}

// With the wrong MPI each rank sees a world of one.
func TestAtMostOneRankGoesOnAloneAndOneTellsWhy(t *testing.T) {
	for _, told := range []Launch{{Size: 4}, {OnHost: 2}, {OnHost: 1}, {}} {
		alone, speakers := 0, 0
		for told.Rank = range 4 {
			switch {
			case !told.Fits(4):
				t.Errorf("%+v refuses the right MPI", told)
			case told.Fits(1):
				alone++
			case told.Speaks():
				speakers++
			}
		}
		if isKnown := told.Size > 1 || told.OnHost > 1; speakers != 1 || alone > 1 || (isKnown && alone > 0) {
			t.Errorf("%+v: %d go on, and %d speak", told, alone, speakers)
		}
	}
}
