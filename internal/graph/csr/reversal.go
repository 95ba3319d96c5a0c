package csr

import (
	"math/bits"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// A reversal appends the reverse of arcs to rows that have room for them, without atomics, and with work that
// does not grow with the threads. It goes in waves. First each stretch of sources deals its arcs out to
// lanes, which are ranges of the rows to fill. Then each lane takes its hands in order, so rows come out sorted.
type reversal[W any] struct {
	from, into               *Adjacency
	fromWeights, intoWeights []W
	filled                   []uint32 // by row of into
}

// A deal is the arcs of a stretch, lane by lane.
type deal[W any] struct {
	arcs    []Arc
	weights []W
	ends    []int // by lane
	buffers [2]mem.Buffer
}

// A laneMap leads from a cell, which is 1<<shift rows, to its lane.
type laneMap struct {
	of    []uint16
	shift uint
	lanes int
}

// run takes those arcs of the first rows that lie between the places that span returns.
func (r reversal[W]) run(team *par.Team, first uint32, span func(v uint32) (lo, hi uint64)) {
	if team.Size() == 1 {
		r.runAlone(first, span)
		return
	}
	const waves = 32 // so that the deals take a sixteenth of the memory of the rows
	cuts, lanes := r.from.Stretches(first), newLaneMap(r.into)
	deals := make([]deal[W], max(len(cuts)/waves, min(team.Size(), 4)))
	for ; len(cuts) > 1; cuts = cuts[min(len(deals), len(cuts)-1):] {
		wave := deals[:min(len(deals), len(cuts)-1)]
		team.Each(len(wave), func(_, i int) { r.deal(&wave[i], lanes, cuts[i], cuts[i+1], span) })
		team.Each(lanes.lanes, func(_, lane int) {
			for i := range wave {
				r.take(&wave[i], wave[i].ends[lane], wave[i].ends[lane+1])
			}
		})
	}
	for i := range deals {
		deals[i].buffers[0].Release()
		deals[i].buffers[1].Release()
	}
}

func (r reversal[W]) runAlone(first uint32, span func(v uint32) (lo, hi uint64)) {
	offsets, targets, filled := r.into.Offsets, r.into.Targets, r.filled
	for u := range first {
		start, end := span(u)
		for i, v := range r.from.Targets[start:end] {
			at := offsets[v] + uint64(filled[v])
			filled[v]++
			if targets[at] = u; r.intoWeights != nil {
				r.intoWeights[at] = r.fromWeights[start+uint64(i)]
			}
		}
	}
}

func newLaneMap(a *Adjacency) laneMap {
	const mostLanes, cellBits = 256, 14
	m := laneMap{shift: uint(max(bits.Len(uint(a.Rows())), cellBits) - cellBits), lanes: min(mostLanes, len(a.Targets)/arcsPerTask+1)}
	for row := 0; row < a.Rows(); row += 1 << m.shift {
		m.of = append(m.of, uint16(a.Offsets[row]*uint64(m.lanes)/uint64(len(a.Targets)+1)))
	}
	return m
}

func (r reversal[W]) deal(d *deal[W], lanes laneMap, lo, hi uint32, span func(v uint32) (lo, hi uint64)) {
	d.ends = append(d.ends[:0], make([]int, lanes.lanes+2)...)
	targets, laneOf, shift, counts, next := r.from.Targets, lanes.of, lanes.shift&31, d.ends[2:], d.ends[1:]
	for u := lo; u < hi; u++ {
		start, end := span(u)
		for _, v := range targets[start:end] {
			counts[laneOf[v>>shift]]++
		}
	}
	for lane := range counts {
		counts[lane] += next[lane]
	}
	arcs := mem.Borrow[Arc](&d.buffers[0], counts[lanes.lanes-1])
	clear(arcs) // which fetches it into this core's cache far faster than scattered writes would
	if d.arcs = arcs; r.intoWeights != nil {
		d.weights = mem.Borrow[W](&d.buffers[1], len(arcs))
	}
	for u := lo; u < hi; u++ {
		start, end := span(u)
		for i, v := range targets[start:end] {
			place := &next[laneOf[v>>shift]]
			if arcs[*place] = (Arc{v, u}); d.weights != nil {
				d.weights[*place] = r.fromWeights[start+uint64(i)]
			}
			*place++
		}
	}
}

func (r reversal[W]) take(d *deal[W], lo, hi int) {
	offsets, targets, filled := r.into.Offsets, r.into.Targets, r.filled
	for i, arc := range d.arcs[lo:hi] {
		at := offsets[arc.From] + uint64(filled[arc.From])
		filled[arc.From]++
		if targets[at] = arc.To; d.weights != nil {
			r.intoWeights[at] = d.weights[lo+i]
		}
	}
}
