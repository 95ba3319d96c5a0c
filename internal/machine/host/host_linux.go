package host

import (
	"bufio"
	"cmp"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

func affinity() (cores [16]uint64) {
	var mask unix.CPUSet
	if unix.SchedGetaffinity(0, &mask) != nil {
		return firstCores(runtime.NumCPU())
	}
	for core := range 64 * len(cores) {
		if mask.IsSet(core) {
			cores[core/64] |= 1 << (core % 64)
		}
	}
	return cores
}

// PeakRSS returns the most memory that this process has held, in bytes.
// getrusage would include what the launcher held before exec.
func PeakRSS() int64 { return procBytes("/proc/self/status", "VmHWM") }

// Memory returns the bytes of memory that this process may take: the machine's, or its cgroup's limit.
func Memory() int64 {
	return min(cmp.Or(procBytes("/proc/meminfo", "MemTotal"), math.MaxInt64), memoryLimit(os.DirFS("/")))
}

// available returns how many cores the job has on this machine, wherever its ranks are bound.
func available() int {
	if allocated, err := strconv.Atoi(os.Getenv("SLURM_CPUS_ON_NODE")); err == nil {
		return allocated
	}
	return cmp.Or(coreLimit(os.DirFS("/")), runtime.NumCPU())
}

// HugePages returns the setting of transparent huge pages: always, madvise or never.
func HugePages() string {
	setting, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // a kernel without them has none
	_, rest, _ := strings.Cut(string(setting), "[")
	chosen, _, _ := strings.Cut(rest, "]")
	return cmp.Or(chosen, "never")
}

func procBytes(path, name string) int64 {
	kibibytes, _ := strconv.ParseInt(strings.TrimSuffix(procField(path, name), " kB"), 10, 64)
	return kibibytes << 10
}

// Processor returns the model of the CPU, or nothing if it is unknown.
func Processor() string { return procField("/proc/cpuinfo", "model name") }

func procField(path, name string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	for lines := bufio.NewScanner(file); lines.Scan(); {
		if key, value, _ := strings.Cut(lines.Text(), ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
