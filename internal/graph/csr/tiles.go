package csr

import (
	"slices"

	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// Tiles are rows whose arcs have been put in another order, so that sums over them stay in cache when the
// values do not fit it. Columns are cut into segments and rows into blocks. A block's arcs lie segment by
// segment, and each names its row and column within its tile. That is done in place, and takes no memory.
type Tiles struct {
	a        *Adjacency
	team     *par.Team
	segments int
	blocks   []uint32 // their bounds
	starts   []uint32 // by block, and then by segment and one more: where a tile begins in its block
}

const (
	segmentBits = simd.ColumnBits
	rowBits     = 32 - segmentBits
	blockArcs   = 1 << 18
)

// FewestTiled is the number of columns up to which tiles never pay.
const FewestTiled = 1 << 21

// PaysToTile reports whether many arcs of the first rows would each fetch a value from memory. They do not if they lead to the
// hubs, which come first, or to where the arcs before them did.
func (a *Adjacency) PaysToTile(rows uint32, columns int) bool {
	const windows, window = 32, 4096
	arcs := int(a.Offsets[rows])
	if columns <= FewestTiled || arcs < int(rows)*max(simd.Short, columns>>segmentBits/4) || arcs < windows*window {
		return false
	}
	misses := 0
	for i := range windows {
		sample := slices.Clone(a.Targets[arcs/windows*i:][:window])
		misses += linesOf(slices.DeleteFunc(sample, func(v uint32) bool { return v>>segmentBits == 0 }))
	}
	return 5*misses > windows*window
}

// linesOf returns how many cache lines hold a word for each of some vertices. It reorders them.
func linesOf(vertices []uint32) int {
	const perLine = 8
	slices.Sort(vertices)
	return len(slices.CompactFunc(vertices, func(v, w uint32) bool { return v/perLine == w/perLine }))
}

// Tile reorders the first rows, which nothing else may read until [Tiles.Restore].
func Tile(team *par.Team, a *Adjacency, rows uint32, columns int) *Tiles {
	t := &Tiles{a: a, team: team, segments: columns>>segmentBits + 1, blocks: []uint32{0}}
	for lo := uint32(0); lo < rows; t.blocks = append(t.blocks, lo) {
		fitting, _ := slices.BinarySearch(a.Offsets[lo+1:min(rows, lo+1<<rowBits)], a.Offsets[lo]+blockArcs)
		lo += uint32(fitting) + 1
	}
	t.starts = make([]uint32, (len(t.blocks)-1)*(t.segments+1))
	t.eachBlock(func(offsets []uint64, arcs, old, starts []uint32) {
		next, at := startsIn(offsets), 0
		for segment := range uint32(t.segments) {
			for row, end := range offsets[1:] {
				i, name := next[row], uint32(row)<<segmentBits
				for end := uint32(end - offsets[0]); i < end && old[i]>>segmentBits == segment; i, at = i+1, at+1 {
					arcs[at] = name | old[i]%(1<<segmentBits)
				}
				next[row] = i
			}
			starts[segment+1] = uint32(at)
		}
	})
	return t
}

// Restore makes rows of the tiles again.
func (t *Tiles) Restore() {
	t.eachBlock(func(offsets []uint64, arcs, old, starts []uint32) {
		next := startsIn(offsets)
		for segment := range uint32(t.segments) {
			for _, arc := range old[starts[segment]:starts[segment+1]] {
				arcs[next[arc>>segmentBits]] = segment<<segmentBits | arc%(1<<segmentBits)
				next[arc>>segmentBits]++
			}
		}
	})
}

func startsIn(offsets []uint64) []uint32 {
	starts := make([]uint32, len(offsets))
	for row, offset := range offsets {
		starts[row] = uint32(offset - offsets[0])
	}
	return starts
}

// eachBlock has rewrite replace the arcs of every block, of which old is a copy.
func (t *Tiles) eachBlock(rewrite func(offsets []uint64, arcs, old, starts []uint32)) {
	copies := par.NewPrivate[[]uint32](t.team)
	t.team.Each(len(t.blocks)-1, func(worker, block int) {
		offsets := t.a.Offsets[t.blocks[block] : t.blocks[block+1]+1]
		arcs, old := t.a.Targets[offsets[0]:offsets[len(offsets)-1]], copies.Of(worker)
		*old = append((*old)[:0], arcs...)
		rewrite(offsets, arcs, *old, t.startsOf(block))
	})
}

func (t *Tiles) startsOf(block int) []uint32 { return t.starts[block*(t.segments+1):][:t.segments+1] }

// Sum sets each row's sum of the values of its columns.
func (t *Tiles) Sum(sums, values []float64) {
	for segment := range t.segments {
		t.team.Each(len(t.blocks)-1, func(_, block int) {
			own, starts := sums[t.blocks[block]:t.blocks[block+1]], t.startsOf(block)
			if segment == 0 {
				clear(own)
			}
			simd.SumTile(own, values[segment<<segmentBits:], t.a.Targets[t.a.Offsets[t.blocks[block]]:][starts[segment]:starts[segment+1]])
		})
	}
}
