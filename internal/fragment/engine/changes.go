package engine

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/wire"
)

// PublishChanged gives the mirrors of the changed vertices their owners' values.
// changed lists distinct owned vertices. It is returned in ascending order, with
// this rank's mirrors that got a value behind it.
func PublishChanged[T any](x *Exchange, values []T, changed []uint32, note *Note) []uint32 {
	if x.alone() {
		return changed
	}
	if x.sorter.Sort(changed); x.link.Broadcasts() {
		return broadcastChanged(x, values, changed, note)
	}
	packChanged(x, values, changed)
	return receiveChanged(x, values, changed, x.swap(note))
}

// PublishSet is [PublishChanged] for a set without values.
func PublishSet(x *Exchange, set []uint32, note *Note) []uint32 {
	return PublishChanged(x, make([]struct{}, x.Local()), set, note)
}

// Speakers returns the ranks that the last [PublishChanged] had values from.
func (x *Exchange) Speakers() []int { return slices.Clone(x.speakers) }

// PublishAgain is [PublishChanged] for the vertices of an earlier call, with that call's speakers. The
// ranks then know who has something for whom, and need no empty messages.
func PublishAgain[T any](x *Exchange, values []T, changed []uint32, speakers []int) []uint32 {
	if x.alone() || x.link.Broadcasts() {
		return PublishChanged(x, values, changed, nil)
	}
	x.sorter.Sort(changed)
	packChanged(x, values, changed)
	out := slices.DeleteFunc(slices.Clone(x.parcels), func(m wire.Message) bool { return len(m.Data) == 0 })
	return receiveChanged(x, values, changed, x.link.Swap(out, speakers, nil))
}

// A packer is one thread's space for making parcels.
type packer struct {
	positions []uint32
	values    mem.Buffer
}

// A vector loop filters a list for this many neighbours in the time that sorting it by holder takes.
const fewNeighbours = 16

// packChanged fills the neighbours' parcels, in time that does not grow with the neighbours that get nothing.
func packChanged[T any](x *Exchange, values []T, changed []uint32) {
	var sorted comm.Parcels[uint32]
	if len(x.Neighbours) > fewNeighbours {
		sorted = x.sortByHolder(changed)
	}
	x.packEach(len(changed), func(p *packer, i, rank int, parcel []byte) []byte {
		if sorted.Offsets == nil {
			p.positions = x.SharedSets[i].AppendMembers(p.positions[:0], changed)
		} else {
			p.positions = append(p.positions[:0], sorted.Of(i)...)
		}
		data := valueBytes(&p.values, values, p.positions)
		x.SharedSets[i].ToRanks(p.positions)
		return appendChanges(parcel, p.positions, len(x.Shared.Of(rank)), data)
	})
}

// sortByHolder lists for each neighbour those of some owned vertices that it mirrors. Each thread counts
// a stretch of them, and then places it.
func (x *Exchange) sortByHolder(vertices []uint32) comm.Parcels[uint32] {
	cursors := make([][]int, min(x.Team().Size(), len(vertices)/par.Grain+1)) // by stretch and neighbour
	stretch := func(s int) []uint32 { return vertices[len(vertices)*s/len(cursors) : len(vertices)*(s+1)/len(cursors)] }
	x.Team().Each(len(cursors), func(_, s int) {
		counts := make([]int, len(x.Neighbours))
		for _, v := range stretch(s) {
			for i := range x.Holders(v).All {
				counts[i]++
			}
		}
		cursors[s] = counts
	})
	offsets, total := make([]int, len(x.Neighbours)+1), 0
	for i := range x.Neighbours {
		for _, own := range cursors {
			own[i], total = total, total+own[i]
		}
		offsets[i+1] = total
	}
	held := mem.Borrow[uint32](&x.held, total)
	x.Team().Each(len(cursors), func(_, s int) {
		own := cursors[s]
		for _, v := range stretch(s) {
			for i := range x.Holders(v).All {
				held[own[i]] = v
				own[i]++
			}
		}
	})
	return comm.Parcels[uint32]{Data: held, Offsets: offsets}
}

