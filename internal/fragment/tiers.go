package fragment

import (
	"graphmeter/comm"
	"graphmeter/internal/files/gmg"
	"graphmeter/internal/graph/csr"
)

const tierCount = 256

// tierStarts has the local id at which each tier begins on each rank. It leaves out the first
// tiers, for degrees that no vertex has, which are most.
type tierStarts struct {
	first  int
	starts comm.Parcels[uint32]
}

func (t *tierStarts) of(rank, tier int) uint32 { return t.starts.Of(rank)[tier-t.first] }

// orderByTier gives each owned vertex its local id, and sets the tiers. Within a
// tier vertices keep their order, and with it any locality that their ids have.
// It is collective.
func (f *Fragment) orderByTier(tiers []uint8, locals []uint32) {
	var next [tierCount + 1]uint32
	for tier, count := range gmg.CountTiers(tiers) {
		next[tier+1] = next[tier] + count
	}
	first := comm.Min(f.comm, csr.Below(next[1:], 1))
	f.tierStarts, f.tiers = tierStarts{first, comm.Concat(f.comm, next[first:])}, make([]uint8, len(tiers))
	for i, tier := range tiers {
		locals[i], f.tiers[next[tier]] = next[tier], tier
		next[tier]++
	}
}

// positions returns the places of the owned vertices, which have those tiers, in a binary file's order.
func (f *Fragment) positions(tiers []uint8) []uint32 {
	counts := make([][tierCount]uint32, 2) // of the ranks before this one, and of the rest
	for rank := range f.comm.Size() {
		side := &counts[min(1, max(0, rank+1-f.comm.Rank()))]
		for tier := f.tierStarts.first; tier < tierCount; tier++ {
			side[tier] += f.tierStarts.of(rank, tier+1) - f.tierStarts.of(rank, tier)
		}
	}
	return gmg.Positions(tiers, counts, 1)
}

// slotsAt replaces ascending positions by slots. Positions go tier by tier, and
// within a tier rank by rank.
func (f *Fragment) slotsAt(positions []uint32) []uint32 {
	at, start := 0, uint32(0)
	for tier := f.tierStarts.first; tier < tierCount; tier++ {
		for rank := range f.comm.Size() {
			first, end := f.tierStarts.of(rank, tier), f.tierStarts.of(rank, tier+1)
			for ; at < len(positions) && positions[at] < start+end-first; at++ {
				positions[at] += f.slots.Start(rank) + first - start
			}
			start += end - first
		}
	}
	return positions
}
