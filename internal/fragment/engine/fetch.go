package engine

import (
	"slices"
	"sort"

	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/payload"
)

// fetchWords bounds what a rank receives in one round of FetchLists: 4 MiB.
const fetchWords = 1 << 20

// subscribe returns, for each neighbour, the owned vertices whose mirrors it passed.
func (x *Exchange) subscribe(mirrors []uint32, note *Note) [][]uint32 {
	wanted := make([][]uint32, len(x.Neighbours))
	ReduceSet(x, mirrors, note, func(rank int, owned []uint32) { wanted[sort.SearchInts(x.Neighbours, rank)] = slices.Clone(owned) })
	return wanted
}

// FetchLists brings the owners' lists of vertices to the wanted mirrors, once
// each, in bounded rounds. Lists are in local ids at both ends; vertices that
// the receiver does not know drop out. list and store run on many threads.
func FetchLists(x *Exchange, wanted []uint32, note *Note, list func(owned uint32) []uint32, store func(mirror uint32, list []uint32)) {
	if x.alone() {
		return
	}
	isWanted := bitset.New(x.Local())
	isWanted.AddAll(wanted)
	queues := x.subscribe(wanted, note)
	if x.link.Broadcasts() { // one copy serves all ranks
		asked := bitset.New(int(x.Owned))
		for _, queue := range queues {
			asked.AddAll(queue)
		}
		queues = [][]uint32{asked.AppendTo(nil, 0)}
	}
	slots := make([]uint32, x.Local())
	for v := range slots {
		slots[v] = x.SlotOf(uint32(v))
	}
	for more := (Note{1}); more[0] > 0; {
		if !x.link.Broadcasts() {
			more[0] = 0
			for i := range queues {
				x.parcels[i].Data, queues[i] = x.packLists(x.parcels[i].Data, queues[i], list, slots)
				more[0] += int64(len(queues[i]))
			}
			for _, parcel := range x.swap(&more) {
				x.unpackLists(aligned[uint32](x, parcel.Data), isWanted, store)
			}
			continue
		}
		x.message, queues[0] = x.packLists(x.message, queues[0], list, slots)
		more[0] = int64(len(queues[0]))
		if in := payload.Share(x.link, x.message, nil, &more); len(wanted) > 0 {
			x.unpackLists(aligned[uint32](x, in.Data), isWanted, store)
		}
	}
}

// On the wire, a list is its vertex's slot, its length, and its members' slots.
const listHeader = 2

// packLists takes a round's worth of vertices from the front of a queue, in the memory of an earlier parcel.
func (x *Exchange) packLists(parcel []byte, queue []uint32, list func(uint32) []uint32, slots []uint32) (_ []byte, rest []uint32) {
	var starts []int
	words := 0
	for len(starts) < len(queue) && words <= fetchWords/x.Comm().Size() {
		v := queue[len(starts)]
		starts = append(starts, words)
		words += listHeader + len(list(v))
	}
	x.Did(words, 0)
	parcel = slices.Grow(parcel[:0], 4*words+mem.SizeOf[Note]())[:4*words]
	vertices, records := queue[:len(starts)], mem.Cast[uint32](parcel)
	x.Team().For(len(vertices), listGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			members, record := list(vertices[i]), records[starts[i]:]
			record[0], record[1] = slots[vertices[i]], uint32(len(members))
			for j, v := range members {
				record[listHeader+j] = slots[v]
			}
		}
	})
	return parcel, queue[len(starts):]
}

const listGrain = 256

func (x *Exchange) unpackLists(records []uint32, isWanted bitset.Set, store func(uint32, []uint32)) {
	x.Did(len(records), 0)
	var starts []int
	for at := 0; at < len(records); at += listHeader + int(records[at+1]) {
		starts = append(starts, at)
	}
	x.Team().For(len(starts), listGrain, func(_, lo, hi int) {
		for _, at := range starts[lo:hi] {
			if mirror, known := x.AtSlot(records[at]); known && isWanted.Has(mirror) {
				store(mirror, x.ToLocal(records[at+listHeader:][:records[at+1]]))
			}
		}
	})
}
