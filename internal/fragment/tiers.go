package fragment

import (
	"graphmeter/comm"
	"graphmeter/internal/files/gmg"
)

// tierStarts has the first local id of each tier of a rank, and then their count.
type tierStarts [257]uint32

// orderByTier gives each owned vertex its local id, and sets the tiers. Within a
// tier vertices keep their order, and with it any locality that their ids have.
// It is collective.
func (f *Fragment) orderByTier(tiers []uint8, locals []uint32) {
	var next tierStarts
	for tier, count := range gmg.CountTiers(tiers) {
		next[tier+1] = next[tier] + count
	}
	f.tierStarts, f.tiers = comm.AllGather(f.comm, next), make([]uint8, len(tiers))
	for i, tier := range tiers {
		locals[i], f.tiers[next[tier]] = next[tier], tier
		next[tier]++
	}
}
