package fragment

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/network/shard"
)

// routeArcs bounds a round of routing: 2 MiB of arcs, and as much of weights.
const routeArcs = 1 << 18

// route sends each arc to the owners of its ends, in bounded rounds, and frees
// the list as it goes.
func route(c *comm.Comm, arcs csr.List, owners *shard.Bounds, weighted bool) (received csr.List) {
	if c.Size() == 1 {
		return arcs
	}
	rounds := 0
	for _, chunk := range arcs {
		rounds += (len(chunk.Arcs) + routeArcs - 1) / routeArcs
	}
	var post arcPost
	done := 0 // arcs of the first chunk
	for range comm.Max(c, rounds) {
		var part csr.Chunk
		if len(arcs) > 0 {
			end := min(done+routeArcs, len(arcs[0].Arcs))
			if part.Arcs = arcs[0].Arcs[done:end]; arcs[0].Weights != nil {
				part.Weights = arcs[0].Weights[done:end]
			}
			done = end
		}
		post.sort(&part, owners, weighted)
		var weights []float64
		if weighted {
			weights = post.inWeights.Shuffle(c, comm.Parcels[float64]{Data: post.weights, Offsets: post.offsets}).Data
		}
		received.Append(post.inArcs.Shuffle(c, comm.Parcels[csr.Arc]{Data: post.arcs, Offsets: post.offsets}).Data, weights)
		if len(arcs) > 0 && done == len(arcs[0].Arcs) {
			arcs[0].Free()
			arcs, done = arcs[1:], 0
		}
	}
	return received
}

// An arcPost holds the buffers of a round, for use in the next.
type arcPost struct {
	offsets   []int
	arcs      []csr.Arc
	weights   []float64
	inArcs    shard.Inbox[csr.Arc]
	inWeights shard.Inbox[float64]
}

// sort groups a chunk's arcs by rank. The second copy of an arc whose ends have
// the same owner goes to a group past the last, which spares a branch.
func (p *arcPost) sort(chunk *csr.Chunk, owners *shard.Bounds, weighted bool) {
	nowhere := owners.Ranks()
	cursors := make([]int, nowhere+2)
	for _, arc := range chunk.Arcs {
		first, second := destinations(arc, owners)
		cursors[first+1]++
		cursors[second+1]++
	}
	for rank := range nowhere + 1 {
		cursors[rank+1] += cursors[rank]
	}
	p.offsets = slices.Clone(cursors[:nowhere+1])
	copies := 2 * len(chunk.Arcs)
	if p.arcs = slices.Grow(p.arcs[:0], copies)[:copies]; weighted {
		p.weights = slices.Grow(p.weights[:0], copies)[:copies]
	}
	for i, arc := range chunk.Arcs {
		first, second := destinations(arc, owners)
		p.arcs[cursors[first]], p.arcs[cursors[second]] = arc, arc
		if weighted {
			p.weights[cursors[first]], p.weights[cursors[second]] = chunk.Weight(i), chunk.Weight(i)
		}
		cursors[first]++
		cursors[second]++
	}
}

func destinations(arc csr.Arc, owners *shard.Bounds) (first, second int) {
	first, second = owners.Owner(arc.From), owners.Owner(arc.To)
	if first == second {
		second = owners.Ranks()
	}
	return first, second
}
