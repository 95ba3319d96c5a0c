package engine

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/payload"
)

// fetchWords bounds what a rank receives in one round of FetchLists: 4 MiB.
const fetchWords = 1 << 20

// subscribe returns, for each rank, the owned vertices whose mirrors it passed.
func (x *Exchange) subscribe(mirrors []uint32) [][]uint32 {
	wanted := make([][]uint32, x.Comm().Size())
	Reduce(x, make([]struct{}, x.Local()), mirrors, func(rank int, owned []uint32, _ []struct{}) {
		wanted[rank] = slices.Clone(owned)
	})
	return wanted
}

// FetchLists brings the owners' lists of vertices to the wanted mirrors, once
// each, in bounded rounds. Lists are in local ids at both ends; vertices that
// the receiver does not know drop out. list and store run on many threads.
func FetchLists(x *Exchange, wanted []uint32, list func(owned uint32) []uint32, store func(mirror uint32, list []uint32)) {
	if x.alone() {
		return
	}
	isWanted := bitset.New(x.Local())
	isWanted.AddAll(wanted)
	queues := x.subscribe(wanted)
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
	// The next round is packed while this one travels.
	sending, packing := &x.outbox, &x.values
	for next := x.packLists(packing, queues, list, slots); comm.Any(x.Comm(), len(next.Data) > 0); {
		out := next
		sending, packing = packing, sending
		packNext := func() { next = x.packLists(packing, queues, list, slots) }
		if !x.link.Broadcasts() {
			x.unpackLists(payload.DeliverWhile(x.link, out, packNext).Data, isWanted, store)
			continue
		}
		if in := payload.Share(x.link, out.Data, nil); len(wanted) > 0 {
			x.unpackLists(in.Data, isWanted, store)
		}
		packNext()
	}
}

// On the wire, a list is its vertex's slot, its length, and its members' slots.
const listHeader = 2

// packLists takes a round's worth of vertices from the front of each queue.
func (x *Exchange) packLists(buffer *mem.Buffer, queues [][]uint32, list func(uint32) []uint32, slots []uint32) comm.Parcels[uint32] {
	var vertices []uint32
	var starts []int
	out, words := comm.Parcels[uint32]{Offsets: []int{0}}, 0
	for i, queue := range queues {
		for limit := words + fetchWords/x.Comm().Size(); len(queue) > 0 && words <= limit; queue = queue[1:] {
			vertices, starts = append(vertices, queue[0]), append(starts, words)
			words += listHeader + len(list(queue[0]))
		}
		queues[i], out.Offsets = queue, append(out.Offsets, words)
	}
	out.Data = mem.Borrow[uint32](buffer, words)
	x.Team().For(len(vertices), listGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			members, record := list(vertices[i]), out.Data[starts[i]:]
			record[0], record[1] = slots[vertices[i]], uint32(len(members))
			for j, v := range members {
				record[listHeader+j] = slots[v]
			}
		}
	})
	return out
}

const listGrain = 256

func (x *Exchange) unpackLists(records []uint32, isWanted bitset.Set, store func(uint32, []uint32)) {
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
