package engine

import (
	"math"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// A Wave is a [Search] across the ranks that needs no rows for mirrors, and works on a cut fragment too.
// A pull needs the level at the mirrors, and a push reaches mirrors whose owners must be told. So all ranks
// take the same way, unless the fragment has [fragment.PairRows].
type Wave struct {
	*Search
	x *Exchange
	// isNarrow says that the level is known to be too small for a pull.
	isNarrow bool
}

// pushFactor is what a push across ranks costs, if one within a rank costs 1.
const pushFactor = 3

// NewWave returns a wave that has reached nothing.
func NewWave(x *Exchange) *Wave {
	if x.Has(fragment.PairRows) {
		return &Wave{Search: NewSearch(x.Fragment), x: x}
	}
	return &Wave{newSearch(x.Fragment, uint32(x.Local()), x.Held()), x, !x.Cut}
}

// KeepParents has the wave fill in Parents. The vertices that it starts from are their own, and others have none until it finds them.
func (w *Wave) KeepParents(start []uint32) {
	w.Parents = mem.OnHeap[uint32](w.x.Local())
	par.Fill(w.x.Team(), w.Parents[:w.x.Owned], math.MaxUint32)
	for _, v := range start {
		w.Parents[v] = w.x.Index[v]
	}
}

// Restart has the wave go on as if it had reached just those vertices.
func (w *Wave) Restart(reached []uint32) {
	w.Reset()
	w.reached.AddAll(reached)
	w.isNarrow = false
}

// Advance appends to next the owned vertices that are one hop beyond a level and new. Both lists need
// room for all local ids. work is about the arcs of the level on the busiest rank, or 0 if the search is over.
func (w *Wave) Advance(next, level []uint32) (_ []uint32, work int) {
	x := w.x
	if x.alone() {
		return w.Search.Advance(next, level), len(level)
	}
	if work = w.workOf(level); w.isNarrow {
		w.markFrontier(level)
		return w.report(w.pushAll(next, level), work)
	}
	note := Note{int64(work), math.MaxInt64, w.wide(work)}
	if x.In != nil && !x.Has(fragment.PairRows) {
		note[1] = int64(w.pullCost(math.MaxInt))
	}
	frontier := PublishSet(x, level, &note)
	if work = int(note[0]); work == 0 {
		return next, 0
	}
	if x.Has(fragment.PairRows) {
		return w.Search.Advance(next, frontier), work
	}
	// With the mirrors known, a pull can only be cheaper than the note says.
	w.markFrontier(frontier)
	limit := pushFactor * work
	switch pulls := note[2] > 0 && (int(note[1]) < limit || comm.Max(x.Comm(), w.pullCost(limit)) < limit); {
	case !pulls:
		return w.report(w.pushAll(next, frontier[:csr.Below(frontier, x.Held())]), work)
	case x.Cut:
		return w.report(w.pull(next), work)
	}
	return w.pull(next), work
}

// wide is 1 if a level of that much work may be better pulled.
func (w *Wave) wide(work int) int64 {
	if work > 0 && w.mayPull(pushFactor*work) {
		return 1
	}
	return 0
}

// report takes the mirrors among the vertices found to their owners.
func (w *Wave) report(found []uint32, work int) (next []uint32, _ int) {
	x := w.x
	x.sorter.Sort(found)
	owned := csr.Below(found, x.Owned)
	next = found[:owned]
	note := Note{int64(work), int64(len(found)), w.wide(len(found) * (RowCost + int(x.Edges/x.Vertices)))}
	if w.Parents == nil {
		ReduceSet(x, found[owned:], &note, func(_ int, theirs []uint32) { next = w.reached.AppendNew(next, theirs) })
	} else {
		Reduce(x, w.Parents, found[owned:], &note, func(_ int, theirs, parents []uint32) {
			for i, v := range theirs {
				if !w.reached.Has(v) {
					w.Parents[v] = parents[i]
				}
			}
			next = w.reached.AppendNew(next, theirs)
		})
	}
	if w.isNarrow = note[2] == 0 && !x.Cut; note[1] == 0 {
		return next, 0
	}
	return next, int(note[0])
}

// workOf counts the arcs of a cut vertex on all ranks, as this rank has about as many of others' vertices.
func (w *Wave) workOf(level []uint32) (work int) {
	stride := len(level)/samples + 1
	for i := stride / 2; i < len(level); i += stride {
		work += stride * (RowCost + w.x.OutDegree(level[i]))
	}
	return work
}
