package host

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// cgroupFiles returns the content of a file in this process's cgroup and in those above it, whose
// limits hold too. Version 1 of cgroups has it under its controller, in files whose contents are joined.
func cgroupFiles(root fs.FS, name, controller string, oldNames ...string) (contents []string) {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without it there are no limits
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		mount, files := "sys/fs/cgroup", []string{name}
		if len(fields) < 3 || (fields[1] != "" && !slices.Contains(strings.Split(fields[1], ","), controller)) {
			continue
		}
		if fields[1] != "" {
			mount, files = path.Join(mount, controller), oldNames
		}
		for group, above := "", path.Clean("/"+fields[2]); group != above; {
			group, above = above, path.Dir(above)
			var texts []string
			for _, file := range files {
				text, err := fs.ReadFile(root, path.Join(mount, group, file))
				if err != nil {
					break
				}
				texts = append(texts, strings.TrimSpace(string(text)))
			}
			if texts != nil {
				contents = append(contents, strings.Join(texts, " "))
			}
		}
	}
	return contents
}

func memoryLimit(root fs.FS) int64 {
	least := int64(math.MaxInt64)
	for _, text := range cgroupFiles(root, "memory.max", "memory", "memory.limit_in_bytes") {
		if limit, err := strconv.ParseInt(text, 10, 64); err == nil {
			least = min(least, limit)
		}
	}
	return least
}

// coreLimit returns how many cores the cgroup may keep busy, or 0 if that is unknown.
func coreLimit(root fs.FS) (cores int) {
	online, _ := fs.ReadFile(root, "sys/devices/system/cpu/online") // then nothing is known
	lists := append(cgroupFiles(root, "cpuset.cpus.effective", "cpuset", "cpuset.effective_cpus"), strings.TrimSpace(string(online)))
	cores = len(coresIn(cmp.Or(lists...)))
	for _, text := range cgroupFiles(root, "cpu.max", "cpu", "cpu.cfs_quota_us", "cpu.cfs_period_us") {
		quota, period := 0, 100_000
		if _, _ = fmt.Sscan(text, &quota, &period); quota > 0 && period > 0 { // neither "max" nor −1
			cores = min(cores, (quota+period-1)/period)
		}
	}
	return cores
}
