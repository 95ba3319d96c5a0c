package engine

import (
	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
)

// A Wave is a [Search] across the ranks that needs no rows for mirrors, and works on a cut fragment too.
// A push then reaches mirrors, whose owners must be told, so all ranks have to take the same way.
type Wave struct {
	*Search
	x *Exchange
}

// NewWave returns a wave that has reached nothing, in memory of the arena.
func NewWave(x *Exchange, arena *mem.Arena) Wave {
	return Wave{newSearch(x.Fragment, arena, uint32(x.Local()), x.Held()), x}
}

// Restart has the wave go on as if it had reached just those vertices.
func (w Wave) Restart(reached []uint32) {
	w.Reset()
	w.reached.AddAll(reached)
}

// Advance appends to next the owned vertices that are one hop beyond a level and new. Both lists need
// room for all local ids. work is about the arcs of the level on the busiest rank, and 0 if it is empty on all.
func (w Wave) Advance(next, level []uint32) (_ []uint32, work int) {
	x := w.x
	if x.alone() {
		return w.Search.Advance(next, level), len(level)
	}
	work = w.workOf(level)
	note := Note{int64(work)}
	if work > 0 && w.mayPull(work) {
		note[1] = 1
	}
	frontier := PublishSet(x, level, &note)
	if work = int(note[0]); work == 0 {
		return next, 0
	}
	w.markFrontier(frontier)
	pulls := note[1] > 0 && !comm.Any(x.Comm(), x.Owned > 0 && !w.pullBeats(work))
	if pulls {
		next = w.pull(next)
	} else {
		next = w.pushAll(next, frontier[:csr.Below(frontier, x.Held())])
	}
	if pulls && !x.Cut {
		return next, work
	}
	x.sorter.Sort(next)
	owned := csr.Below(next, x.Owned)
	next, mirrors := next[:owned], next[owned:]
	ReduceSet(x, mirrors, nil, func(_ int, found []uint32) { next = w.reached.AppendNew(next, found) })
	return next, work
}

// workOf counts the arcs of a cut vertex on all ranks, as this rank has about as many of others' vertices.
func (w Wave) workOf(level []uint32) (work int) {
	stride := len(level)/samples + 1
	for i := stride / 2; i < len(level); i += stride {
		work += stride * (RowCost + w.x.OutDegree(level[i]))
	}
	return work
}
