// Package doctor finds what is wrong with a launch, and says how to mend it.
package doctor

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"graphmeter/comm"
	"graphmeter/comm/mpi"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/machine/simd"
	"graphmeter/internal/network/launcher"
	"graphmeter/internal/network/wire"
	"graphmeter/results"
)

// Seats returns where every rank runs, on rank 0. It is collective.
func Seats(c *comm.Comm) (seats []results.Seat) {
	seat := (*wire.End)(c).Seats()[c.Rank()]
	text, _ := json.Marshal(results.Seat{ // plain data cannot fail
		Host: host.Name(), Cores: seat.CoreList(), Available: int(seat.Available), Threads: c.Threads(),
		MemoryBytes: host.Memory(), HugePages: host.HugePages(), Vectors: simd.Level(),
	})
	for decoder := json.NewDecoder(bytes.NewReader(comm.Gather(c, text).Data)); decoder.More(); {
		seats = append(seats, results.Seat{})
		_ = decoder.Decode(&seats[len(seats)-1]) // nor can reading it back
	}
	return seats
}

// IdleCores finds a binding that leaves half of a machine's cores idle, or more.
func IdleCores(c *comm.Comm) (_ results.Finding, found bool) {
	used, available, found := host.MostlyIdle((*wire.End)(c).Seats())
	return results.Finding{
		Problem: fmt.Sprintf("the ranks are bound to %d of a host's %d cores", used, available),
		Remedy:  "give them more with mpirun --bind-to none or --map-by slot:PE=N, or srun --cpus-per-task=N",
	}, found
}

// Findings examines the launch. It needs the [Seats], and is not collective.
func Findings(c *comm.Comm, seats []results.Seat) []results.Finding {
	findings, end := []results.Finding{}, (*wire.End)(c)
	add := func(holds bool, problem, remedy string) {
		if holds {
			findings = append(findings, results.Finding{Problem: problem, Remedy: remedy})
		}
	}
	onHosts := func(holds func(results.Seat) bool, problem, remedy string) {
		var names []string
		for _, seat := range seats {
			if holds(seat) && !slices.Contains(names, seat.Host) {
				names = append(names, seat.Host)
			}
		}
		add(names != nil, problem+" on "+strings.Join(names, ", "), remedy)
	}
	tasks, _ := strconv.Atoi(os.Getenv("SLURM_NTASKS"))
	add(mpi.Library() == "", "this binary was built without MPI, so it can use one host only", "build it with make MPICC=mpicc")
	add(tasks > 1 && end.Transport().Name() != "mpi", fmt.Sprintf("Slurm has given this job %d tasks, but it runs alone", tasks), "start it with srun, and without "+launcher.Switch+"=off")
	idle, isIdle := IdleCores(c)
	add(isIdle, idle.Problem, idle.Remedy)
	crowded := 0
	for rank, seat := range end.Seats() {
		if float64(seats[rank].Threads) > host.CoreShare(seat, end.Seats()) {
			crowded++
		}
	}
	add(crowded > 0, fmt.Sprintf("%d of %d ranks have more threads than their share of the cores, so times will include waiting for one", crowded, len(seats)),
		"start fewer ranks on a host, or pass fewer --threads")
	onHosts(func(s results.Seat) bool { return s.HugePages == "never" }, "huge pages are off, which slows every kernel,",
		"have root write madvise to /sys/kernel/mm/transparent_hugepage/enabled")
	onHosts(func(s results.Seat) bool { return s.Vectors == "none" && runtime.GOARCH == "amd64" }, "AVX2 is not in use",
		"unset GODEBUG, or have the virtual machine pass on its processor's features")
	most := slices.MaxFunc(seats, func(a, b results.Seat) int { return cmp.Compare(a.MemoryBytes, b.MemoryBytes) }).MemoryBytes
	onHosts(func(s results.Seat) bool { return s.MemoryBytes <= most/2 }, "there is at most half the memory of another host",
		"ask for the same on each (Slurm: --mem), since ranks get equal shares of a graph")
	return findings
}
