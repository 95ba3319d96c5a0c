//go:build mpi

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"graphmeter/comm/mpi"
	"graphmeter/internal/network/mpitest"
)

func TestCommandsUnderMPI(t *testing.T) { runScripts(t, "testdata/mpi") }

// Every row runs in three schemes, or in one if the test is short. A launch of 7 or 16 ranks takes seconds, so there
// each takes the rows of one graph, or one row. TestConformanceInEveryScheme has all rows, inside one process.
func TestConformanceUnderMPI(t *testing.T) {
	const onCut = "^(pr|bfs|sssp|wcc)\\b.*"
	for _, c := range []struct {
		table                  string
		ranks                  int
		flags, rows, shortRows string
	}{
		{"files.tsv", 3, "", "", ""},
		{"saved.tsv", 3, "", "", ""},
		{"more-algorithms.tsv", 3, "--scheme twohop", "", "wiki-Vote"},
		{"more-algorithms.tsv", 16, "--scheme epc", "wiki-Vote|lesmis", "^leiden.*karate"},
		{"algorithms.tsv", 2, "--scheme epc", "", "p2p/"},
		{"algorithms.tsv", 3, "--scheme ring --collectives explicit --partition hash", "", "real/"},
		{"algorithms.tsv", 3, "--scheme mw --dedicated-master", "", "ldbc/"},
		{"algorithms.tsv", 7, "--scheme twohop", "p2p", "^cd.*p2p"},
		{"algorithms.tsv", 7, "--partition 2d", onCut + "p2p", "^bfs.*p2p"},
		{"algorithms.tsv", 16, "--scheme ring", "wiki-Vote", "^tc.*wiki-Vote"},
		{"algorithms.tsv", 16, "--scheme mw --collectives explicit", "example-directed", "^sssp.*example-directed"},
		{"algorithms.tsv", 16, "--scheme epc", "p2p", "^wcc.*p2p"},
		{"algorithms.tsv", 16, "--scheme twohop --partition 2d", onCut + "p2p", "^pr.*p2p"},
	} {
		t.Run(fmt.Sprint(c.table, c.ranks, c.flags), func(t *testing.T) {
			if t.Parallel(); testing.Short() {
				if c.ranks > 3 && !isOpenMPI() {
					t.Skip("MPICH spins while it starts, so many ranks on a few cores take minutes")
				}
				c.rows = c.shortRows
			}
			conform(t, c.table, fmt.Sprint("--launch=", mpitest.Launcher, " -np ", c.ranks), "--flags="+c.flags, "--only="+c.rows)
		})
	}
}

func isOpenMPI() bool { return strings.HasPrefix(mpi.Library(), "Open MPI") }

func TestFaultsUnderMPI(t *testing.T) { runScripts(t, "testdata/faults") }

func TestOtherLauncherIsRefused(t *testing.T) {
	other := map[bool]string{true: "mpirun.mpich", false: "mpirun.openmpi"}[isOpenMPI()]
	if _, err := exec.LookPath(other); err != nil {
		t.Skip(err)
	}
	for _, options := range [][]string{{"-np", "2"}, withoutSize(other)} {
		command := exec.CommandContext(t.Context(), other, append(options, "graphmeter", "run", "pr", "gen:rmat-tiny")...)
		command.Env = append(os.Environ(), mpitest.Env...)
		if output, err := command.CombinedOutput(); err == nil || bytes.Count(output, []byte("use the launcher of that MPI")) != 1 {
			t.Errorf("%s: %v\n%s", options, err, output)
		}
	}
}

// withoutSize has a launcher start two ranks, and tell their number to MPI alone.
func withoutSize(launcher string) []string {
	if strings.HasSuffix(launcher, "mpich") {
		return []string{"-pmi-port", "-np", "2"}
	}
	return []string{"-np", "2", "env", "-u", "OMPI_COMM_WORLD_SIZE", "-u", "OMPI_COMM_WORLD_RANK"}
}

func TestALauncherThatTellsNoSize(t *testing.T) {
	command := exec.CommandContext(t.Context(), mpitest.Launcher, append(withoutSize(mpitest.Launcher), "graphmeter", "run", "tc", "gen:rmat-tiny", "--json")...)
	command.Env = append(os.Environ(), mpitest.Env...)
	if output, err := command.CombinedOutput(); err != nil || bytes.Count(output, []byte(`"ranks": 2`)) != 1 {
		t.Errorf("%v\n%s", err, output)
	}
}
