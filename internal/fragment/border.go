package fragment

import (
	"graphmeter/comm"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/network/wire"
)

// A Border ties this rank's mirrors to their owners, and its own vertices to their mirrors
// elsewhere. Both ends list a pair's vertices in the same order, so values travel without ids.
type Border struct {
	// Mirrors has the slots of this rank's mirrors, by owner and ascending.
	Mirrors comm.Parcels[uint32]
	// Shared lists, for each rank, the owned vertices that it mirrors.
	Shared comm.Parcels[uint32]
	// Longest is the longest such list on any rank.
	Longest int

	// Neighbours are the ranks that this one shares vertices with, in either direction. AllMeet says
	// that all ranks are each other's.
	Neighbours []int
	AllMeet    bool
	// SharedSets has Shared as sets, by neighbour.
	SharedSets []bitset.Ranked

	set     bitset.Ranked // of the mirrors' slots
	holders []uint64      // for each owned vertex, a bit for each neighbour
}

// Holders returns the neighbours that mirror an owned vertex.
func (b *Border) Holders(v uint32) bitset.Set {
	words := bitset.Words(len(b.Neighbours))
	return b.holders[int(v)*words:][:words]
}

// FirstMirror returns the local id at which a rank's mirrors begin.
func (f *Fragment) FirstMirror(rank int) uint32 { return f.Owned + uint32(f.Mirrors.Offsets[rank]) }

// Outline returns a fragment of another graph on the same ranks, which has vertices and a border, but no
// edges and no ids. It takes the indexes of its own vertices and the slots of its mirrors, ascending. It is collective.
func (f *Fragment) Outline(slots shard.Bounds, index, mirrors []uint32) *Fragment {
	other := &Fragment{Owned: uint32(len(index)), Index: index, comm: f.comm, team: f.team, slots: slots, tiers: make([]uint8, len(index))}
	other.Vertices = int64(slots.Start(slots.Ranks()))
	other.linkMirrors(mirrors, nil)
	other.describeMirrors()
	return other
}

// linkMirrors makes a mirror of each foreign key, which come in order, and replaces the keys by local
// ids. ownLocals has the local id of each of this rank's keys, or is nil if keys are slots.
//
// It keeps only sets. The lists take far more memory, and wait for describeMirrors.
func (f *Fragment) linkMirrors(foreign, ownLocals []uint32) {
	c, w := f.comm, (*wire.End)(f.comm).All()
	counts := make([]int, c.Size())
	for _, key := range foreign {
		counts[f.slots.Owner(key)]++
	}
	f.Border = Border{Mirrors: comm.Parcels[uint32]{Offsets: wire.OffsetsOf(counts)}}
	f.Shared.Offsets, f.Longest = w.Announce(f.Mirrors.Offsets)
	keys, asked := comm.Parcels[uint32]{Data: foreign, Offsets: f.Mirrors.Offsets}, room[uint32](f.Shared.Offsets)
	defer mem.Free(asked.Data)
	transfer(f, keys, asked)
	for i, key := range asked.Data {
		if asked.Data[i] = key - f.slots.Start(c.Rank()); ownLocals != nil {
			asked.Data[i] = ownLocals[asked.Data[i]]
		}
	}
	transfer(f, asked, keys)

	slots := bitset.New(int(f.Vertices))
	for rank := range c.Size() {
		theirs := keys.Of(rank)
		for i := range theirs {
			theirs[i] += f.slots.Start(rank)
		}
		if slots.AddAll(theirs); len(theirs)+len(asked.Of(rank)) > 0 {
			shared := bitset.New(int(f.Owned))
			shared.AddAll(asked.Of(rank))
			f.Neighbours, f.SharedSets = append(f.Neighbours, rank), append(f.SharedSets, bitset.NewRanked(shared))
		}
	}
	f.set, f.AllMeet = bitset.NewRanked(slots), !comm.Any(c, len(f.Neighbours) < c.Size()-1)
	for i, slot := range foreign {
		foreign[i] = f.Owned + f.set.Rank(slot)
	}
}

// describeMirrors makes the border's lists, and extends the indexes and tiers from owned vertices to mirrors.
func (f *Fragment) describeMirrors() {
	mirrors := f.set.Len()
	f.Mirrors.Data = f.set.AppendTo(make([]uint32, 0, mirrors), 0)
	f.Shared.Data = make([]uint32, 0, f.Shared.Offsets[f.comm.Size()])
	f.holders = make([]uint64, int(f.Owned)*bitset.Words(len(f.Neighbours)))
	for i, rank := range f.Neighbours {
		f.Shared.Data = f.SharedSets[i].AppendTo(f.Shared.Data, 0)
		for _, v := range f.Shared.Of(rank) {
			f.Holders(v).Add(uint32(i))
		}
	}
	f.Index, f.tiers = append(f.Index, make([]uint32, mirrors)...), append(f.tiers, make([]uint8, mirrors)...)
	shareUncounted(f, f.Index)
	shareUncounted(f, f.tiers)
}

// room returns parcels outside the heap, which the caller frees.
func room[T any](offsets []int) comm.Parcels[T] {
	return comm.Parcels[T]{Data: mem.Make[T](offsets[len(offsets)-1]), Offsets: offsets}
}

// transfer moves a value for each mirror, in either direction.
func transfer[T any](f *Fragment, out, in comm.Parcels[T]) {
	(*wire.End)(f.comm).All().Alltoall(wire.BlocksOf(out.Data, out.Offsets), wire.BlocksOf(in.Data, in.Offsets), f.Longest*mem.SizeOf[T](), nil)
}

// shareUncounted gives mirrors their owners' values, outside any algorithm.
func shareUncounted[T any](f *Fragment, values []T) {
	out := room[T](f.Shared.Offsets)
	defer mem.Free(out.Data)
	par.Pick(f.team, out.Data, values, f.Shared.Data)
	transfer(f, out, comm.Parcels[T]{Data: values[f.Owned:], Offsets: f.Mirrors.Offsets})
}

// reduceUncounted combines the values of all mirrors into their owners', outside any algorithm.
func reduceUncounted[T any](f *Fragment, values []T, combine func(a, b T) T) {
	in := room[T](f.Shared.Offsets)
	defer mem.Free(in.Data)
	transfer(f, comm.Parcels[T]{Data: values[f.Owned:], Offsets: f.Mirrors.Offsets}, in)
	for i, v := range f.Shared.Data {
		values[v] = combine(values[v], in.Data[i])
	}
}
