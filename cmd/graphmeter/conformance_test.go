package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"graphmeter/comm"
	"graphmeter/internal/network/mpitest"
)

// conform runs the outside checker over one of its tables.
func conform(t *testing.T, table string, args ...string) {
	folder := os.Getenv("GRAPHMETER_CONFORMANCE")
	if folder == "" {
		t.Skip("GRAPHMETER_CONFORMANCE names no folder of conformance cases")
	}
	program, err := exec.LookPath("graphmeter")
	if err != nil {
		t.Fatal(err)
	}
	check := exec.CommandContext(t.Context(), "python3", append([]string{filepath.Join(folder, "check"), program, filepath.Join(folder, table)}, args...)...)
	check.Env = append(append(os.Environ(), mpitest.Env...), "GORACE=atexit_sleep_ms=0")
	if output, err := check.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}

func TestConformance(t *testing.T) {
	conform(t, "algorithms.tsv")
	conform(t, "more-algorithms.tsv")
	conform(t, "files.tsv")
	conform(t, "saved.tsv")
	conform(t, "saved.tsv", "--flags=--ranks 3")
}

func TestConformanceInEveryScheme(t *testing.T) {
	if os.Getenv("GRAPHMETER_WHOLE_MATRIX") == "" {
		t.Skip("make test SHORT= runs this")
	}
	for _, ranks := range []int{2, 3, 7, 16} {
		t.Run(fmt.Sprint(ranks), func(t *testing.T) {
			t.Parallel()
			for _, scheme := range comm.Schemes() {
				flags := fmt.Sprint("--flags=--ranks ", ranks, " --scheme ", scheme)
				conform(t, "algorithms.tsv", flags)
				conform(t, "more-algorithms.tsv", flags)
			}
			conform(t, "algorithms.tsv", fmt.Sprint("--flags=--partition 2d --ranks ", ranks), `--only=^(pr|bfs|sssp|wcc)\b`)
		})
	}
}
