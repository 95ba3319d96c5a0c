package engine

import (
	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/payload"
)

// PublishChanged gives the mirrors of the changed vertices their owners' values.
// changed lists distinct owned vertices. It is returned in ascending order, with
// this rank's mirrors that got a value behind it.
func PublishChanged[T any](x *Exchange, values []T, changed []uint32) []uint32 {
	if x.alone() {
		return changed
	}
	x.sorter.Sort(changed)
	if x.link.Broadcasts() {
		return broadcastChanged(x, values, changed)
	}
	m := &x.Border
	out := x.emptyPost()
	for rank := range x.Comm().Size() {
		if shared := m.Shared.Of(rank); len(shared) > 0 {
			x.positions = m.SharedSets[rank].AppendMembers(x.positions[:0], changed)
			data := valueBytes(x, values, x.positions)
			m.SharedSets[rank].ToRanks(x.positions)
			out.Data = appendChanges(out.Data, x.positions, len(shared), data)
		}
		out.Offsets[rank+1] = len(out.Data)
	}
	in := x.post(out)
	for rank := range x.Comm().Size() {
		first, known := x.FirstMirror(rank), len(changed)
		var data []byte
		changed, data = readChanges(changed, in.Of(rank), int(x.FirstMirror(rank+1)-first), first)
		for i, value := range aligned[T](x, data) {
			values[changed[known+i]] = value
		}
	}
	return changed
}

// PublishSet is [PublishChanged] for a set without values.
func PublishSet(x *Exchange, set []uint32) []uint32 {
	return PublishChanged(x, make([]struct{}, x.Local()), set)
}

func broadcastChanged[T any](x *Exchange, values []T, changed []uint32) []uint32 {
	x.message = appendChanges(x.message[:0], changed, int(x.Owned), valueBytes(x, values, changed))
	blocks := payload.Share(x.link, x.message, nil)
	for rank := range x.Comm().Size() {
		if x.FirstMirror(rank) == x.FirstMirror(rank+1) {
			continue
		}
		var data []byte
		x.positions, data = readChanges(x.positions[:0], blocks.Of(rank), x.Slots().Size(rank), x.Slots().Start(rank))
		theirs := aligned[T](x, data)
		for i, slot := range x.positions {
			if v, known := x.AtSlot(slot); known {
				if changed = append(changed, v); theirs != nil {
					values[v] = theirs[i]
				}
			}
		}
	}
	return changed
}

// Reduce takes the values of the changed mirrors, which are distinct, to their
// owners. There it calls combine, rank by rank, with the owned vertices that the
// rank has values for. It sorts changed.
func Reduce[T any](x *Exchange, values []T, changed []uint32, combine func(rank int, owned []uint32, values []T)) {
	if x.alone() {
		return
	}
	x.sorter.Sort(changed)
	out := x.emptyPost()
	for rank := range x.Comm().Size() {
		first, end := x.FirstMirror(rank), x.FirstMirror(rank+1)
		theirs := csr.Within(changed, first, end)
		x.positions = x.positions[:0]
		for _, v := range theirs {
			x.positions = append(x.positions, v-first)
		}
		out.Data = appendChanges(out.Data, x.positions, int(end-first), valueBytes(x, values, theirs))
		out.Offsets[rank+1] = len(out.Data)
	}
	in := x.post(out)
	for rank := range x.Comm().Size() {
		shared := x.Shared.Of(rank)
		var data []byte
		x.positions, data = readChanges(x.positions[:0], in.Of(rank), len(shared), 0)
		for i, position := range x.positions {
			x.positions[i] = shared[position]
		}
		if len(x.positions) > 0 {
			combine(rank, x.positions, aligned[T](x, data))
		}
	}
}

// Distinct drops the repeats from a list of local ids, in place.
func (x *Exchange) Distinct(vertices []uint32) []uint32 {
	distinct := x.sorter.AppendNew(vertices[:0], vertices)
	x.sorter.RemoveAll(distinct)
	return distinct
}

// SortDistinct is Distinct that also puts the list in order.
func (x *Exchange) SortDistinct(vertices []uint32) []uint32 {
	vertices = x.Distinct(vertices)
	x.sorter.Sort(vertices)
	return vertices
}

func (x *Exchange) emptyPost() comm.Parcels[byte] {
	return comm.Parcels[byte]{Data: x.message[:0], Offsets: make([]int, x.Comm().Size()+1)}
}

func (x *Exchange) post(out comm.Parcels[byte]) comm.Parcels[byte] {
	x.message = out.Data
	return payload.Deliver(x.link, out)
}

// valueBytes returns the bytes of the values of those vertices.
func valueBytes[T any](x *Exchange, values []T, vertices []uint32) []byte {
	if mem.SizeOf[T]() == 0 {
		return nil
	}
	picked := mem.Borrow[T](&x.outbox, len(vertices))
	par.Pick(x.Team(), picked, values, vertices)
	return mem.Bytes(picked)
}

// aligned returns the values in a message, which may lie at any address.
func aligned[T any](x *Exchange, data []byte) []T {
	if len(data) == 0 {
		return nil
	}
	values := mem.Borrow[T](&x.values, len(data)/mem.SizeOf[T]())
	copy(mem.Bytes(values), data)
	return values
}
