// Package gmg reads and writes graphmeter's binary format, which holds a graph
// nearly as it lies in memory. docs/formats.md has the layout.
package gmg

import (
	"hash/crc32"
	"math"
)

// Magic begins every file. As in PNG, it shows damage by a text-mode transfer.
const Magic = "\x89GMG\r\n\x1a\n"

const version = 1

// Flags.
const (
	directed = 1 << iota
	named
	narrowWeights
	wideWeights
)

// All numbers are little-endian.
type header struct {
	Magic           [8]byte
	Version, Flags  uint32
	Vertices, Edges uint64
	// CellBits says that a cell is 2^CellBits vertices, consecutive in id order.
	CellBits uint32
	Checksum uint32 // of all above
}

const headerSize = 40

// A Section has one run of bytes for each cell.
type Section int

// The sections, in the order of the file.
const (
	vertexSection Section = iota
	Out
	weightSection
	In
	sections
)

// A cell is a line of the table that ends the file.
type cell struct {
	VertexBytes, OutArcs, InArcs uint64
	Checksums                    [sections]uint32
}

const cellSize = 40

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksum(data []byte) uint32 { return crc32.Checksum(data, castagnoli) }

// Tier falls by 4 for each doubling of the degree: it is a float's exponent and
// first two bits. A file names a vertex by its position in the order of tiers, so
// this function is part of the format.
func Tier(degree uint32) uint8 {
	const one = 127 << 2
	return 255 - uint8(math.Float32bits(float32(degree)+1)>>21-one)
}

// Positions returns each vertex's place in the order by tier, then by id. counts
// has the number of vertices in each tier, for each rank.
func Positions(tiers []uint8, counts [][256]uint32, rank int) []uint32 {
	var next [256]uint32
	before := uint32(0)
	for tier := range next {
		for r := range counts {
			if r == rank {
				next[tier] = before
			}
			before += counts[r][tier]
		}
	}
	positions := make([]uint32, len(tiers))
	for i, tier := range tiers {
		positions[i] = next[tier]
		next[tier]++
	}
	return positions
}

// CountTiers returns the number of vertices in each tier.
func CountTiers(tiers []uint8) (counts [256]uint32) {
	for _, tier := range tiers {
		counts[tier]++
	}
	return counts
}
