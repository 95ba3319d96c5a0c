package host

import (
	"runtime"

	"golang.org/x/sys/unix"
)

func affinity() [16]uint64 { return firstCores(runtime.NumCPU()) }

// PeakRSS returns the most memory that this process has held, in bytes.
func PeakRSS() int64 {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage) // zero stands for unknown
	return usage.Maxrss
}

// Processor returns the model of the CPU, or nothing if it is unknown.
func Processor() string {
	model, _ := unix.Sysctl("machdep.cpu.brand_string")
	return model
}

// Memory returns the bytes of memory in the machine.
func Memory() int64 {
	total, _ := unix.SysctlUint64("hw.memsize")
	return int64(total)
}

func available() int { return runtime.NumCPU() }

// HugePages returns nothing: the system has no such setting.
func HugePages() string { return "" }
