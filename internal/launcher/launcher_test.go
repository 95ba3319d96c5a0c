package launcher

import "testing"

func TestLaunched(t *testing.T) {
	for name, c := range map[string]struct {
		env  map[string]string
		want Launch
	}{
		"alone":            {nil, Launch{}},
		"a batch script":   {map[string]string{"SLURM_NTASKS": "8", "SLURM_PROCID": "0"}, Launch{}},
		"a shell in Slurm": {map[string]string{"SLURM_STEP_NUM_TASKS": "1"}, Launch{}},
		"srun":             {map[string]string{"SLURM_STEP_NUM_TASKS": "8", "SLURM_PROCID": "3"}, Launch{3, 8, "SLURM_STEP_NUM_TASKS"}},
		"Hydra":            {map[string]string{"PMI_SIZE": "2", "PMI_RANK": "1"}, Launch{1, 2, "PMI_SIZE"}},
		"mpirun in Slurm": {
			map[string]string{"SLURM_STEP_NUM_TASKS": "2", "OMPI_COMM_WORLD_SIZE": "16", "OMPI_COMM_WORLD_RANK": "9"},
			Launch{9, 16, "OMPI_COMM_WORLD_SIZE"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			for _, launcher := range launchers {
				t.Setenv(launcher.size, "")
			}
			for key, value := range c.env {
				t.Setenv(key, value)
			}
			if got, launched := Launched(); got != c.want || launched != (c.want.Size > 0) {
				t.Errorf("got %v, %v; want %v", got, launched, c.want)
			}
		})
	}
}
