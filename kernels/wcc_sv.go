package kernels

import (
	"slices"
	"sync/atomic"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/par"
)

// shiloachVishkin labels components in the edge-parallel style of Shiloach and Vishkin (1982),
// which McColl et al.'s benchmark of dynamic graphs prescribes. In each round every edge hooks the
// greater of its two labels under the other, and pointer jumping flattens the trees.
//
// A label is an index, and its parent is with the rank that has the slot of that number.
func shiloachVishkin(x *engine.Exchange) Result {
	first := x.Slots().Start(x.Comm().Rank())
	labels, parents := slices.Clone(x.Index), make([]uint32, x.Owned)
	for i := range parents {
		parents[i] = first + uint32(i)
	}
	for round := 1; ; round++ {
		if !comm.Any(x.Comm(), hook(x, labels, parents)) {
			return Result{Integers: labels[:x.Owned], Iterations: round}
		}
		for moved := true; moved; {
			moved = comm.Any(x.Comm(), jump(x, parents, parents))
		}
		jump(x, labels[:x.Owned], parents)
		engine.Publish(x, labels)
	}
}

// hook looks at all edges, and reports whether any joins two labels.
func hook(x *engine.Exchange, labels, parents []uint32) bool {
	first := x.Slots().Start(x.Comm().Rank())
	remote := par.NewPrivate[[]bridge](x.Team())
	var hooked atomic.Bool
	x.ForOwned(x.Both, func(worker int, lo, hi uint32) {
		found := false
		for v := lo; v < hi; v++ {
			own, least := labels[v], labels[v]
			for _, w := range x.Both.Row(v) {
				least = min(least, labels[w])
			}
			if least == own {
				continue
			}
			if found = true; own-first < x.Owned {
				lowerLabel(&parents[own-first], least)
			} else {
				*remote.Of(worker) = append(*remote.Of(worker), newBridge(own, least))
			}
		}
		if found {
			hooked.Store(true)
		}
	})
	bridges := par.Drain(nil, remote)
	slices.Sort(bridges)
	for _, b := range engine.Send(x, hooksOf(x.Slots(), bridges)).Data {
		high, low := b.ends()
		lowerLabel(&parents[high-first], low)
	}
	return hooked.Load()
}

// jump replaces each label by its parent, and reports whether any changed.
func jump(x *engine.Exchange, labels, parents []uint32) bool {
	first := x.Slots().Start(x.Comm().Rank())
	remote := par.NewPrivate[[]uint32](x.Team())
	var moved atomic.Bool
	x.Team().For(len(labels), par.Grain, func(worker, lo, hi int) {
		changed := false
		for i := lo; i < hi; i++ {
			if place := labels[i] - first; place >= x.Owned {
				*remote.Of(worker) = append(*remote.Of(worker), uint32(i))
			} else if parent := atomic.LoadUint32(&parents[place]); parent != labels[i] {
				par.StoreRelaxed(&labels[i], parent)
				changed = true
			}
		}
		if changed {
			moved.Store(true)
		}
	})
	return climb(x, labels, par.Drain(nil, remote), parents) || moved.Load()
}
