package ids

import (
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
)

// Absent is the index of an id that the graph does not have.
const Absent = math.MaxUint32

// Indexes returns the index of each id, or Absent. It is collective.
func (d *Directory) Indexes(team *par.Team, list Table) []uint32 {
	if d.named {
		return indexesOf(d, team, d.Own.Names, list.Names, slices.BinarySearch)
	}
	list.Numbers = list.listed()
	first, isDense := d.denseFrom()
	if !isDense {
		return indexesOf(d, team, d.Own.listed(), list.Numbers, interpolate)
	}
	indexes, n := make([]uint32, len(list.Numbers)), uint64(d.Len())
	team.For(len(indexes), par.Grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			if indexes[i] = Absent; uint64(list.Numbers[i]-first) < n {
				indexes[i] = uint32(list.Numbers[i] - first)
			}
		}
	})
	return indexes
}

// denseFrom returns the least id, if the others follow it without a gap. No rank then needs to be
// asked for an index. It is collective.
func (d *Directory) denseFrom() (first int64, isDense bool) {
	first, last := int64(math.MaxInt64), int64(math.MinInt64)
	if n := d.Own.Len(); n > 0 {
		first, last = d.Own.Number(0), d.Own.Number(n-1)
	}
	first, last = comm.Min(d.comm, first), comm.Max(d.comm, last)
	return first, uint64(last-first) == uint64(d.Len()-1)
}

func indexesOf[K key](d *Directory, team *par.Team, own, keys []K, search func([]K, K) (int, bool)) []uint32 {
	c := d.comm
	answer := func(asked []K) []uint32 {
		indexes, first := make([]uint32, len(asked)), d.Bounds.Start(c.Rank())
		team.For(len(asked), par.Grain, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				at, found := search(own, asked[i])
				if indexes[i] = Absent; found {
					indexes[i] = first + uint32(at)
				}
			}
		})
		return indexes
	}
	if c.Size() == 1 {
		return answer(keys)
	}
	// A key's home is the last rank whose first id is not above it, among those that have any.
	firsts := shuffleKeys(c, comm.Pack(slices.Repeat([][]K{own[:min(1, len(own))]}, c.Size())))
	homes, holders := make([]uint32, len(keys)), []uint32{0}
	for rank := range c.Size() {
		if len(firsts.Of(rank)) > 0 {
			holders = append(holders, uint32(rank))
		}
	}
	for i, k := range keys {
		before, isFirst := slices.BinarySearch(firsts.Data, k)
		if isFirst {
			before++
		}
		homes[i] = holders[before]
	}
	ranks := shard.Even(c.Size(), c.Size())
	routing := shard.Route(&ranks, homes)
	asked := shuffleKeys(c, shard.Address(routing, keys))
	return shard.Restore(routing, comm.Shuffle(c, comm.Parcels[uint32]{Data: answer(asked.Data), Offsets: asked.Offsets}).Data)
}

// interpolate is a binary search that begins where evenly spread ids would have this one.
func interpolate(sorted []int64, id int64) (at int, found bool) {
	last := len(sorted) - 1
	if last < 1 || id < sorted[0] || id > sorted[last] {
		return slices.BinarySearch(sorted, id)
	}
	guess := int(float64(uint64(id-sorted[0]))/float64(uint64(sorted[last]-sorted[0]))*float64(last) + 0.5)
	if sorted[guess] == id {
		return guess, true
	}
	lo, hi := guess, guess
	for step := 8; sorted[lo] > id || sorted[hi] < id; step *= 4 {
		lo, hi = max(0, guess-step), min(last, guess+step)
	}
	at, found = slices.BinarySearch(sorted[lo:hi+1], id)
	return lo + at, found
}

// Extension returns the directory of some further ids of the same kind, which ranks may repeat.
// It is collective.
func (d *Directory) Extension(list Table) (e *Directory, err error) {
	var coder Coder
	e = &Directory{comm: d.comm, named: d.named}
	for _, name := range list.Names {
		coder.Name([]byte(name))
	}
	for _, id := range list.listed() {
		enterNumber(&coder.numbers, id)
	}
	if d.named {
		e.Own.Names, e.Bounds, _, err = sortKeys(d.comm, &coder.names)
	} else {
		e.Own.Numbers, e.Bounds, _, err = sortKeys(d.comm, &coder.numbers)
	}
	if err == nil && d.Len()+e.Len() > MaxVertices {
		err = errTooMany
	}
	return e, err
}
