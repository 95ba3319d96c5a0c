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
	x.message = x.message[:0]
	x.emptyParcels()
	var data []byte
	for _, v := range changed {
		data = data[:0]
		for i := range x.Holders(v).All {
			if len(data) == 0 {
				data = encode(data, v)
			}
			if x.link.Broadcasts() { // one copy serves all ranks
				x.message = payload.AppendRecord(x.message, x.SlotOf(v), data)
				break
			}
			x.parcels[i].Data = payload.AppendRecord(x.parcels[i].Data, x.SlotOf(v), data)
		}
	}
	if x.link.Broadcasts() {
		return x.readRecords(payload.Share(x.link, x.message, nil, nil).Data, changed, decode)
	}
	for _, parcel := range x.swap(nil) {
		changed = x.readRecords(parcel.Data, changed, decode)
	}
	return changed
}

func (x *Exchange) emptyParcels() {
	for i := range x.parcels {
		x.parcels[i].Data = x.parcels[i].Data[:0]
	}
}

func (x *Exchange) readRecords(in []byte, changed []uint32, decode func(mirror uint32, data []byte)) []uint32 {
	for len(in) > 0 && x.Local() > 0 {
		slot, data, rest := payload.CutRecord(in)
		in = rest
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

// Empty takes the records to their vertices, and reads those that arrive, rank by rank. If all ranks
// promise that they are only for local ids, the ranks that share no vertices need not meet.
func (x *Exchange) Empty(bag Mailbag, isLocal bool, read func(owned uint32, data []byte)) {
	open := func(records []byte) {
		for len(records) > 0 {
			v, data, rest := payload.CutRecord(records)
			read(v, data)
			records = rest
		}
	}
	if !isLocal || x.alone() {
		open(Send(x, comm.Pack(bag)).Data)
		return
	}
	for i, rank := range x.Neighbours {
		x.parcels[i].Data = bag[rank]
	}
	open(bag[x.Comm().Rank()])
	for _, parcel := range x.swap(nil) {
		open(parcel.Data)
	}
}
