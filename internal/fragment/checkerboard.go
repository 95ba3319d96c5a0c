package fragment

import "graphmeter/internal/network/shard"

// A checkerboard lays the ranks that own vertices out in a grid, and puts an arc where the row of its
// source's owner meets the column of its target's. A vertex then has mirrors in one row and one column.
type checkerboard struct {
	grid shard.Grid
	idle int
}

func (b *checkerboard) isLaid() bool { return b.grid.Ranks > 0 }

// place takes the owners of an arc's ends.
func (b *checkerboard) place(from, to int) int {
	return b.idle + b.grid.Crossing(from-b.idle, to-b.idle)
}

// layCheckerboard decides where the next assembly puts the arcs.
func (f *Fragment) layCheckerboard(idle int) {
	if workers := f.comm.Size() - idle; workers > 1 {
		f.board, f.Cut = checkerboard{shard.NewGrid(workers), idle}, true
	}
}

// IsSource reports whether rows of In may list a mirror. On a checkerboard a mirror either has a row, or
// is listed in some.
func (f *Fragment) IsSource(mirror uint32) bool { return !f.board.isLaid() || f.In.Degree(mirror) == 0 }
