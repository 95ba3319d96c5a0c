package model

import (
	"cmp"
	"math"

	"graphmeter/internal/network/wire"
	"graphmeter/results"
)

// The rates of [results.Rate] are measured among two to these powers of vertices.
const (
	SmallScale = 15
	LargeScale = 18
)

// A Machine is a cluster that runs one piece of work.
type Machine struct {
	Cluster
	Rate results.Rate
	// Local is the local ids of the fullest rank, which decide whether its values stay in cache.
	Local int
	// Threads are those of a rank, or 0 for its share of the cores.
	Threads int
}

// HostOf returns what a network knows of its hosts, or else what may be assumed: a core each, on which a message
// takes the gap between messages, or a quarter of ts up to 5 µs.
func HostOf(n *results.Network) results.Host {
	if n.Host != nil {
		return *n.Host
	}
	const longest = 5e-6
	return results.Host{Cores: 1, MessageSeconds: cmp.Or(n.Gap, min(n.Ts/4, longest))}
}

// rivals returns how many ranks draw on the fullest pool of cores.
func (m Machine) rivals() int {
	if HostOf(m.Network).SharesCores {
		return len(m.Hosts)
	}
	return m.FullestHost()
}

// RankThreads returns the threads of a rank.
func (m Machine) RankThreads() int {
	ranks := m.rivals()
	return cmp.Or(m.Threads, max(1, int(math.Round(HostOf(m.Network).Cores))/ranks))
}

// A pace is how a pool of cores gets work done.
type pace struct {
	// seats is how many ranks of a pool can work at once.
	seats, threads int
	arc, row       float64
}

func (m Machine) pace() pace {
	ranks := m.rivals()
	cores, threads := HostOf(m.Network).Cores, m.RankThreads()
	if m.Network.Host == nil { // nothing says that ranks or threads would be short of cores
		cores = float64(ranks * threads)
	}
	seats := min(ranks, max(1, int(math.Round(cores))/threads))
	// Past the large graph the slowdown is taken to grow as far again, and then to have reached memory.
	growth := min(max((math.Log2(float64(m.Local+1))-SmallScale)/(LargeScale-SmallScale), 0), 2)
	factor := max(1, float64(seats*threads)/cores) * (1 + (max(m.Rate.Slowdown, 1)-1)*growth)
	return pace{seats, threads, factor * m.Rate.ArcSeconds, factor * m.Rate.RowSeconds}
}

// seconds knows that a thread joins in only for a task of some length.
func (p pace) seconds(work wire.Effort) float64 {
	const shortestTask = 20e-6
	alone := p.arc*float64(work.Arcs) + p.row*float64(work.Rows)
	return alone / min(float64(p.threads), 1+alone/shortestTask)
}

// Seconds returns a rank's time for some work, once it has its cores.
func (m Machine) Seconds() func(wire.Effort) float64 { return m.pace().seconds }
