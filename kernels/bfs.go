package kernels

import (
	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// breadthFirst returns each vertex's distance from the source in hops.
func breadthFirst(x *engine.Exchange, p Params) (Result, error) {
	source, target, err := p.ends(x.Fragment)
	if err != nil {
		return Result{}, err
	}
	wave := engine.NewWave(x)
	if p.Parents && x.AnyParent && !target.isSet() {
		wave.KeepParents(source)
	}
	result := Result{Integers: hopsFrom(x, wave, source, target)}
	if wave.Parents != nil {
		result.Parents = wave.Parents[:x.Owned]
		return result, nil
	}
	if result.Distance = forgetBeyond(x, target, result.Integers, Unreached); p.Parents || target.isSet() {
		result.addTree(x, parentsByHops(x, result.Integers, source), p.Parents, target)
	}
	return result, nil
}

// hopsFrom has a new wave find the levels; only sets cross between ranks. Once several levels in a
// row were not worth a superstep, the ranks run ahead on their own, until a level is wide again.
func hopsFrom(x *engine.Exchange, wave *engine.Wave, source []uint32, target goal) []uint32 {
	hops := mem.OnHeap[uint32](int(x.Owned))
	par.Fill(x.Team(), hops, Unreached)
	var arena mem.Arena
	defer arena.Free()
	slack, ahead := x.Slack(), runAhead
	if x.IsSparseAndWhole(x.Out) {
		slack, ahead = widestPatch, hopsByPatches
	} else if x.Comm().Size() == 1 {
		ahead = nil
	}
	level, next := mem.In[uint32](&arena, x.Local()), mem.In[uint32](&arena, x.Local())
	level = level[:copy(level, source)]
	// A small world has about this many narrow levels at either end.
	narrow, patience := 0, 6
	for depth := uint32(0); ; depth++ {
		x.Team().For(len(level), par.Grain, func(_, lo, hi int) {
			for _, v := range level[lo:hi] {
				hops[v] = depth
			}
		})
		if target.isSet() && comm.Any(x.Comm(), valueAt(target, hops, Unreached) != Unreached) {
			return hops
		}
		if narrow == patience && ahead != nil {
			wave.Parents = nil // it will not come by all vertices
			if depth = ahead(x, hops, level, depth, target); depth == Unreached {
				return hops
			}
			level = resume(wave, hops, depth, level[:0], next[:0])
			narrow, patience = 0, 2*patience // each change of method takes a pass over the vertices
		}
		found, work := wave.Advance(next[:0], level)
		if work == 0 {
			return hops
		}
		if level, next, narrow = found, level, narrow+1; work > slack {
			narrow = 0
		}
	}
}

// resume forgets the hops beyond a depth, and appends the vertices at it to level.
func resume(wave *engine.Wave, hops []uint32, depth uint32, level, reached []uint32) []uint32 {
	for v, found := range hops {
		if found > depth {
			hops[v] = Unreached
		} else if reached = append(reached, uint32(v)); found == depth {
			level = append(level, uint32(v))
		}
	}
	wave.Restart(reached)
	return level
}
