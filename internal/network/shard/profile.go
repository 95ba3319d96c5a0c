package shard

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"graphmeter/comm"
)

// A Profile says how edges spread over the vertices, in id order. It is small
// and the same on all ranks, and it gives the range partition for any number of
// parts.
type Profile struct {
	// Ends counts the edge ends, as listed, in cells of 1<<Shift vertices.
	Ends     []uint64
	Shift    uint
	Vertices int
}

// NewProfile returns an empty profile.
func NewProfile(vertices int) Profile {
	const cellBits = 16
	shift := uint(max(0, bits.Len(uint(vertices-1))-cellBits))
	return Profile{Ends: make([]uint64, (vertices-1)>>shift+1), Shift: shift, Vertices: vertices}
}

// Add adds all ranks' counts of the ends in each cell. Each rank sums one stretch, and the counts travel
// as varints, since most are small. It is collective.
func (p Profile) Add(c *comm.Comm, ends []uint32) {
	stretches := Even(len(ends), c.Size())
	out := comm.Parcels[byte]{Offsets: []int{0}}
	for rank := range c.Size() {
		for _, count := range ends[stretches.Start(rank):stretches.Start(rank+1)] {
			out.Data = binary.AppendUvarint(out.Data, uint64(count))
		}
		out.Offsets = append(out.Offsets, len(out.Data))
	}
	sums := make([]uint64, stretches.Size(c.Rank()))
	addVarints(sums, comm.Shuffle(c, out).Data)
	var own []byte
	for _, sum := range sums {
		own = binary.AppendUvarint(own, sum)
	}
	addVarints(p.Ends, comm.Concat(c, own).Data)
}

// addVarints goes round the sums as often as there are numbers.
func addVarints(sums []uint64, data []byte) {
	for i := 0; len(data) > 0; i = (i + 1) % len(sums) {
		number, length := binary.Uvarint(data)
		sums[i], data = sums[i]+number, data[length:]
	}
}

// Cut returns ranges with about equal numbers of edge ends, after that many idle
// ranks that get none. Without edges it evens out the vertices.
func (p Profile) Cut(ranks, idle int) Bounds {
	weights, total := p.Ends, uint64(0)
	if slices.Max(weights) == 0 {
		weights = slices.Repeat([]uint64{1}, len(weights))
	}
	for _, weight := range weights {
		total += weight
	}
	starts := make([]uint32, ranks+1)
	cell, passed := 0, uint64(0)
	for rank := idle + 1; rank <= ranks; rank++ {
		// A cell goes to the rank in whose share its middle lies.
		for ; cell < len(weights) && (2*passed+weights[cell])*uint64(ranks-idle) <= 2*total*uint64(rank-idle); cell++ {
			passed += weights[cell]
		}
		starts[rank] = uint32(min(p.Vertices, cell<<p.Shift))
	}
	return New(starts)
}
