// Package host describes the machine under a rank.
package host

import (
	"cmp"
	"hash/fnv"
	"math/bits"
	"os"
	"runtime"

	"graphmeter/internal/machine/bitset"
)

// A Seat says where a rank runs. It is plain data, so ranks can exchange it.
type Seat struct {
	// Host tells apart ranks that talk through a network.
	Host uint64
	// Machine tells apart ranks that cannot compete for a core. Containers and
	// network namespaces are different hosts on one machine.
	Machine uint64
	// Process tells apart the processes of one host.
	Process int64
	// Quota is the number of cores that the process may keep busy.
	Quota int64
	// Available is the number that the whole job has on the machine.
	Available int64
	// Cores is the affinity mask.
	Cores [16]uint64
}

// Here returns the seat of this process.
func Here() Seat {
	name := Name()
	machine, err := os.ReadFile("/proc/sys/kernel/random/boot_id")
	if err != nil {
		machine = []byte(name)
	}
	return Seat{
		Host: digest([]byte(name)), Machine: digest(machine), Process: int64(os.Getpid()),
		Quota: int64(runtime.GOMAXPROCS(0)), Available: int64(available()), Cores: affinity(),
	}
}

// Name returns the host's name, or nothing if it has none.
func Name() string {
	name, _ := os.Hostname()
	return name
}

func digest(text []byte) uint64 {
	h := fnv.New64a()
	h.Write(text)
	return h.Sum64()
}

// CoreShare returns how many cores fall to seat when each core is divided
// among the seats that may use it. Below 1, ranks outnumber cores.
func CoreShare(seat Seat, all []Seat) float64 {
	share, allowed := 0.0, 0
	for word, mask := range seat.Cores {
		allowed += bits.OnesCount64(mask)
		for ; mask != 0; mask &= mask - 1 {
			users := 0
			for i := range all {
				if all[i].Machine == seat.Machine && all[i].Cores[word]&(mask&-mask) != 0 {
					users++
				}
			}
			share += 1 / float64(users)
		}
	}
	const rounding = 1e-9 // three thirds must make a core
	return share*min(1, float64(seat.Quota)/float64(allowed)) + rounding
}

// MostlyIdle returns how many cores the seats can use on some machine, and how many the job has there,
// if their binding leaves half of those or more idle.
func MostlyIdle(all []Seat) (used, available int, found bool) {
	machines := map[uint64]*Seat{}
	for _, seat := range all {
		union := cmp.Or(machines[seat.Machine], &Seat{})
		for word, mask := range seat.Cores {
			union.Cores[word] |= mask
		}
		union.Available, machines[seat.Machine] = max(union.Available, seat.Available), union
	}
	for _, seat := range all {
		if union := machines[seat.Machine]; 2*len(union.CoreList()) <= int(union.Available) {
			return len(union.CoreList()), int(union.Available), true
		}
	}
	return 0, 0, false
}

// CoreList returns the cores that the seat is bound to.
func (s Seat) CoreList() []uint32 { return bitset.Set(s.Cores[:]).AppendTo(nil, 0) }

func firstCores(n int) (cores [16]uint64) {
	for core := range min(n, 64*len(cores)) {
		cores[core/64] |= 1 << (core % 64)
	}
	return cores
}
