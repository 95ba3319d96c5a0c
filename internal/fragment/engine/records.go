package engine

import (
	"graphmeter/comm"
	"graphmeter/internal/network/payload"
)

// These operations carry values of any length. What a reader is given is valid until the
// next operation.

// PublishRecords is [PublishChanged] for values that encode appends and decode takes.
func PublishRecords(x *Exchange, changed []uint32, encode func(data []byte, owned uint32) []byte, decode func(mirror uint32, data []byte)) []uint32 {
	if x.alone() {
		return changed
	}
	out, in := x.NewMailbag(), []byte(nil)
	var data []byte
	for _, v := range changed {
		data = data[:0]
		for rank, set := range x.SharedSets {
			if set.Set == nil || !set.Has(v) {
				continue
			}
			if len(data) == 0 {
				data = encode(data, v)
			}
			if x.link.Broadcasts() { // one copy serves all ranks
				out[0] = payload.AppendRecord(out[0], x.SlotOf(v), data)
				break
			}
			out[rank] = payload.AppendRecord(out[rank], x.SlotOf(v), data)
		}
	}
	if x.link.Broadcasts() {
		in = payload.Share(x.link, out[0], nil).Data
	} else {
		in = Send(x, comm.Pack(out)).Data
	}
	for len(in) > 0 && x.Local() > 0 {
		var slot uint32
		slot, data, in = payload.CutRecord(in)
		if v, known := x.AtSlot(slot); known && v >= x.Owned {
			decode(v, data)
			changed = append(changed, v)
		}
	}
	return changed
}

// A Mailbag holds records for the owners of vertices, by rank.
type Mailbag [][]byte

// NewMailbag returns an empty one.
func (x *Exchange) NewMailbag() Mailbag { return make(Mailbag, x.Comm().Size()) }

// Post adds a record for the vertex in a slot.
func (x *Exchange) Post(bag Mailbag, slot uint32, data []byte) {
	owner := x.Slots().Owner(slot)
	bag[owner] = payload.AppendRecord(bag[owner], slot-x.Slots().Start(owner), data)
}

// Empty takes the records to their vertices, and reads those that arrive, rank by rank.
func (x *Exchange) Empty(bag Mailbag, read func(owned uint32, data []byte)) {
	for rest := Send(x, comm.Pack(bag)).Data; len(rest) > 0; {
		v, data, more := payload.CutRecord(rest)
		read(v, data)
		rest = more
	}
}
