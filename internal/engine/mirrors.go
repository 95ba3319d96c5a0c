package engine

import (
	"graphmeter/comm"
	"graphmeter/internal/bitset"
	"graphmeter/internal/payload"
)

// mirrors ties this rank's mirrors to their owners, and its own vertices to
// their mirrors elsewhere. Both ends list a pair's vertices in the same order,
// so values travel without ids.
type mirrors struct {
	slots   []uint32      // by mirror, ascending
	set     bitset.Ranked // of those slots
	offsets []int         // of each owner's mirrors

	// shared lists, for each rank, the owned vertices that it mirrors.
	shared     comm.Parcels[uint32]
	sharedSets []bitset.Ranked
	// longest is the longest such list on any rank.
	longest int
}

// linkMirrors makes a mirror of each foreign key, which come in order, and
// returns their local ids. ownLocals has the local id of each of this rank's keys,
// or is nil if keys are slots.
func (f *Fragment) linkMirrors(foreign, ownLocals []uint32) []uint32 {
	c, m := f.comm, &f.mirrors
	m.offsets = make([]int, c.Size()+1)
	for _, key := range foreign {
		m.offsets[f.slots.Owner(key)+1]++
	}
	for rank := range c.Size() {
		m.offsets[rank+1] += m.offsets[rank]
	}
	m.shared = comm.Shuffle(c, comm.Parcels[uint32]{Data: foreign, Offsets: m.offsets})
	for i, key := range m.shared.Data {
		if m.shared.Data[i] = key - f.slots.Start(c.Rank()); ownLocals != nil {
			m.shared.Data[i] = ownLocals[m.shared.Data[i]]
		}
	}
	answers := comm.Shuffle(c, m.shared)

	slots := bitset.New(int(f.Vertices))
	m.sharedSets = make([]bitset.Ranked, c.Size())
	for rank := range c.Size() {
		theirs := answers.Of(rank)
		for i := range theirs {
			theirs[i] += f.slots.Start(rank)
		}
		slots.AddAll(theirs)
		if ours := m.shared.Of(rank); len(ours) > 0 {
			set := bitset.New(int(f.Owned))
			set.AddAll(ours)
			set.AppendTo(ours[:0], 0)
			m.sharedSets[rank] = bitset.NewRanked(set)
			m.longest = max(m.longest, len(ours))
		}
	}
	m.longest = comm.Max(c, m.longest)
	m.set, m.slots = bitset.NewRanked(slots), slots.AppendTo(make([]uint32, 0, len(foreign)), 0)
	for i, slot := range answers.Data {
		answers.Data[i] = f.Owned + m.set.Rank(slot)
	}
	return answers.Data
}

// describeMirrors extends the indexes and tiers from owned vertices to mirrors.
func (f *Fragment) describeMirrors() {
	f.Index = append(f.Index, make([]uint32, len(f.mirrors.slots))...)
	f.tiers = append(f.tiers, make([]uint8, len(f.mirrors.slots))...)
	shareUncounted(f, f.Index)
	shareUncounted(f, f.tiers)
}

// firstMirror returns the local id at which a rank's mirrors begin.
func (f *Fragment) firstMirror(rank int) uint32 { return f.Owned + uint32(f.mirrors.offsets[rank]) }

// shareUncounted gives mirrors their owners' values, outside any algorithm.
func shareUncounted[T any](f *Fragment, values []T) {
	Publish(NewExchange(f, comm.Route{}, payload.Count), values)
}

// reduceUncounted combines the values of all mirrors into their owners', outside any algorithm.
func reduceUncounted[T any](f *Fragment, values []T, combine func(a, b T) T) {
	mirrors := make([]uint32, 0, f.Local()-int(f.Owned))
	for v := f.Owned; int(v) < f.Local(); v++ {
		mirrors = append(mirrors, v)
	}
	Reduce(NewExchange(f, comm.Route{}, payload.Count), values, mirrors, func(_ int, owned []uint32, theirs []T) {
		for i, v := range owned {
			values[v] = combine(values[v], theirs[i])
		}
	})
}
