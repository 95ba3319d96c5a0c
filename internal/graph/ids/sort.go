package ids

import (
	"cmp"
	"encoding/binary"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/network/shard"
)

type key interface{ int64 | string }

// sortKeys orders the keys of all ranks' dictionaries by sample sort. It returns
// this rank's range of the distinct keys, everyone's ranges, and the index for
// each entry of this rank's dictionary.
func sortKeys[K key](c *comm.Comm, d *dictionary[K]) (own []K, bounds shard.Bounds, indexes []uint32, err error) {
	entries, limit := d.drain()
	slices.SortFunc(entries, func(a, b entry[K]) int { return cmp.Compare(a.key, b.key) })
	keys := make([]K, len(entries))
	for i, e := range entries {
		keys[i] = e.key
	}
	received := shuffleKeys(c, comm.Parcels[K]{Data: keys, Offsets: cutAtSamples(c, keys)})
	own = slices.Compact(slices.Sorted(slices.Values(received.Data)))
	if comm.Sum(c, len(own)) > MaxVertices {
		return nil, bounds, nil, errTooMany
	}
	bounds = shard.BySize(comm.AllGather(c, len(own)))

	replies := comm.Parcels[uint32]{Data: make([]uint32, 0, len(received.Data)), Offsets: received.Offsets}
	for rank := range c.Size() {
		at := 0
		for _, k := range received.Of(rank) {
			for own[at] != k {
				at++
			}
			replies.Data = append(replies.Data, bounds.Start(c.Rank())+uint32(at))
		}
	}
	indexes = make([]uint32, limit)
	for i, index := range comm.Shuffle(c, replies).Data {
		indexes[entries[i].number] = index
	}
	return own, bounds, indexes, nil
}

// cutAtSamples divides sorted keys among the ranks, at keys that all agree on.
func cutAtSamples[K key](c *comm.Comm, keys []K) []int {
	const samplesPerRank = 64
	var samples []K
	for i := range min(samplesPerRank, len(keys)) {
		samples = append(samples, keys[len(keys)*i/min(samplesPerRank, len(keys))])
	}
	samples = shuffleKeys(c, comm.Pack(slices.Repeat([][]K{samples}, c.Size()))).Data
	slices.Sort(samples)
	offsets := make([]int, c.Size()+1)
	for rank := 1; rank < c.Size() && len(samples) > 0; rank++ {
		offsets[rank], _ = slices.BinarySearch(keys, samples[len(samples)*rank/c.Size()])
	}
	offsets[c.Size()] = len(keys)
	return offsets
}

func shuffleKeys[K key](c *comm.Comm, out comm.Parcels[K]) comm.Parcels[K] {
	if names, areNames := any(out).(comm.Parcels[string]); areNames {
		return any(shuffleNames(c, names)).(comm.Parcels[K])
	}
	return comm.Shuffle(c, out)
}

// shuffleNames is comm.Shuffle for strings, which travel behind their lengths.
func shuffleNames(c *comm.Comm, out comm.Parcels[string]) comm.Parcels[string] {
	packed := comm.Parcels[byte]{Offsets: []int{0}}
	for rank := range c.Size() {
		for _, name := range out.Of(rank) {
			packed.Data = append(binary.AppendUvarint(packed.Data, uint64(len(name))), name...)
		}
		packed.Offsets = append(packed.Offsets, len(packed.Data))
	}
	packed = comm.Shuffle(c, packed)
	text := string(packed.Data)
	in := comm.Parcels[string]{Offsets: []int{0}}
	for rank := range c.Size() {
		for at := packed.Offsets[rank]; at < packed.Offsets[rank+1]; {
			length, n := binary.Uvarint(packed.Data[at:])
			in.Data = append(in.Data, text[at+n:][:length])
			at += n + int(length)
		}
		in.Offsets = append(in.Offsets, len(in.Data))
	}
	return in
}
