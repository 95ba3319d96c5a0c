package csr

import (
	"math/bits"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

const (
	// A bucket and its sorting space fit a 1 MiB cache.
	bucketArcs = 1 << 15
	// Scattering to more places than this thrashes the TLB.
	mostBuckets = 2048
	// Buckets are made of cells: equal ranges of rows, whose arcs are counted.
	cellBits = 16
)

// A bucket holds all arcs of a range of rows. A key is the arc's row above
// columnBits of its column.
type bucket struct {
	firstRow, rows uint32
	columnBits     uint
	keys           []uint64
	weights        []float64
}

func (b *bucket) column(key uint64) uint32 { return uint32(key & (1<<(b.columnBits&63) - 1)) }

// scatter moves a list's arcs into buckets, and frees the list as it goes: the
// arcs are never in memory twice.
func scatter(team *par.Team, list List, rows, columns int, symmetric, weighted bool, arena *mem.Arena) []bucket {
	columnBits, shift := uint(bits.Len(uint(columns))), uint(max(bits.Len(uint(rows)), cellBits)-cellBits)
	// A lane holds a chunk twice while it moves it, and a begun page of every bucket.
	const chunksPerLane = 8
	lanes := min(team.Size(), max(2, len(list)/chunksPerLane))

	counts := make([][]int, lanes) // by lane and cell
	team.Each(lanes, func(_, lane int) {
		cells := make([]int, rows>>shift+1)
		for i := lane; i < len(list); i += lanes {
			countCells(cells, shift, list[i].Arcs, uint32(rows), symmetric)
		}
		counts[lane] = cells
	})

	total := list.Len()
	keys := mem.SparseIn[uint64](arena, total)
	var weights []float64
	if weighted {
		weights = mem.SparseIn[float64](arena, total)
	}
	plan := planBuckets(counts, max(bucketArcs, total/mostBuckets))
	plan.shift, plan.columnBits = shift, columnBits
	buckets := make([]bucket, len(plan.firstCell)-1)
	for i := range buckets {
		b, lo, hi := &buckets[i], plan.starts[i], plan.starts[i+1]
		b.columnBits, b.firstRow = columnBits, uint32(plan.firstCell[i]<<shift)
		b.rows = uint32(min(rows, plan.firstCell[i+1]<<shift)) - b.firstRow
		if b.keys = keys[lo:hi]; weights != nil {
			b.weights = weights[lo:hi]
		}
	}

	team.Each(lanes, func(_, lane int) {
		for i := lane; i < len(list); i += lanes {
			plan.place(plan.cursors[lane], list[i], keys, weights)
			list[i].Free()
		}
	})
	return buckets
}

// countCells also turns each arc of a symmetric graph to lead from the greater end that has a row.
func countCells(cells []int, shift uint, arcs []Arc, rows uint32, symmetric bool) {
	for i, arc := range arcs {
		if symmetric {
			from := max(arc.From, arc.To)
			if least := min(arc.From, arc.To); from >= rows {
				from = least
			}
			arc = Arc{from, from ^ arc.From ^ arc.To}
			arcs[i] = arc
		}
		cells[arc.From>>(shift&31)]++
	}
}

func (plan *bucketPlan) place(cursors []int, chunk *Chunk, keys []uint64, weights []float64) {
	bucketOf, shift, columnBits := plan.bucketOf, plan.shift&31, plan.columnBits&63
	for i, arc := range chunk.Arcs {
		cursor := &cursors[bucketOf[arc.From>>shift]]
		at := *cursor
		*cursor++
		if keys[at] = uint64(arc.From)<<columnBits | uint64(arc.To); weights != nil {
			weights[at] = chunk.Weight(i)
		}
	}
}

type bucketPlan struct {
	bucketOf          []uint16 // by cell
	firstCell, starts []int    // by bucket, and one more
	cursors           [][]int  // by lane and bucket
	shift, columnBits uint
}

// planBuckets groups cells into buckets of at least size arcs.
func planBuckets(counts [][]int, size int) bucketPlan {
	cells := len(counts[0])
	plan := bucketPlan{bucketOf: make([]uint16, cells), firstCell: []int{0}, starts: []int{0}, cursors: make([][]int, len(counts))}
	at, pending := 0, 0
	for cell := range cells {
		b := len(plan.starts) - 1
		plan.bucketOf[cell] = uint16(b)
		for _, lane := range counts {
			pending += lane[cell]
		}
		if pending < size && cell < cells-1 {
			continue
		}
		for i, lane := range counts {
			plan.cursors[i] = append(plan.cursors[i], at)
			for _, count := range lane[plan.firstCell[b] : cell+1] {
				at += count
			}
		}
		plan.firstCell, plan.starts, pending = append(plan.firstCell, cell+1), append(plan.starts, at), 0
	}
	return plan
}
