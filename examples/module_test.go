//go:build mpi

package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"graphmeter/internal/network/mpitest"
)

// A user's module can reach nothing under internal/.
func TestASeparateModuleBuildsAndRunsUnderMPI(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("CC", cmp.Or(os.Getenv("CC"), "mpicc"))
	root, err := filepath.Abs("..")
	if err == nil {
		err = os.CopyFS(folder, os.DirFS("."))
	}
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"go.mod":    "module example.com/mine\n\ngo 1.26.0\n",
		"go.work":   fmt.Sprintf("go 1.26.0\n\nuse .\nuse %q\n", root),
		"graph.txt": "ann bob\nbob cy\ndee eve\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, command := range []*exec.Cmd{
		exec.CommandContext(t.Context(), "go", "build", "-tags", "netgo,mpi,mpicc", "-o", "mine"), // net without cgo is compiled already
		mpitest.Command(t, 3, "./mine", "wcc", "graph.txt", "labels.txt"),
	} {
		command.Dir = folder
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", command.Args, err, output)
		}
	}
	if got, err := os.ReadFile(filepath.Join(folder, "labels.txt")); string(got) != "ann ann\nbob ann\ncy ann\ndee dee\neve dee\n" {
		t.Errorf("wrote %q, %v", got, err)
	}
}
