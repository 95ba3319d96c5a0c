package rehearsal

import (
	"math/bits"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/wire"
)

// A transport makes every operation of a stage's letters, in the plainest way: it is counted, and not timed.
type transport struct {
	stage *stage
	// offset is its rank 0 on the stage.
	offset, rank, size int
}

func (transport) Name() string    { return "local" }
func (t transport) Rank() int     { return t.rank }
func (t transport) Size() int     { return t.size }
func (transport) SetCrowded(bool) {}

func (t transport) Workers() wire.Transport {
	if t.rank == 0 {
		return nil
	}
	return transport{t.stage, t.offset + 1, t.rank - 1, t.size - 1}
}

func (t transport) send(to int, data []byte) { t.stage.send(t.offset+t.rank, t.offset+to, data) }
func (t transport) receive(from int) []byte  { return t.stage.receive(t.offset+from, t.offset+t.rank) }

func (t transport) Barrier() { t.Allreduce(nil, wire.Greatest) }

func (t transport) Allreduce(words []int64, op wire.Op) {
	if t.rank != 0 {
		t.send(0, mem.Bytes(words))
	}
	theirs := make([]int64, len(words))
	for from := 1; from < t.size && t.rank == 0; from++ {
		copy(mem.Bytes(theirs), t.receive(from))
		op.Apply(words, theirs)
	}
	t.Broadcast(mem.Bytes(words))
}

func (t transport) Allgather(all []byte, offsets []int) {
	if t.rank == 0 {
		t.Gather(all, offsets)
	} else {
		t.Gather(all[offsets[t.rank]:offsets[t.rank+1]], offsets)
	}
	t.Broadcast(all)
}

func (t transport) Gather(data []byte, offsets []int) {
	if t.rank != 0 {
		t.send(0, data)
		return
	}
	for from := 1; from < t.size; from++ {
		copy(data[offsets[from]:], t.receive(from))
	}
}

// Broadcast goes down a tree whose branches stay among neighbouring ranks, so few letters leave a stage.
func (t transport) Broadcast(data []byte) {
	reach := 1 << bits.Len(uint(t.size))
	if t.rank != 0 {
		reach = t.rank & -t.rank
		copy(data, t.receive(t.rank-reach))
	}
	for reach /= 2; reach > 0; reach /= 2 {
		if t.rank+reach < t.size {
			t.send(t.rank+reach, data)
		}
	}
}

func (t transport) Alltoall(send []byte, sendOffsets []int, recv []byte, recvOffsets []int, meanwhile wire.Work) {
	for to := range t.size {
		if parcel := send[sendOffsets[to]:sendOffsets[to+1]]; len(parcel) > 0 {
			t.send(to, parcel)
		}
	}
	if meanwhile != nil {
		meanwhile(func() {})
	}
	for from := range t.size {
		if place := recv[recvOffsets[from]:recvOffsets[from+1]]; len(place) > 0 {
			copy(place, t.receive(from))
		}
	}
}

func (t transport) Transfer(sends, recvs []wire.Message) {
	t.Swap(sends, nil, nil, nil)
	for _, m := range recvs {
		copy(m.Data, t.receive(m.Peer))
	}
}

func (t transport) Swap(sends []wire.Message, from []int, place func(i, length int) []byte, greatest []int64) {
	for _, m := range sends {
		t.send(m.Peer, m.Data)
	}
	for i, peer := range from {
		data := t.receive(peer)
		copy(place(i, len(data)), data)
	}
	if len(greatest) > 0 {
		t.Allreduce(greatest, wire.Greatest)
	}
}
