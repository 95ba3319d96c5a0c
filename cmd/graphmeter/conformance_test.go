package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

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
	conform(t, "more-algorithms.tsv", "--only=^scc")
	conform(t, "files.tsv")
	conform(t, "saved.tsv")
	conform(t, "saved.tsv", "--flags=--ranks 3")
}
