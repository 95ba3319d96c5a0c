package kernels

import (
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
)

// paysToBand reports whether another pass over a rank's edges costs less than the supersteps that it saves. Those
// grow with the number of different cores, and so with the degree.
func paysToBand(x *engine.Exchange) bool {
	const leastDegree, arcsPerDegree = 8, 8
	ranks := int64(x.Comm().Size())
	return ranks > 1 && 2*x.Edges >= leastDegree*x.Vertices && arcsPerDegree*x.Vertices/ranks < int64(x.Slack())
}

// corenessByBands first peels in strides, which puts each vertex in a band of cores. Within a band the
// neighbours in lower ones are gone, and those in higher ones stay. So the bands do not depend on each other,
// and a second peeling settles them all in the same supersteps.
func corenessByBands(p *peeler, core []uint32, arena *mem.Arena) {
	x := p.x
	const shortestStride, strideShare = 3, 8
	var floors, tops []int32
	p.peelAll(core, func(least int32) int32 {
		floors, tops = append(floors, least), append(tops, least+shortestStride+least/strideShare)
		return tops[len(tops)-1]
	})
	bands := mem.In[uint8](arena, x.Local()) // they widen, so there are few
	for v, top := range core {
		band, _ := slices.BinarySearch(tops, int32(top))
		bands[v], core[v] = uint8(band), uint32(floors[band])
	}
	engine.Publish(x, bands)

	within := &csr.Adjacency{Offsets: mem.In[uint64](arena, int(x.Owned)+1), Targets: mem.In[uint32](arena, len(x.Both.Targets))[:0]}
	spare := make([]int32, x.Owned) // neighbours in higher bands, less the floor
	x.Did(len(x.Both.Targets), int(x.Owned))
	for v := range x.Owned {
		spare[v] = -int32(core[v])
		for _, w := range x.Both.Row(v) {
			if bands[w] == bands[v] {
				within.Targets = append(within.Targets, w)
			} else if bands[w] > bands[v] {
				spare[v]++
			}
		}
		within.Offsets[v+1] = uint64(len(within.Targets))
	}
	p = newPeeler(x, within, arena)
	for v, more := range spare {
		p.left[v] += more
	}
	p.peelAll(core, func(least int32) int32 { return least })
}
