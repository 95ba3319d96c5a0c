package shard

import (
	"math"
	"slices"
)

// A Grid lays ranks out row by row, near to a square. Its last row may be short.
type Grid struct{ Ranks, Columns int }

// NewGrid prefers full rows, if they need not be more than twice as long as the columns.
func NewGrid(ranks int) Grid {
	side := int(math.Ceil(math.Sqrt(float64(ranks))))
	for columns := side; columns*columns <= 2*ranks; columns++ {
		if ranks%columns == 0 {
			return Grid{ranks, columns}
		}
	}
	return Grid{ranks, side}
}

// Crossing returns the rank where the row of one meets the column of another. Where the short row
// has none, the other rows take turns to stand in.
func (g Grid) Crossing(from, to int) int {
	rank := from - from%g.Columns + to%g.Columns
	if rank >= g.Ranks {
		return from%g.Columns%(g.Ranks/g.Columns)*g.Columns + to%g.Columns
	}
	return rank
}

// Row returns, in order, the ranks through which one reaches the other columns.
func (g Grid) Row(rank int) (others []int) {
	for column := range g.Columns {
		if other := g.Crossing(rank, column); other != rank {
			others = append(others, other)
		}
	}
	slices.Sort(others)
	return others
}

// Feeders returns, in order, the other ranks whose row leads to this one.
func (g Grid) Feeders(rank int) (feeders []int) {
	row, shortRow := rank-rank%g.Columns, g.Ranks-g.Ranks%g.Columns
	for _, first := range [2]int{row, max(shortRow, row+g.Columns)} {
		for from := first; from < min(first+g.Columns, g.Ranks); from++ {
			if from != rank && g.Crossing(from, rank) == rank {
				feeders = append(feeders, from)
			}
		}
	}
	return feeders
}

// Column returns, in order, the other ranks of a rank's column.
func (g Grid) Column(rank int) (others []int) {
	for other := rank % g.Columns; other < g.Ranks; other += g.Columns {
		if other != rank {
			others = append(others, other)
		}
	}
	return others
}
