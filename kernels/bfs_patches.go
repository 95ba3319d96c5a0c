package kernels

import (
	"slices"
	"sync/atomic"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/par"
)

// hopsByPatches is [runAhead] for the threads of a single rank; see [front].
func hopsByPatches(x *engine.Exchange, hops, level []uint32, depth uint32, target goal) uint32 {
	f, arounds := front[uint32]{entries: level}, par.NewPrivate[[]uint32](x.Team())
	for len(f.entries) > 0 && depth < valueAt(target, hops, Unreached) {
		end := depth + stride
		exact := end
		f.advance(x.Team(), func(worker int, patch []uint32) []uint32 {
			at, arcs, rows := depth, 0, 0
			for around := arounds.Of(worker); at < end && len(patch) < widestPatch; at++ {
				*around = x.Out.AppendRows((*around)[:0], patch)
				arcs, rows = arcs+len(*around), rows+len(patch)
				patch = appendLowered(patch[:0], *around, hops, at+1)
			}
			x.Did(arcs, rows)
			lowerLabel(&exact, at)
			return patch
		})
		if depth = exact; depth < end {
			return depth
		}
		f.entries = slices.DeleteFunc(f.entries, func(v uint32) bool { return hops[v] < end })
	}
	return Unreached
}

// appendLowered brings the candidates to a depth, and appends those that were farther. It overwrites the candidates.
func appendLowered(level, candidates, hops []uint32, depth uint32) []uint32 {
	farther := 0
	for _, v := range candidates {
		candidates[farther] = v
		farther += oneIf(atomic.LoadUint32(&hops[v]) > depth)
	}
	for _, v := range candidates[:farther] {
		if lowerLabel(&hops[v], depth) {
			level = append(level, v)
		}
	}
	return level
}