// packEach has pack fill each neighbour's parcel: on all threads, if there are enough changes for that.
func (x *Exchange) packEach(changes int, pack func(p *packer, i, rank int, parcel []byte) []byte) {
	x.Did(changes*len(x.Shared.Data)/max(1, int(x.Owned)), 0)
	grain := 1
	if changes < par.Grain {
		grain += len(x.parcels)
	}
	x.Team().For(len(x.parcels), grain, func(worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			x.parcels[i].Data = pack(x.packers.Of(worker), i, x.Neighbours[i], x.parcels[i].Data[:0])
		}
	})
}

func receiveChanged[T any](x *Exchange, values []T, changed []uint32, in []wire.Message) []uint32 {
	x.speakers = x.speakers[:0]
	for _, parcel := range in {
		x.speakers = append(x.speakers, parcel.Peer)
		known := len(changed)
		var data []byte
		changed, data = readChanges(changed, parcel.Data, len(x.Mirrors.Of(parcel.Peer)), x.FirstMirror(parcel.Peer))
		for i, value := range aligned[T](x, data) {
			values[changed[known+i]] = value
		}
	}
	return changed
}

func broadcastChanged[T any](x *Exchange, values []T, changed []uint32, note *Note) []uint32 {
	x.message = appendChanges(x.message[:0], changed, int(x.Owned), valueBytes(&x.values, values, changed))
	blocks := payload.Share(x.link, x.message, nil, note)
	for _, rank := range x.Neighbours {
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
// rank has values for. It sorts changed, and is done with it by then.
func Reduce[T any](x *Exchange, values []T, changed []uint32, note *Note, combine func(rank int, owned []uint32, values []T)) {
	if x.alone() {
		return
	}
	x.sorter.Sort(changed)
	x.packEach(len(changed), func(p *packer, _, rank int, parcel []byte) []byte {
		first, end := x.FirstMirror(rank), x.FirstMirror(rank+1)
		theirs := csr.Within(changed, first, end)
		p.positions = p.positions[:0]
		for _, v := range theirs {
			p.positions = append(p.positions, v-first)
		}
		return appendChanges(parcel, p.positions, int(end-first), valueBytes(&p.values, values, theirs))
	})
	for _, parcel := range x.swap(note) {
		shared := x.Shared.Of(parcel.Peer)
		var data []byte
		x.positions, data = readChanges(x.positions[:0], parcel.Data, len(shared), 0)
		for i, position := range x.positions {
			x.positions[i] = shared[position]
		}
		combine(parcel.Peer, x.positions, aligned[T](x, data))
	}
}

// ReduceSet is [Reduce] for a set without values.
func ReduceSet(x *Exchange, mirrors []uint32, note *Note, take func(rank int, owned []uint32)) {
	Reduce(x, make([]struct{}, x.Local()), mirrors, note, func(rank int, owned []uint32, _ []struct{}) { take(rank, owned) })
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

// valueBytes returns the bytes of the values of those vertices.
func valueBytes[T any](buffer *mem.Buffer, values []T, vertices []uint32) []byte {
	if mem.SizeOf[T]() == 0 {
		return nil
	}
	picked := mem.Borrow[T](buffer, len(vertices))
	for i, v := range vertices {
		picked[i] = values[v]
	}
	return mem.Bytes(picked)
}

// aligned returns the values in a message, which may lie at any address.
func aligned[T any](x *Exchange, data []byte) []T {
	if len(data) == 0 {
		return nil
	}
	if !mem.IsAligned[T](data) {
		copied := mem.Borrow[byte](&x.values, len(data))
		data = copied[:copy(copied, data)]
	}
	return mem.Cast[T](data)
}
