package gmg

import (
	"bytes"
	"os"
	"slices"
	"testing"

	"graphmeter/internal/machine/par"
)

// reseal mends the checksums, so that damage gets past them to the other checks.
func reseal(data []byte) {
	if len(data) < headerSize+4 {
		return
	}
	le.PutUint32(data[headerSize-4:], checksum(data[:headerSize-4]))
	end := len(data) - 4
	cells := le.Uint64(data[16:]) // as many as vertices, in a small file
	if cells > uint64(end/cellSize) {
		return
	}
	table := data[end-int(cells)*cellSize : end]
	le.PutUint32(data[end:], checksum(table))
	f, err := Open("g", bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return
	}
	for c := range f.cells {
		for s, starts := range f.starts {
			le.PutUint32(table[c*cellSize+24+4*s:], checksum(data[starts[c]:starts[c+1]]))
		}
	}
	le.PutUint32(data[end:], checksum(table))
}

// Whatever is accepted must be safe for the kernels, which check no bounds.
func FuzzRead(f *testing.F) {
	for _, name := range []string{"numbers", "names"} {
		data, err := os.ReadFile("../formats/testdata/v1-" + name + ".gmg")
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		data = slices.Clone(data)
		reseal(data)
		file, err := Open("g", bytes.NewReader(data), int64(len(data)))
		if err != nil {
			return
		}
		all, err := file.ReadRange(0, int(file.Vertices))
		if err != nil {
			return
		}
		positions := Positions(all.Tiers, [][256]uint32{CountTiers(all.Tiers)}, 0)
		for _, s := range []Section{Out, In} {
			_ = all.EachRow(par.NewTeam(1), s, s == Out, positions, func(_, i int, targets []uint32, weights []byte) {
				if !slices.IsSorted(targets) || slices.Contains(targets, positions[i]) ||
					(len(targets) > 0 && int64(slices.Max(targets)) >= file.Vertices) || (s == Out && len(weights) != len(targets)*file.WeightBytes) {
					t.Fatalf("vertex %d of %d has the row %v", i, file.Vertices, targets)
				}
			})
		}
	})
}
