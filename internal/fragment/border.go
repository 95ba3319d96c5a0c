package fragment

import (
	"graphmeter/comm"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/par"
)

// A Border ties this rank's mirrors to their owners, and its own vertices to their mirrors
// elsewhere. Both ends list a pair's vertices in the same order, so values travel without ids.
type Border struct {
	// Mirrors has the slots of this rank's mirrors, by owner and ascending.
	Mirrors comm.Parcels[uint32]
	set     bitset.Ranked // of those slots

	// Shared lists, for each rank, the owned vertices that it mirrors.
	Shared     comm.Parcels[uint32]
	SharedSets []bitset.Ranked
	// Longest is the longest such list on any rank.
	Longest int
}

// linkMirrors makes a mirror of each foreign key, which come in order, and
// returns their local ids. ownLocals has the local id of each of this rank's keys,
// or is nil if keys are slots.
func (f *Fragment) linkMirrors(foreign, ownLocals []uint32) []uint32 {
	c, m := f.comm, &f.Border
	m.Mirrors.Offsets = make([]int, c.Size()+1)
	for _, key := range foreign {
		m.Mirrors.Offsets[f.slots.Owner(key)+1]++
	}
	for rank := range c.Size() {
		m.Mirrors.Offsets[rank+1] += m.Mirrors.Offsets[rank]
	}
	m.Shared = comm.Shuffle(c, comm.Parcels[uint32]{Data: foreign, Offsets: m.Mirrors.Offsets})
	for i, key := range m.Shared.Data {
		if m.Shared.Data[i] = key - f.slots.Start(c.Rank()); ownLocals != nil {
			m.Shared.Data[i] = ownLocals[m.Shared.Data[i]]
		}
	}
	answers := comm.Shuffle(c, m.Shared)

	slots := bitset.New(int(f.Vertices))
	m.SharedSets = make([]bitset.Ranked, c.Size())
	for rank := range c.Size() {
		theirs := answers.Of(rank)
		for i := range theirs {
			theirs[i] += f.slots.Start(rank)
		}
		slots.AddAll(theirs)
		if ours := m.Shared.Of(rank); len(ours) > 0 {
			set := bitset.New(int(f.Owned))
			set.AddAll(ours)
			set.AppendTo(ours[:0], 0)
			m.SharedSets[rank] = bitset.NewRanked(set)
			m.Longest = max(m.Longest, len(ours))
		}
	}
	m.Longest = comm.Max(c, m.Longest)
	m.set, m.Mirrors.Data = bitset.NewRanked(slots), slots.AppendTo(make([]uint32, 0, len(foreign)), 0)
	for i, slot := range answers.Data {
		answers.Data[i] = f.Owned + m.set.Rank(slot)
	}
	return answers.Data
}

// describeMirrors extends the indexes and tiers from owned vertices to mirrors.
func (f *Fragment) describeMirrors() {
	f.Index = append(f.Index, make([]uint32, len(f.Mirrors.Data))...)
	f.tiers = append(f.tiers, make([]uint8, len(f.Mirrors.Data))...)
	shareUncounted(f, f.Index)
	shareUncounted(f, f.tiers)
}

// FirstMirror returns the local id at which a rank's mirrors begin.
func (f *Fragment) FirstMirror(rank int) uint32 { return f.Owned + uint32(f.Mirrors.Offsets[rank]) }

// shareUncounted gives mirrors their owners' values, outside any algorithm.
func shareUncounted[T any](f *Fragment, values []T) {
	out := comm.Parcels[T]{Data: make([]T, len(f.Shared.Data)), Offsets: f.Shared.Offsets}
	par.Pick(f.team, out.Data, values, f.Shared.Data)
	copy(values[f.Owned:], comm.Shuffle(f.comm, out).Data)
}

// reduceUncounted combines the values of all mirrors into their owners', outside any algorithm.
func reduceUncounted[T any](f *Fragment, values []T, combine func(a, b T) T) {
	for i, theirs := range comm.Shuffle(f.comm, comm.Parcels[T]{Data: values[f.Owned:], Offsets: f.Mirrors.Offsets}).Data {
		v := f.Shared.Data[i]
		values[v] = combine(values[v], theirs)
	}
}
