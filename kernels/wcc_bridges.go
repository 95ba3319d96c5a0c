package kernels

import (
	"slices"
	"sort"

	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
)

// findBridges returns a bridge for each pair of pieces that a cut edge joins, unless the rank at the
// other end is sure to find it.
func findBridges(f *fragment.Fragment, labels []uint32, pieces forest) []bridge {
	giant, isMost := pieces.commonest()
	found := par.NewPrivate[[]bridge](f.Team())
	f.Team().For(f.Local(), par.Grain, func(worker, lo, hi int) {
		s := bridgeSearch{Fragment: f, labels: labels, found: *found.Of(worker)}
		if isMost {
			s.besideGiant(uint32(lo), uint32(hi), pieces, giant)
		} else {
			s.half(uint32(lo), uint32(hi))
		}
		*found.Of(worker) = s.found
	})
	bridges := par.Drain(nil, found)
	slices.Sort(bridges)
	return slices.Compact(bridges)
}

type bridgeSearch struct {
	*fragment.Fragment
	labels []uint32
	found  []bridge
	recent [256]bridge // most bridges are found again and again
}

func (s *bridgeSearch) add(b bridge) {
	if slot := &s.recent[seeded.Hash(uint64(b))%uint64(len(s.recent))]; *slot != b {
		*slot, s.found = b, append(s.found, b)
	}
}

// addAll bridges v to its neighbours on the other side.
func (s *bridgeSearch) addAll(v uint32, others []uint32) {
	last := uint32(Unreached)
	for _, w := range others {
		if label := s.labels[w]; label != last {
			last = label
			s.add(newBridge(s.labels[v], label))
		}
	}
}

// besideGiant knows that the giant piece needs only one edge to each remote piece. So its edges
// are searched from the mirrors' side, where most can be skipped.
func (s *bridgeSearch) besideGiant(lo, hi uint32, pieces forest, giant uint32) {
	joined := uint32(Unreached) // the remote label last bridged to the giant
	for v := lo; v < hi; v++ {
		if v < s.Owned && pieces[v] != giant {
			row := s.Both.Row(v)
			s.addAll(v, row[csr.Below(row, s.Owned):])
		} else if v >= s.Owned && s.labels[v] != joined &&
			slices.ContainsFunc(s.Both.Row(v), func(w uint32) bool { return pieces[w] == giant }) {
			joined = s.labels[v]
			s.add(newBridge(s.labels[giant], joined))
		}
	}
}

// half leaves half of the cut edges to the other rank, which has them too. An edge falls to the
// lower rank if its end there has an even slot.
func (s *bridgeSearch) half(lo, hi uint32) {
	ownSlots := s.Slots().Start(s.Comm().Rank())
	higher := s.Owned + uint32(sort.Search(s.Local()-int(s.Owned), func(i int) bool { return s.SlotOf(s.Owned+uint32(i)) >= ownSlots }))
	for v := lo; v < min(hi, higher); v++ {
		switch row, isEven := s.Both.Row(v), s.SlotOf(v)%2 == 0; {
		case v < s.Owned && isEven:
			s.addAll(v, row[csr.Below(row, higher):])
		case v >= s.Owned && !isEven:
			s.addAll(v, row)
		}
	}
}
