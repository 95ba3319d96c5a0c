package inspect

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/machine/host"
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

func TestARankAcrossNUMANodesIsFound(t *testing.T) {
	cores := host.Here().CoreList()
	if len(cores) < 2 {
		t.Skip("one core lies on one node")
	}
	machine := func(first, second string) fstest.MapFS {
		return fstest.MapFS{"sys/devices/system/node/node0/cpulist": {Data: []byte(first)}, "sys/devices/system/node/node1/cpulist": {Data: []byte(second)}}
	}
	two := machine(fmt.Sprintf("0-%d\n", cores[0]), fmt.Sprintf("%d,%[1]d-1023\n", cores[1]))
	for _, c := range []struct {
		root    fstest.MapFS
		threads int
		want    bool
	}{{two, 2, true}, {two, 1, false}, {machine("0-1023\n", "\n"), 2, false}, {nil, 2, false}} {
		if err := local.Run(2, func(rank *comm.Comm) error {
			found := fmt.Sprint(spreadFindings(run.Job{Comm: rank}, c.root))
			if strings.Contains(found, "span 2 NUMA nodes") != c.want || strings.Contains(found, "--bind-to numa") != c.want {
				t.Errorf("%d threads: %s", c.threads, found)
			}
			return nil
		}, comm.WithThreads(c.threads)); err != nil {
			t.Fatal(err)
		}
	}
}
