package hypergraph

import (
	"math"

	"graphmeter/internal/machine/seeded"
)

const (
	// A large net says little about any two of its pins, so only this many are asked.
	mostPinsRated = 24
	// A level has at least this share of the vertices of the last: refinement needs
	// levels to work on.
	leastShrink = 0.35
)

// cluster has each vertex join the neighbouring cluster with which it shares the
// most nets, small ones counting more. It returns each vertex's cluster, and how
// many there are. Vertices in different groups stay apart, unless groups is nil.
func (h *Hypergraph) cluster(random *seeded.Stream, heaviest int64, fewest int, groups []uint32) (names []uint32, clusters int) {
	n := len(h.weights)
	c := clustering{h, make([]uint32, n), append([]int64(nil), h.weights...), make([]float32, n), nil}
	order, joined := make([]uint32, n), make([]bool, n)
	for v := range c.leaders {
		c.leaders[v] = uint32(v)
	}
	random.Permutation(order)
	clusters, fewest = n, max(fewest, int(leastShrink*float64(n)))
	loner := absent // a cluster of vertices without nets, which may go anywhere
	for _, v := range order {
		if joined[v] || clusters <= fewest {
			continue
		}
		leader := c.best(v, random, heaviest, groups)
		if len(h.nets.of(v)) == 0 {
			if loner == absent || c.weights[loner]+c.weights[v] > heaviest || (groups != nil && groups[loner] != groups[v]) {
				loner = v
			}
			leader = loner
		}
		if leader != v {
			c.leaders[v], joined[leader] = leader, true
			c.weights[leader] += c.weights[v]
			clusters--
		}
	}
	names, next := make([]uint32, n), uint32(0)
	for v, leader := range c.leaders {
		if leader == uint32(v) {
			names[v] = next
			next++
		}
	}
	for v, leader := range c.leaders {
		names[v] = names[leader]
	}
	return names, clusters
}

type clustering struct {
	*Hypergraph
	leaders []uint32
	weights []int64   // by leader
	scores  []float32 // by leader, for the vertex under way
	rated   []uint32
}

// best returns the leader of the cluster that v should join, or v.
func (c *clustering) best(v uint32, random *seeded.Stream, heaviest int64, groups []uint32) uint32 {
	rated := c.rated[:0]
	for _, net := range c.nets.of(v) {
		pins := c.pins.of(net)
		score := float32(c.netWeights[net]) / float32(len(pins)-1)
		if len(pins) > mostPinsRated {
			pins = pins[random.Below(uint32(len(pins)-mostPinsRated+1)):][:mostPinsRated]
		}
		for _, u := range pins {
			leader := c.leaders[u]
			if c.scores[leader] == 0 {
				rated = append(rated, leader)
			}
			c.scores[leader] += score
		}
	}
	best, bestScore := v, float32(0)
	for _, leader := range rated {
		// Heavy clusters are held back, or a few would swallow the rest.
		score := c.scores[leader] / float32(math.Sqrt(float64(c.weights[leader]+1)))
		if score > bestScore && leader != v && c.weights[leader]+c.weights[v] <= heaviest && (groups == nil || groups[leader] == groups[v]) {
			best, bestScore = leader, score
		}
		c.scores[leader] = 0
	}
	c.rated = rated
	return best
}
