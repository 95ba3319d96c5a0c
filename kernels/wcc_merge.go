package kernels

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/shard"
)

// A bridge says that two labels are of one component. The greater is in the
// upper half, so bridges sort and compare as numbers.
type bridge uint64

func newBridge(a, b uint32) bridge { return bridge(max(a, b))<<32 | bridge(min(a, b)) }

func (b bridge) ends() (high, low uint32) { return uint32(b >> 32), uint32(b) }

// mergePieces turns the labels of each rank's pieces into those of whole
// components.
//
// Labels form a second forest, spread over the ranks as slots are. In each round
// every label hangs itself under the least that it has a bridge to, pointer
// jumping flattens the trees, and bridges move to the roots. Rounds and jumps
// both grow as the logarithm of the number of pieces, whatever the diameter. Once few
// bridges are left, as they mostly are at the start, every rank takes them all and finishes alone.
func mergePieces(x *engine.Exchange, labels []uint32, pieces forest, bridges []bridge) {
	var arena mem.Arena
	defer arena.Free()
	first := x.Slots().Start(x.Comm().Rank())
	parents := mem.In[uint32](&arena, int(x.Owned))
	for i := range parents {
		parents[i] = first + uint32(i)
	}
	var hung []uint32 // places in parents
	hasHooked := false
	for bridges = flatten(bridges); comm.Sum(x.Comm(), len(bridges)) > fewBridges; hasHooked = true {
		for _, b := range engine.Send(x, hooksOf(x.Slots(), bridges)).Data {
			high, low := b.ends()
			if parents[high-first] == high {
				hung = append(hung, high-first)
			}
			parents[high-first] = min(parents[high-first], low)
		}
		for moved := true; moved; {
			moved = comm.Any(x.Comm(), climb(x, parents, hung, parents))
		}
		bridges = flatten(moveBridges(x, bridges, parents))
	}

	var roots []uint32
	for v, root := range pieces {
		if root == uint32(v) {
			roots = append(roots, root)
		}
	}
	if hasHooked {
		climb(x, labels, roots, parents)
	}
	if all := engine.ShareAll(x, bridges); x.Owned > 0 {
		bridges = flatten(all)
	}
	for _, root := range roots {
		if i, _ := slices.BinarySearch(bridges, bridge(labels[root])<<32); i < len(bridges) {
			if high, low := bridges[i].ends(); high == labels[root] {
				labels[root] = low
			}
		}
	}
	pieces.spread(x.Team(), labels)
}

// fewBridges take less time to share than another round would. Tests lower it.
var fewBridges = 1 << 13

// flatten returns bridges that join the same labels: one from each to the least that it leads to, in order.
func flatten(bridges []bridge) (flat []bridge) {
	labels := slices.Compact(slices.Sorted(slices.Values(mem.Cast[uint32](bridges))))
	places := make(forest, len(labels))
	for i := range places {
		places[i] = uint32(i)
	}
	for _, b := range bridges {
		high, low := b.ends()
		places.join(uint32(csr.Below(labels, high)), uint32(csr.Below(labels, low)))
	}
	for i, label := range labels {
		if root := places.root(uint32(i)); root != uint32(i) {
			flat = append(flat, newBridge(label, labels[root]))
		}
	}
	return flat
}

// hooksOf addresses the least bridge of each label to the label's rank. The bridges
// are sorted.
func hooksOf(slots *shard.Bounds, bridges []bridge) comm.Parcels[bridge] {
	var hooks []bridge
	var highs []uint32
	for _, b := range bridges {
		if high, _ := b.ends(); len(highs) == 0 || high != highs[len(highs)-1] {
			hooks, highs = append(hooks, b), append(highs, high)
		}
	}
	return shard.Address(shard.Route(slots, highs), hooks)
}

// parentsOf asks for each distinct label once.
func parentsOf(x *engine.Exchange, labels, parents []uint32) []uint32 {
	distinct := slices.Compact(slices.Sorted(slices.Values(labels)))
	answers, found := engine.Ask(x, distinct, parents), make([]uint32, len(labels))
	for i, label := range labels {
		found[i] = answers[csr.Below(distinct, label)]
	}
	return found
}

// climb replaces the labels at those places by their parents, and reports
// whether any changed.
func climb(x *engine.Exchange, labels, places, parents []uint32) (changed bool) {
	asked := make([]uint32, len(places))
	for i, place := range places {
		asked[i] = labels[place]
	}
	for i, parent := range parentsOf(x, asked, parents) {
		labels[places[i]], changed = parent, changed || parent != asked[i]
	}
	return changed
}

// moveBridges returns the bridges between the parents of their ends.
func moveBridges(x *engine.Exchange, bridges []bridge, parents []uint32) []bridge {
	ends := parentsOf(x, mem.Cast[uint32](bridges), parents)
	moved := bridges[:0]
	for i := 0; i < len(ends); i += 2 {
		if ends[i] != ends[i+1] {
			moved = append(moved, newBridge(ends[i], ends[i+1]))
		}
	}
	return moved
}
