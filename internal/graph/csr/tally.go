package csr

import (
	"math"
	"slices"
	"sync/atomic"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// A Counter is one thread's share of a [Tally]. It keeps a byte per vertex,
// which stays in cache, and touches the shared count only when that overflows.
type Counter struct {
	low   []uint8
	total []uint32
}

// Count adds one to the count of each vertex. Those beyond the last count as the last.
func (c Counter) Count(vertices []uint32) { countInto(c, vertices, 0, math.MaxUint32) }

func (c Counter) countSources(arcs []Arc) {
	var room [512]uint32
	for some := range slices.Chunk(arcs, len(room)) {
		for i, arc := range some {
			room[i] = arc.From
		}
		c.Count(room[:len(some)])
	}
}

// countInto takes a vertex from each entry, by a shift and a mask.
func countInto[T uint32 | uint64](c Counter, entries []T, shift uint, mask uint32) {
	low, last := c.low, uint32(len(c.low)-1)
	for _, entry := range entries {
		v := min(last, uint32(uint64(entry)>>(shift&63))&mask)
		count := low[v] + 1
		if low[v] = count; count == 0 {
			atomic.AddUint32(&c.total[v], 256)
		}
	}
}

// Tally runs the tasks in parallel and returns how often they counted each of n
// vertices. The caller frees the result.
func Tally(team *par.Team, n, tasks int, count func(task int, c Counter)) []uint32 {
	const mostCounters = 16 // bounds the memory at 16 bytes a vertex
	var arena mem.Arena
	defer arena.Free()
	total := mem.Make[uint32](n)
	counters := make([]Counter, min(team.Size(), tasks, mostCounters))
	for i := range counters {
		counters[i] = Counter{mem.In[uint8](&arena, n), total}
	}
	team.Each(len(counters), func(_, i int) {
		for task := i; task < tasks; task += len(counters) {
			count(task, counters[i])
		}
	})
	team.For(n, par.Grain, func(_, lo, hi int) {
		for _, c := range counters {
			own := total[lo:hi]
			for i, count := range c.low[lo:hi] {
				own[i] += uint32(count)
			}
		}
	})
	return total
}
