package kernels

import (
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// trianglesInPlace is [triangles] for a sparse graph on one rank, in one pass. The seniors are the start of a
// row there, and most roots have too few to be worth marking: they ask whether their pairs of seniors are joined.
func trianglesInPlace(f *fragment.Fragment) uint64 {
	const mostPaired = 4
	a, marks, counters := f.Both, newMarks(f), par.NewPrivate[pairCounter](f.Team())
	seniors := func(v uint32) []uint32 { return a.Row(v)[:csr.Below(a.Row(v), v)] }
	f.ForOwned(a, func(worker int, lo, hi uint32) {
		c := counters.Of(worker)
		for ; lo < hi; lo += pairsAtOnce {
			for _, u := range c.countFirstPairs(a, lo, min(hi, lo+pairsAtOnce)) {
				own := seniors(u)
				if len(own) <= mostPaired {
					for i, v := range own[2:] {
						for _, w := range own[:i+2] {
							c.total += joined(a, v, w)
						}
					}
					continue
				}
				marks[worker].AddAll(own)
				for _, v := range own[2:] {
					c.total += uint64(simd.CountMembers(marks[worker], seniors(v)))
				}
				marks[worker].RemoveAll(own)
			}
		}
	})
	return par.Total(counters, func(c *pairCounter) uint64 { return c.total })
}

const pairsAtOnce = 512

type pairCounter struct {
	total                 uint64
	first, second, longer [pairsAtOnce]uint32
}

// countFirstPairs counts the triangles of each root with its first two seniors, and returns the roots that have more.
func (c *pairCounter) countFirstPairs(a *csr.Adjacency, lo, hi uint32) (longer []uint32) {
	pairs, more := 0, 0
	for u := lo; u < hi; u++ {
		if row := a.Row(u); len(row) >= 2 {
			c.first[pairs], c.second[pairs], c.longer[more] = row[0], row[1], u
			pairs, more = pairs+oneIf(row[1] < u), more+oneIf(len(row) > 2 && row[2] < u)
		}
	}
	simd.PrefetchRows(a.Offsets, a.Targets, c.second[:pairs])
	for i, v := range c.second[:pairs] {
		c.total += joined(a, v, c.first[i])
	}
	return c.longer[:more]
}

// joined is 1 if the row of v has a senior.
func joined(a *csr.Adjacency, v, senior uint32) uint64 {
	start, end := a.Offsets[v], a.Offsets[v+1]
	if end-start <= csr.Stub && start+csr.Stub <= uint64(len(a.Targets)) {
		stub := (*[csr.Stub]uint32)(a.Targets[start : start+csr.Stub])
		found := oneIf(stub[0] == senior) | oneIf(stub[1] == senior)<<1 | oneIf(stub[2] == senior)<<2 | oneIf(stub[3] == senior)<<3
		return uint64(oneIf(found&(1<<((end-start)&7)-1) != 0))
	}
	_, found := a.Find(v, senior)
	return uint64(oneIf(found))
}
