package process

import (
	"os"
	"syscall"
)

// macOS cannot signal a parent's end.
const hasNamespaces = false

func groupThatEndsWithParent(bool) *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func peakRSSOf(state *os.ProcessState) int64 { return state.SysUsage().(*syscall.Rusage).Maxrss }

func forgetPeak() {}
