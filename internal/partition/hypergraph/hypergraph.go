// Package hypergraph partitions a hypergraph so that its nets touch few parts. The
// cost is the sum, over nets, of the weight times one less than the parts touched.
package hypergraph

import (
	"slices"

	"graphmeter/internal/machine/seeded"
)

// lists is a list of lists, end to end.
type lists struct {
	ends  []int
	items []uint32
}

func (l *lists) of(i uint32) []uint32 { return l.items[l.ends[i]:l.ends[i+1]] }
func (l *lists) len() int             { return len(l.ends) - 1 }

// A Hypergraph has weighted vertices, and weighted nets that each join some of them.
type Hypergraph struct {
	weights    []int64
	netWeights []int32
	pins       lists // by net
	nets       lists // by vertex
}

// A Builder collects nets. Those with the same pins become one.
type Builder struct {
	h    *Hypergraph
	last []uint32          // by vertex: the last offer that it was in
	seen map[uint64]uint32 // nets by fingerprint
	// offers counts the calls of Add.
	offers uint32
}

// NewBuilder starts a hypergraph with vertices of those weights.
func NewBuilder(weights []int64) *Builder {
	return &Builder{h: &Hypergraph{weights: weights, pins: lists{ends: []int{0}}}, last: make([]uint32, len(weights)), seen: map[uint64]uint32{}}
}

// absent, in place of a vertex, is no pin.
const absent = ^uint32(0)

// Add adds a net of the vertices names[pin], or of the pins if names is nil. A net
// of one vertex costs nothing in any partition, and is dropped.
func (b *Builder) Add(pins, names []uint32, weight int32) {
	h, start, fingerprint := b.h, len(b.h.pins.items), uint64(0)
	b.offers++
	for _, v := range pins {
		if names != nil {
			v = names[v]
		}
		if v != absent && b.last[v] != b.offers {
			b.last[v], h.pins.items = b.offers, append(h.pins.items, v)
			fingerprint += seeded.Hash(uint64(v) + 1)
		}
	}
	size := len(h.pins.items) - start
	if size > 1 {
		twin, found := b.seen[fingerprint]
		if !found || len(h.pins.of(twin)) != size || slices.ContainsFunc(h.pins.of(twin), func(v uint32) bool { return b.last[v] != b.offers }) {
			b.seen[fingerprint] = uint32(len(h.netWeights))
			h.pins.ends, h.netWeights = append(h.pins.ends, start+size), append(h.netWeights, weight)
			return
		}
		h.netWeights[twin] += weight
	}
	h.pins.items = h.pins.items[:start]
}

// Build returns the
func (b *Builder) Build() *Hypergraph {
	h := b.h
	h.nets = lists{make([]int, len(h.weights)+2), make([]uint32, len(h.pins.items))}
	for _, v := range h.pins.items {
		h.nets.ends[v+2]++
	}
	for v := range h.weights {
		h.nets.ends[v+2] += h.nets.ends[v+1]
	}
	for net := range uint32(h.pins.len()) {
		for _, v := range h.pins.of(net) {
			h.nets.items[h.nets.ends[v+1]] = net
			h.nets.ends[v+1]++
		}
	}
	h.nets.ends = h.nets.ends[:len(h.weights)+1]
	return h
}

// rename returns the hypergraph in which vertex v is names[v], one of n, or absent.
func (h *Hypergraph) rename(names []uint32, n int) *Hypergraph {
	weights := make([]int64, n)
	for v, name := range names {
		if name != absent {
			weights[name] += h.weights[v]
		}
	}
	b := NewBuilder(weights)
	for net, weight := range h.netWeights {
		b.Add(h.pins.of(uint32(net)), names, weight)
	}
	return b.Build()
}

func (h *Hypergraph) totalWeight() (total int64) {
	for _, weight := range h.weights {
		total += weight
	}
	return total
}

// overload returns by how much the heaviest part exceeds the limit.
func (h *Hypergraph) overload(assigned []uint32, parts int, limit int64) int64 {
	loads := make([]int64, parts)
	for v, part := range assigned {
		loads[part] += h.weights[v]
	}
	return max(0, slices.Max(loads)-limit)
}

func (h *Hypergraph) cost(assigned []uint32, parts int) (cost int64) {
	last := make([]int, parts) // one more than the last net in each part
	for net, weight := range h.netWeights {
		cost -= int64(weight)
		for _, v := range h.pins.of(uint32(net)) {
			if last[assigned[v]] != net+1 {
				last[assigned[v]], cost = net+1, cost+int64(weight)
			}
		}
	}
	return cost
}
