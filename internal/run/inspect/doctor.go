package inspect

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"graphmeter/comm"
	"graphmeter/comm/mpi"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/machine/simd"
	"graphmeter/internal/network/contract"
	"graphmeter/internal/network/launcher"
	"graphmeter/internal/network/wire"
	"graphmeter/internal/run"
	"graphmeter/results"
)

// Doctor examines the launch, and tries each collective. One that fails is an error.
func Doctor(j run.Job) (record *results.Doctor, err error) {
	record = &results.Doctor{Schema: results.Schema, Launch: j.Launch(), Seats: gatherSeats(j.Comm)}
	if spread := spreadFindings(j, os.DirFS("/")); j.Rank() == 0 {
		record.Findings = append(findingsOf(j, record.Seats), spread...)
	}
	for _, trial := range contract.Trials() {
		j.Begin("trying " + trial.Name)
		start := time.Now()
		failure := trial.Run(j.Comm)
		tried := results.Collective{Name: trial.Name, Seconds: j.Since(start)}
		if failure != nil {
			tried.Error = failure.Error()
			err = cmp.Or(err, fmt.Errorf("%s gives wrong data; check that all hosts load the same MPI, or try another of its transports", trial.Name))
		}
		record.Collectives = append(record.Collectives, tried)
	}
	return record, err
}

// gatherSeats returns where every rank runs, on rank 0. It is collective.
func gatherSeats(c *comm.Comm) (seats []results.Seat) {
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

// findingsOf says what is wrong with the launch, and how to mend it. It is not collective.
func findingsOf(j run.Job, seats []results.Seat) []results.Finding {
	findings, end := []results.Finding{}, (*wire.End)(j.Comm)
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
	idle, isIdle := j.IdleCores()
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

// spreadFindings finds a rank whose threads would read the memory of another NUMA node. It is collective.
func spreadFindings(j run.Job, root fs.FS) []results.Finding {
	nodes, cores := 0, 0
	if seat := (*wire.End)(j.Comm).Seats()[j.Rank()]; j.Threads() > 1 {
		nodes, cores = seat.NodesUnder(root), len(seat.CoreList())
	}
	most := comm.Max(j.Comm, nodes)
	if cores = comm.Max(j.Comm, cores/max(1, nodes)); most < 2 {
		return nil
	}
	return []results.Finding{{
		Problem: fmt.Sprintf("a rank's threads span %d NUMA nodes, so much of their memory is far", most),
		Remedy: fmt.Sprintf("start a rank on each node: mpirun --map-by ppr:1:numa --bind-to numa (MPICH: -bind-to numa), "+
			"or srun --cpus-per-task=%d --cpu-bind=ldoms", cores),
	}}
}
