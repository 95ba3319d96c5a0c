package payload

import (
	"graphmeter/comm"
	"graphmeter/internal/network/wire"
)

// FirstWorker returns the first rank that may own vertices.
func FirstWorker(r comm.Route) int {
	if r.DedicatedMaster {
		return 1
	}
	return 0
}

// ring gives every rank all blocks. Explicitly, each passes on to the right the
// block that it last got from the left.
func ring(w wire.Wire, all wire.Blocks, form comm.Form) {
	if form == comm.Library {
		w.Allgather(all)
		return
	}
	rank, n := w.Rank(), w.Size()
	left, right := (rank+n-1)%n, (rank+1)%n
	for round := range n - 1 {
		w.Transfer([]wire.Message{{Peer: right, Data: all.Of((rank + n - round) % n)}}, []wire.Message{{Peer: left, Data: all.Of((left + n - round) % n)}})
	}
}

// masterWorker gives every rank all blocks. Explicitly, the master serves one
// worker after another.
func masterWorker(w wire.Wire, all wire.Blocks, form comm.Form) {
	own := all.Of(w.Rank())
	switch {
	case form == comm.Library:
		if w.Rank() == 0 {
			own = all.Data
		}
		w.Gather(own, all.Offsets)
		w.Broadcast(all.Data)
	case w.Rank() == 0:
		for worker := 1; worker < w.Size(); worker++ {
			w.Transfer(nil, []wire.Message{{Peer: worker, Data: all.Of(worker)}})
		}
		for worker := 1; worker < w.Size(); worker++ {
			w.Transfer([]wire.Message{{Peer: worker, Data: all.Data}}, nil)
		}
	default:
		w.Transfer([]wire.Message{{Peer: 0, Data: own}}, nil)
		w.Transfer(nil, []wire.Message{{Peer: 0, Data: all.Data}})
	}
}

// personalised is the explicit all-to-all: each rank starts all its messages at
// once, beginning with the next rank so that not all begin with the same. Rounds
// in lockstep would drift apart, and then queue at the receivers.
func personalised(w wire.Wire, out, in wire.Blocks) {
	rank, n := w.Rank(), w.Size()
	copy(in.Of(rank), out.Of(rank))
	var sends, recvs []wire.Message
	for shift := 1; shift < n; shift++ {
		to, from := (rank+shift)%n, (rank+n-shift)%n
		sends, recvs = append(sends, wire.Message{Peer: to, Data: out.Of(to)}), append(recvs, wire.Message{Peer: from, Data: in.Of(from)})
	}
	w.Transfer(sends, recvs)
}
