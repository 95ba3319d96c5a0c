package kernels

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
)

// A graft is an edge by which a tree would hang itself under another.
type graft struct {
	Edge
	tree, other uint32
}

// join hangs each tree by its lightest graft, and has the parents of all that were roots lead to the new roots.
func (w *woods) join(grafts []graft) {
	if w.x.Comm().Size() > 1 {
		grafts = w.lightestAtRoots(grafts)
	}
	above := make([]uint32, len(grafts))
	for i, h := range grafts {
		w.parents[h.tree-w.first], above[i] = h.other, h.other
	}
	for i, grandparent := range w.parentsOf(above) {
		// Two trees that chose each other chose the same edge.
		if h := grafts[i]; grandparent == h.tree && h.tree < h.other {
			w.parents[h.tree-w.first], above[i] = h.tree, h.tree
		} else {
			w.edges = append(w.edges, h.Edge)
		}
	}
	for {
		higher := w.parentsOf(above)
		if !comm.Any(w.x.Comm(), !slices.Equal(above, higher)) {
			return
		}
		above = higher
		for i := range grafts {
			w.parents[grafts[i].tree-w.first] = above[i]
		}
	}
}

// lightestAtRoots takes the grafts to the owners of their trees' roots, which keep one for each.
func (w *woods) lightestAtRoots(grafts []graft) []graft {
	trees := make([]uint32, len(grafts))
	for i, h := range grafts {
		trees[i] = h.tree
	}
	arrived, kept := engine.Send(w.x, shard.Address(shard.Route(w.x.Slots(), trees), grafts)).Data, grafts[:0]
	for _, h := range arrived {
		if place := &w.best[h.tree-w.first]; *place == Unreached {
			*place, kept = uint32(len(kept)), append(kept, h)
		} else if h.before(kept[*place].Edge) {
			kept[*place] = h
		}
	}
	for _, h := range kept {
		w.best[h.tree-w.first] = Unreached
	}
	return kept
}

// parentsOf asks other ranks only for their own labels. It is collective.
func (w *woods) parentsOf(labels []uint32) []uint32 {
	found := make([]uint32, len(labels))
	var foreign []uint32
	w.x.Did(len(labels), 0)
	for i, label := range labels {
		if label-w.first < w.x.Owned {
			found[i] = w.parents[label-w.first]
		} else {
			found[i], foreign = label, append(foreign, uint32(i))
		}
	}
	climb(w.x, found, foreign, w.parents)
	return found
}

// relabel gives every local vertex its new tree, and leaves each tree one head.
func (w *woods) relabel() {
	labels := make([]uint32, len(w.living))
	par.Pick(w.x.Team(), labels, w.labels, w.living)
	living, foreign := w.living[:0], map[uint32]uint32{}
	for i, label := range w.parentsOf(labels) {
		old, head := w.living[i], label-w.first
		if head >= w.x.Owned {
			if _, known := foreign[label]; !known {
				foreign[label] = old
			}
			head = foreign[label]
		}
		if w.heads[old], w.labels[old] = head, label; head == old {
			living = append(living, head)
		}
	}
	w.living = living
	w.x.Team().For(int(w.x.Owned), par.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			// The heads of the last round have been dealt with, and are the only ones that others read.
			if old := w.heads[v]; w.heads[old] != old || w.labels[v] != w.labels[old] {
				w.heads[v], w.labels[v] = w.heads[old], w.labels[old]
			}
		}
	})
	engine.Publish(w.x, w.labels)
}
