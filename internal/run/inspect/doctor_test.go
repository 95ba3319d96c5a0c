package inspect

import (
	"fmt"
	"strings"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/run"
	"graphmeter/results"
)

func TestFindingsNameTheHostAndTheRemedy(t *testing.T) {
	t.Setenv("SLURM_NTASKS", "8")
	good := results.Seat{Host: "good", Threads: 1, MemoryBytes: 64 << 30, HugePages: "madvise", Vectors: "AVX2"}
	bad := results.Seat{Host: "bad", Threads: 9999, MemoryBytes: 16 << 30, HugePages: "never", Vectors: "AVX2"}
	if err := local.Run(2, func(c *comm.Comm) error {
		found := fmt.Sprint(findingsOf(run.Job{Comm: c}, []results.Seat{good, bad}))
		for _, want := range []string{"kernel, on bad have root write", "another host on bad ask", "fewer --threads", "8 tasks, but it runs alone"} {
			if !strings.Contains(found, want) || strings.Contains(found, "good") {
				t.Errorf("want %q in %s", want, found)
			}
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
}
