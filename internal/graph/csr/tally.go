package csr

import (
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

// Count adds one to the count of v.
func (c Counter) Count(v uint32) {
	if c.low[v]++; c.low[v] == 0 {
		atomic.AddUint32(&c.total[v], 256)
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
			for v := lo; v < hi; v++ {
				total[v] += uint32(c.low[v])
			}
		}
	})
	return total
}
