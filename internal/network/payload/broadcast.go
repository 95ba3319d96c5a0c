package payload

import (
	"graphmeter/comm"
	"graphmeter/internal/network/wire"
)

// ring gives every rank all blocks. Explicitly, each passes on to the right the
// block that it last got from the left.
func ring(x *Exchange, all wire.Blocks) Step {
	w, first := x.all, FirstWorker(x.route)
	step := Step{Shares: comm.Ring, Block: int64(len(all.Of(x.Rank())))}
	if x.Rank() < first {
		return step
	} else if first > 0 {
		w, all.Offsets = x.workers, all.Offsets[first:]
	}
	rank, n := w.Rank(), w.Size()
	left, right := (rank+n-1)%n, (rank+1)%n
	step.Hops = []Hop{{Sent: []Size{{first + right, int64(len(all.Data) - len(all.Of(right)))}}}}
	if x.route.Form == comm.Library {
		w.Allgather(all)
		return step
	}
	for round := range n - 1 {
		w.Transfer([]wire.Message{{Peer: right, Data: all.Of((rank + n - round) % n)}}, []wire.Message{{Peer: left, Data: all.Of((left + n - round) % n)}})
	}
	return step
}

// masterWorker gives every rank all blocks. Explicitly, the master serves one
// worker after another.
func masterWorker(x *Exchange, all wire.Blocks) Step {
	w, own := x.all, all.Of(x.Rank())
	sends, gathered := []wire.Message{{Peer: 0, Data: own}}, own
	if w.Rank() == 0 {
		sends, gathered = nil, all.Data
		for _, worker := range x.others() {
			sends = append(sends, wire.Message{Peer: worker, Data: all.Data})
		}
	}
	switch {
	case x.route.Form == comm.Library:
		w.Gather(gathered, all.Offsets)
		w.Broadcast(all.Data)
	case w.Rank() == 0:
		for worker := 1; worker < w.Size(); worker++ {
			w.Transfer(nil, []wire.Message{{Peer: worker, Data: all.Of(worker)}})
		}
		for i := range sends {
			w.Transfer(sends[i:i+1], nil)
		}
	default:
		w.Transfer(sends, nil)
		w.Transfer(nil, []wire.Message{{Peer: 0, Data: all.Data}})
	}
	return Step{Shares: comm.MasterWorker, Block: int64(len(own)), Hops: []Hop{{Sent: sizesOf(sends)}}}
}

// swapInBlocks shares one block of all parcels, each behind its rank and length,
// and keeps from every block the parcel for this rank.
func swapInBlocks(x *Exchange, out []wire.Message, from []int, note *Note) (in []wire.Message) {
	x.envelope = x.envelope[:0]
	for _, parcel := range out {
		if !isEmpty(parcel) {
			x.envelope = AppendRecord(x.envelope, uint32(parcel.Peer), parcel.Data)
		}
	}
	blocks := Share(x, x.envelope, nil, note)
	if x.Rank() < FirstWorker(x.route) {
		return nil
	}
	for _, rank := range from {
		for block := blocks.Of(rank); len(block) > 0; {
			to, parcel, rest := CutRecord(block)
			if block = rest; int(to) == x.Rank() {
				in = append(in, wire.Message{Peer: rank, Data: parcel})
				break
			}
		}
	}
	return in
}
