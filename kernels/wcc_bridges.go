package kernels

import (
	"slices"
	"sync/atomic"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/machine/simd"
)

// isGiant marks the label of a piece that has most of its rank's vertices. No index has that bit.
const isGiant = 1 << 31

// findBridges returns a bridge for each pair of pieces that a cut edge joins, unless the rank at the
// other end is sure to find it.
//
// A giant piece leaves it to the smaller ones to find it, and reads its own rows only until it has met the giants
// of all ranks that it borders on.
func findBridges(x *engine.Exchange, labels []uint32, pieces forest) []bridge {
	giant, isMost := pieces.commonest()
	if isMost {
		labels[giant] |= isGiant
		pieces.spread(x.Team(), labels)
	}
	engine.Publish(x, labels)
	met := giantsAmong(x, labels)
	var left atomic.Int64
	left.Store(int64(len(met)))

	searches := par.NewPrivate[bridgeSearch](x.Team())
	csr.ForRows(x.Team(), x.Both, 0, x.Owned, func(worker int, lo, hi uint32) {
		s := searches.Of(worker)
		for v := lo; v < hi; v++ {
			own := labels[v]
			if own&isGiant != 0 && left.Load() == 0 {
				continue
			}
			row := x.Both.Row(v)
			for _, label := range s.labelsOf(row[csr.Below(row, x.Owned):], labels) {
				if own&isGiant == 0 && (label < own || label&isGiant != 0) {
					s.add(newBridge(own, label&^isGiant))
				} else if own&label&isGiant != 0 && !met[label].Load() && !met[label].Swap(true) {
					left.Add(-1)
					s.add(newBridge(own&^isGiant, label&^isGiant))
				}
			}
		}
	})
	if isMost {
		labels[giant] &^= isGiant // mergePieces spreads it
	}
	var bridges []bridge
	for worker := range searches {
		bridges = append(bridges, searches.Of(worker).found...)
	}
	return bridges
}

// giantsAmong returns the labels of the giants that have mirrors here, each with a flag for when it is met.
func giantsAmong(x *engine.Exchange, labels []uint32) map[uint32]*atomic.Bool {
	giants := map[uint32]*atomic.Bool{}
	for _, rank := range x.Neighbours {
		theirs := labels[x.FirstMirror(rank):x.FirstMirror(rank+1)]
		if i := slices.IndexFunc(theirs, func(label uint32) bool { return label&isGiant != 0 }); i >= 0 {
			giants[theirs[i]] = new(atomic.Bool)
		}
	}
	return giants
}

// A bridgeSearch is one thread's part in finding bridges.
type bridgeSearch struct {
	found  []bridge
	recent [256]bridge // most bridges are found again and again
	labels []uint32
}

func (s *bridgeSearch) add(b bridge) {
	if slot := &s.recent[seeded.Hash(uint64(b))%uint64(len(s.recent))]; *slot != b {
		*slot, s.found = b, append(s.found, b)
	}
}

// labelsOf returns the labels of some vertices, without repeats in a row. Mostly there is one.
func (s *bridgeSearch) labelsOf(vertices, labels []uint32) []uint32 {
	if len(vertices) == 0 {
		return nil
	}
	s.labels = slices.Grow(s.labels[:0], len(vertices))[:len(vertices)]
	if simd.Gather(s.labels, labels, vertices); simd.CountEqual(s.labels, s.labels[0]) == len(vertices) {
		return s.labels[:1]
	}
	return slices.Compact(s.labels)
}
