package host

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestCgroupLimits(t *testing.T) {
	for name, c := range map[string]struct {
		files  map[string]string
		memory int64
		cores  int
	}{
		"none": {map[string]string{"sys/devices/system/cpu/online": "0-63\n"}, math.MaxInt64, 64},
		"Slurm's job, above its task": {map[string]string{
			"proc/self/cgroup": "0::/job/task\n", "sys/fs/cgroup/job/task/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": "4096\n",
			"sys/fs/cgroup/job/cpuset.cpus.effective": "0-3,8,10-11\n", "sys/fs/cgroup/cpuset.cpus.effective": "0-63\n", "sys/fs/cgroup/job/cpu.max": "max 100000\n",
		}, 4096, 7},
		"a container of version 1, which sees its group as the root": {map[string]string{
			"proc/self/cgroup": "4:memory:/docker/1\n3:cpu,cpuacct:/docker/1\n0::/\n", "sys/devices/system/cpu/online": "0-63\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "8192\n", "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "250000\n",
		}, 8192, 3},
		"version 1, where each group has its own period": {map[string]string{
			"proc/self/cgroup": "3:cpu,cpuacct:/job\n", "sys/devices/system/cpu/online": "0-63\n",
			"sys/fs/cgroup/cpu/job/cpu.cfs_quota_us": "80000\n", "sys/fs/cgroup/cpu/job/cpu.cfs_period_us": "10000\n",
			"sys/fs/cgroup/cpu/cpu.cfs_quota_us": "6000000\n", "sys/fs/cgroup/cpu/cpu.cfs_period_us": "1000000\n",
		}, math.MaxInt64, 6},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if memory, cores := memoryLimit(root), coreLimit(root); memory != c.memory || cores != c.cores {
			t.Errorf("%s: %d bytes and %d cores", name, memory, cores)
		}
	}
}
