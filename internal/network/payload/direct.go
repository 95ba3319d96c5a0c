package payload

import (
	"slices"
	"sort"

	"graphmeter/comm"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/wire"
)

// Among this many ranks a note to all takes about as many messages as a reduction, and a third of its rounds.
const fewRanks = 8

// swapDirectly takes one round. Where all ranks meet, the note rides with the parcels. Elsewhere
// it is a reduction that travels beside them.
func swapDirectly(x *Exchange, out []wire.Message, from []int, note *Note) (in []wire.Message) {
	allMeet := x.AllMeet
	if note != nil && !allMeet && x.Size() <= fewRanks {
		allMeet, from = true, x.others()
		out = withEmpties(out, from)
	}
	x.superstep(func() Step {
		step := Step{Hops: []Hop{{Sent: sizesOf(out)}}}
		if allMeet {
			in = x.hop(0, out, from, note, nil)
		} else {
			in = x.hop(0, out, from, nil, note)
		}
		step.Hops[0].Received = sizesOf(in)
		return step
	})
	return slices.DeleteFunc(in, isEmpty)
}

// withEmpties returns a message for each of some ranks, among which are those that have one.
func withEmpties(messages []wire.Message, ranks []int) []wire.Message {
	all := make([]wire.Message, len(ranks))
	for i, rank := range ranks {
		if all[i].Peer = rank; len(messages) > 0 && messages[0].Peer == rank {
			all[i], messages = messages[0], messages[1:]
		}
	}
	return all
}

func isEmpty(m wire.Message) bool { return len(m.Data) == 0 }

// hop is one round of messages, with a note at the end of each or beside them all. It may write past
// the end of the messages.
func (x *Exchange) hop(number int, out []wire.Message, from []int, riding, beside *Note) []wire.Message {
	tail, sends := mem.Bytes(riding.words()), x.inTurn(out)
	for i := range sends {
		sends[i].Data = append(sends[i].Data, tail...)
	}
	inbox := keep(&x.inboxes[number], len(from))
	x.all.Swap(sends, from, inbox, beside.words())
	in := make([]wire.Message, len(from))
	for i, data := range inbox {
		var theirs Note
		end := len(data) - len(tail)
		copy(mem.Bytes(theirs[:]), data[end:])
		wire.Greatest.Apply(riding.words(), theirs[:len(riding.words())])
		in[i] = wire.Message{Peer: from[i], Data: data[:end]}
	}
	return in
}

// keep returns the first of some buffers, which it makes if need be.
func keep(buffers *[][]byte, n int) [][]byte {
	*buffers = append(*buffers, make([][]byte, max(0, n-len(*buffers)))...)
	return (*buffers)[:n]
}

// inTurn orders messages to begin with the next rank, so that not all ranks begin with the same.
func (x *Exchange) inTurn(messages []wire.Message) []wire.Message {
	next := sort.Search(len(messages), func(i int) bool { return messages[i].Peer > x.Rank() })
	return slices.Concat(messages[next:], messages[:next])
}

// alltoall is a dense exchange. Explicitly, each rank starts all its messages at once: rounds in
// lockstep would drift apart, and then queue at the receivers.
func (x *Exchange) alltoall(out, in wire.Blocks, longest int, meanwhile wire.Work) {
	sends, recvs := x.parcelsIn(out), x.parcelsIn(in)
	x.superstep(func() Step {
		switch {
		case longest == 0 && meanwhile == nil:
		case x.route.Form == comm.Library:
			x.all.Alltoall(out, in, longest, meanwhile)
		default:
			copy(in.Of(x.Rank()), out.Of(x.Rank()))
			x.all.Transfer(x.inTurn(sends), recvs)
		}
		return Step{Hops: []Hop{{sizesOf(sends), sizesOf(recvs)}}}
	})
}

func planDirectly(ranks int, sent func(from, to int) int64, send func(hop, from, to int, bytes int64)) {
	for from := range ranks {
		for to := range ranks {
			if bytes := sent(from, to); bytes > 0 && from != to {
				send(0, from, to, bytes)
			}
		}
	}
}
