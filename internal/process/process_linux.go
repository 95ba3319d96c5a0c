package process

import (
	"os"
	"runtime/debug"
	"syscall"
)

const hasNamespaces = true

func groupThatEndsWithParent(isolated bool) *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
	if isolated {
		attributes.Cloneflags, attributes.Pdeathsig = syscall.CLONE_NEWUSER|syscall.CLONE_NEWNET, syscall.SIGKILL
		attributes.UidMappings = []syscall.SysProcIDMap{{ContainerID: os.Getuid(), HostID: os.Getuid(), Size: 1}}
		attributes.GidMappings = []syscall.SysProcIDMap{{ContainerID: os.Getgid(), HostID: os.Getgid(), Size: 1}}
	}
	return attributes
}

func peakRSSOf(state *os.ProcessState) int64 { return state.SysUsage().(*syscall.Rusage).Maxrss << 10 }

// forgetPeak lowers this process's peak memory to what it holds now, since a child starts from its parent's.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // without it a small child looks larger
}
