package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"graphmeter/comm/mpi"
	"graphmeter/internal/cli"
	"graphmeter/internal/network/launcher"
	"graphmeter/internal/network/mpitest"
	"graphmeter/internal/run"
)

// The test binary doubles as the program.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"graphmeter": withFault}) }

// withFault is the program, but for what FAULT="RANK STEP COMMAND" has that rank do as it begins
// that step: panic, or run a shell's command, to which it is $PPID. The last step is "exiting".
func withFault() {
	fault := strings.SplitN(os.Getenv("FAULT"), " ", 3)
	if len(fault) < 3 {
		main()
	}
	run.OnStep = func(rank int, step string) {
		switch {
		case strconv.Itoa(rank) != fault[0] || !strings.HasPrefix(step, fault[1]):
		case fault[2] == "panic":
			var absent *[2]int // a real fault, whose signal MPI must have left to Go
			fmt.Println(absent[rank%2])
		default:
			_ = exec.Command("sh", "-c", fault[2]).Run() // it may be ended with the job
		}
	}
	status := cli.Main(os.Args[1:])
	launch, _ := launcher.Launched()
	run.OnStep(launch.Rank, "exiting")
	os.Exit(status)
}

func TestCommands(t *testing.T) { runScripts(t, "testdata/scripts") }

// probes are the commands that tell whether a condition holds.
var probes = map[string][]string{
	"networkx": {"/usr/bin/python3", "-c", "import networkx"},
	"mounts":   {"unshare", "--map-root-user", "--mount", "mount", "-t", "tmpfs", "probe", "/mnt"},
}

func runScripts(t *testing.T, folder string) {
	testscript.Run(t, testscript.Params{
		Dir: folder,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, mpitest.Env...)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			root, err := os.Getwd()
			env.Setenv("ROOT", root+"/../..")
			env.Setenv("SLURM_CONF", os.Getenv("SLURM_CONF"))
			return err
		},
		Condition: func(name string) (bool, error) {
			if name == "mpi" {
				return mpi.Library() != "", nil
			}
			probe, known := probes[name]
			if !known {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return exec.Command(probe[0], probe[1:]...).Run() == nil, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "json": jsonKeys},
	})
}

// status CODE COMMAND… runs a command that must exit with that code.
func status(ts *testscript.TestScript, _ bool, args []string) {
	if err := ts.Exec(args[1], args[2:]...); fmt.Sprint(err) != "exit status "+args[0] {
		ts.Fatalf("want exit status %s, got %v", args[0], err)
	}
}

// json PATH=VALUE… looks into the one object that the last command printed.
func jsonKeys(ts *testscript.TestScript, _ bool, args []string) {
	var record any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &record))
	for _, arg := range args {
		path, want, _ := strings.Cut(arg, "=")
		value := record
		for key := range strings.SplitSeq(path, ".") {
			object, _ := value.(map[string]any)
			list, _ := value.([]any)
			if value = object[key]; list != nil {
				if i, err := strconv.Atoi(key); err == nil && i < len(list) {
					value = list[i]
				}
			}
		}
		number, isNumber := value.(float64)
		if got := fmt.Sprint(value); got != want && (want != "+" || !isNumber || number <= 0) {
			ts.Fatalf("%s is %s, want %s", path, got, want)
		}
	}
}
