package model

import (
	"cmp"
	"math"
	"slices"

	"graphmeter/internal/network/payload"
	"graphmeter/results"
)

// A Cluster is a network with ranks on it.
type Cluster struct {
	Network *results.Network
	// Hosts gives each rank's host, numbered from 0.
	Hosts []int
}

// Spread returns the cluster in which that many consecutive ranks share each host.
func Spread(network *results.Network, ranks, perHost int) Cluster {
	c := Cluster{network, make([]int, ranks)}
	for rank := range c.Hosts {
		c.Hosts[rank] = rank / perHost
	}
	return c
}

// FullestHost returns the most ranks on one host.
func (c Cluster) FullestHost() int {
	counts := make([]int, len(c.Hosts))
	for _, host := range c.Hosts {
		counts[host]++
	}
	return slices.Max(counts)
}

// Refined returns the seconds of a step, from when all ranks are ready until all
// have their data. It reads nothing but the network's parameters and byte counts.
func (c Cluster) Refined(step Step) (seconds float64) {
	if !payload.Broadcasts(step.Route.Scheme) {
		for _, loads := range step.Loads(c.Hosts) {
			seconds += c.round(loads)
		}
		return seconds
	}
	clocks := newClocks(c)
	step.schedule(c.Network.Broadcast, clocks.play)
	return slices.Max(clocks.ready)
}

// BroadcastShape returns the shape that comes nearest to a measured broadcast.
func (c Cluster) BroadcastShape(bytes int64, seconds float64) (best string) {
	if len(c.Hosts) <= 2 { // every shape is one message
		return broadcastShapes[0]
	}
	least := math.Inf(1)
	for _, shape := range broadcastShapes {
		clocks := newClocks(c)
		(&scheduler{emit: clocks.play}).broadcast(shape, len(c.Hosts), bytes)
		// With few ranks the shapes are alike, and the earlier should then stand.
		const clearlyBetter = 0.05
		if off := math.Abs(math.Log(slices.Max(clocks.ready) / seconds)); off < least-clearlyBetter {
			best, least = shape, off
		}
	}
	return best
}

// clocks follows each rank through the rounds of a schedule. A message starts when
// both its ranks are through their earlier rounds, and lasts until the busier of
// its two ports has moved all that it has in this round.
type clocks struct {
	hosts           []int
	within, between link
	gap             float64
	ready, next     []float64 // by rank
	// ports has one for each rank, for messages within its host, and then one for
	// each host, which its ranks share.
	ports           []port
	sends, receipts []int // by rank, in this round
}

type port struct{ out, in int64 }

func newClocks(c Cluster) *clocks {
	ranks := len(c.Hosts)
	k := &clocks{
		hosts: c.Hosts, ready: make([]float64, ranks), next: make([]float64, ranks),
		ports: make([]port, 2*ranks), sends: make([]int, ranks), receipts: make([]int, ranks),
	}
	k.within, k.between = links(c.Network)
	k.gap = cmp.Or(c.Network.Gap, c.Network.Ts)
	return k
}

func (k *clocks) path(m message) (from, to *port, over *link) {
	if a, b := k.hosts[m.from], k.hosts[m.to]; a != b {
		return &k.ports[len(k.hosts)+a], &k.ports[len(k.hosts)+b], &k.between
	}
	return &k.ports[m.from], &k.ports[m.to], &k.within
}

func (k *clocks) play(round []message) {
	for _, m := range round {
		from, to, _ := k.path(m)
		from.out += m.bytes
		to.in += m.bytes
		k.sends[m.from]++
		k.receipts[m.to]++
	}
	for _, m := range round {
		from, to, over := k.path(m)
		end := max(k.ready[m.from], k.ready[m.to]) + over.latency(m.bytes) +
			float64(max(k.sends[m.from], k.receipts[m.to])-1)*k.gap +
			max(over.drain(from.out, from.in), over.drain(to.in, to.out))
		k.next[m.from], k.next[m.to] = max(k.next[m.from], end), max(k.next[m.to], end)
	}
	for _, m := range round {
		from, to, _ := k.path(m)
		*from, *to, k.sends[m.from], k.receipts[m.to] = port{}, port{}, 0, 0
		k.ready[m.from], k.ready[m.to] = k.next[m.from], k.next[m.to]
	}
}
