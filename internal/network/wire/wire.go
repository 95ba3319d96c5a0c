package wire

import (
	"encoding/binary"
	"slices"
)

// A Wire is a Transport with no limit on length, and a clock.
type Wire struct {
	transport Transport
	limit     int
	clock     *clock
	log       *log
	first     uint8 // its rank 0, among all ranks
}

// Rank returns this rank's number.
func (w Wire) Rank() int { return w.transport.Rank() }

// Size returns the number of ranks.
func (w Wire) Size() int { return w.transport.Size() }

// Barrier returns once every rank has called it.
func (w Wire) Barrier() {
	defer w.clock.start().stop()
	w.note(Call{Kind: Reduction})
	w.transport.Barrier()
}

// eachWindow cuts a buffer into stretches within the limit, and gives each
// block's offsets inside the stretch.
func (w Wire) eachWindow(offsets []int, send func(lo, hi int, offsets []int)) {
	defer w.clock.start().stop()
	total := offsets[len(offsets)-1]
	clipped := make([]int, len(offsets))
	for lo := 0; lo < total; lo += w.limit {
		hi := min(total, lo+w.limit)
		for i, offset := range offsets {
			clipped[i] = min(max(offset, lo), hi) - lo
		}
		send(lo, hi, clipped)
	}
}

// Allgather fills in the other ranks' blocks around this rank's.
func (w Wire) Allgather(all Blocks) {
	w.noteBlocks(GatheringToAll, all.Offsets)
	w.eachWindow(all.Offsets, func(lo, hi int, offsets []int) { w.transport.Allgather(all.Data[lo:hi], offsets) })
}

// Gather takes the whole buffer on rank 0 and the rank's own block elsewhere.
func (w Wire) Gather(data []byte, offsets []int) {
	w.noteBlocks(Gathering, offsets)
	w.eachWindow(offsets, func(lo, hi int, offsets []int) {
		length := hi - lo
		if rank := w.Rank(); rank != 0 {
			length = offsets[rank+1] - offsets[rank]
		}
		w.transport.Gather(data[:length], offsets)
		data = data[length:]
	})
}

// Broadcast copies rank 0's data to every rank.
func (w Wire) Broadcast(data []byte) {
	if len(data) > 0 {
		w.note(Call{Kind: Broadcasting, Bytes: float32(len(data))})
	}
	w.eachWindow([]int{0, len(data)}, func(lo, hi int, _ []int) { w.transport.Broadcast(data[lo:hi]) })
}

// Alltoall needs the longest parcel between any two ranks, so that all take
// the same number of rounds.
func (w Wire) Alltoall(out, in Blocks, longest int, meanwhile Work) {
	defer w.clock.start().stop()
	w.noteMessages(w.parcelsIn(out), nil)
	defer w.noteMessages(nil, w.parcelsIn(in))
	if work := meanwhile; work != nil {
		meanwhile = func(progress func()) {
			w.clock.stop()
			work(progress)
			w.clock.start()
		}
	}
	share := w.limit / w.Size()
	if longest <= share {
		w.transport.Alltoall(out.Data, out.Offsets, in.Data, in.Offsets, meanwhile)
		return
	}
	for done := 0; done < longest; done += share {
		send, places := join(stretches(out, done, share)), stretches(in, done, share)
		recv := join(places)
		w.transport.Alltoall(send.Data, send.Offsets, recv.Data, recv.Offsets, meanwhile)
		for rank, place := range places {
			copy(place, recv.Of(rank))
		}
		meanwhile = nil
	}
}

// stretches returns up to length bytes of every parcel, from the same offset.
func stretches(p Blocks, from, length int) [][]byte {
	parts := make([][]byte, len(p.Offsets)-1)
	for rank := range parts {
		parcel := p.Of(rank)
		parts[rank] = parcel[min(from, len(parcel)):min(from+length, len(parcel))]
	}
	return parts
}

// Transfer starts all sends and receives and waits for them. Only the ranks named
// take part. It leaves out empty messages, which both ends know to be empty.
func (w Wire) Transfer(sends, recvs []Message) {
	defer w.clock.start().stop()
	w.transfer(sends, recvs)
}

func (w Wire) transfer(sends, recvs []Message) {
	sends, recvs = w.split(sends), w.split(recvs)
	w.noteMessages(sends, recvs)
	w.transport.Transfer(sends, recvs)
}

func (w Wire) split(messages []Message) (pieces []Message) {
	for _, message := range messages {
		for piece := range slices.Chunk(message.Data, w.limit) {
			pieces = append(pieces, Message{message.Peer, piece})
		}
	}
	return pieces
}

// A message of Swap that is longer than its head goes in two parts, and the head ends with the length of
// the rest. Receivers can then ask for all long messages at once. If they learnt of them one by one, their
// requests would have to queue behind their own data.
const headBytes, lengthBytes = 32 << 10, 8

// Swap sends messages, empty ones too, and receives one from each of those ranks, whatever its length.
// The i-th takes the place of inbox[i], in its memory if it fits. Unless greatest is empty, all ranks
// must call Swap, and get in it the greatest of their words, place by place.
func (w Wire) Swap(sends []Message, from []int, inbox [][]byte, greatest []int64) {
	defer w.clock.start().stop()
	head := min(headBytes, w.limit) - lengthBytes
	var rests, places []Message
	heads := slices.Clone(sends)
	for i, message := range sends {
		if len(message.Data) > head {
			heads[i].Data = binary.LittleEndian.AppendUint64(message.Data[:head:head], uint64(len(message.Data)-head))
			rests = append(rests, Message{message.Peer, message.Data[head:]})
		}
	}
	w.transport.Swap(heads, from, func(i, length int) []byte {
		inbox[i] = slices.Grow(inbox[i][:0], length)[:length]
		return inbox[i]
	}, greatest)
	w.noteSwap(heads, from, inbox, greatest)
	for i, data := range inbox[:len(from)] {
		if len(data) > head {
			rest := int(binary.LittleEndian.Uint64(data[head:]))
			inbox[i] = slices.Grow(data[:head], rest)[:head+rest]
			places = append(places, Message{from[i], inbox[i][head:]})
		}
	}
	if len(rests)+len(places) > 0 {
		w.transfer(rests, places)
	}
}
