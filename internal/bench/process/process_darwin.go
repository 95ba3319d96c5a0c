package process

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
)

// macOS cannot signal a parent's end.
func groupThatEndsWithParent() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func isolate(*exec.Cmd) error { return errors.New("macOS has no namespaces") }

func peakRSSOf(state *os.ProcessState) int64 { return state.SysUsage().(*syscall.Rusage).Maxrss }

func forgetPeak() {}
