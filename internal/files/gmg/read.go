package gmg

import (
	"cmp"
	"math"

	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// A Range is the vertices of some consecutive cells, in id order.
type Range struct {
	First uint32
	IDs   ids.Table
	// Degrees is by the sections Out and In. Those of In are 0 unless directed.
	Degrees [sections][]uint32
	Tiers   []uint8

	file *File
}

// read returns the runs of the cells [lo, hi), after checking them.
func (f *File) read(s Section, lo, hi int, buffer *mem.Buffer) ([]byte, error) {
	starts := f.starts[s]
	data := mem.Borrow[byte](buffer, int(starts[hi]-starts[lo]))
	if n, err := f.data.ReadAt(data, starts[lo]); n < len(data) {
		return nil, f.damaged("%v", err)
	}
	for i := lo; i < hi; i++ {
		if checksum(data[starts[i]-starts[lo]:starts[i+1]-starts[lo]]) != f.cells[i].Checksums[s] {
			return nil, f.damaged("the checksum of the bytes from %d on is wrong", starts[i])
		}
	}
	return data, nil
}

func (f *File) cellsOf(first uint32, vertices int) (lo, hi int) {
	if vertices == 0 {
		return 0, 0
	}
	return int(first >> f.cellBits), (int(first)+vertices-1)>>f.cellBits + 1
}

// ReadRange returns that many vertices from first on, which must be whole cells.
func (f *File) ReadRange(first uint32, vertices int) (*Range, error) {
	r := &Range{First: first, Tiers: make([]uint8, vertices), file: f}
	r.Degrees[Out], r.Degrees[In] = make([]uint32, vertices), make([]uint32, vertices)
	if f.Named {
		r.IDs.Names = make([]string, vertices)
	} else {
		r.IDs.Numbers = make([]int64, vertices)
	}
	lo, hi := f.cellsOf(first, vertices)
	data, err := f.read(vertexSection, lo, hi, new(mem.Buffer))
	if err != nil {
		return nil, err
	}
	for c := lo; c < hi; c++ {
		from, length := (c-lo)<<f.cellBits, f.cells[c].VertexBytes
		if !r.parseCell(data[:length], from, min(vertices, from+1<<f.cellBits), &f.cells[c]) {
			return nil, f.damaged("its vertices do not agree with its table")
		}
		data = data[length:]
	}
	if !ascends(r.IDs.Numbers) || !ascends(r.IDs.Names) {
		return nil, f.damaged("its ids are out of order")
	}
	return r, nil
}

func (r *Range) parseCell(data []byte, lo, hi int, c *cell) bool {
	valid := true
	take := func(n int) []byte {
		if n > len(data) {
			valid = false
			return make([]byte, 8)
		}
		taken := data[:n]
		data = data[n:]
		return taken
	}
	var out, in uint64
	for i := lo; i < hi && valid; i++ {
		if r.Degrees[Out][i] = le.Uint32(take(4)); r.file.Directed {
			r.Degrees[In][i] = le.Uint32(take(4))
		}
		if r.file.Named {
			r.IDs.Names[i] = string(take(int(le.Uint32(take(4)))))
		} else {
			r.IDs.Numbers[i] = int64(le.Uint64(take(8)))
		}
		out, in = out+uint64(r.Degrees[Out][i]), in+uint64(r.Degrees[In][i])
		r.Tiers[i] = Tier(r.Degrees[Out][i] + r.Degrees[In][i])
	}
	return valid && len(data) == 0 && out == c.OutArcs && in == c.InArcs
}

func ascends[T cmp.Ordered](list []T) bool {
	for i := 1; i < len(list); i++ {
		if list[i-1] >= list[i] {
			return false
		}
	}
	return true
}

// A Visit gets the row of a range's vertex i: the ascending positions of its
// neighbours, and the bytes of their weights if those were asked for.
type Visit func(worker, i int, targets []uint32, weights []byte)

// EachRow visits the rows of a section in parallel. positions has those of the
// range's own vertices.
func (r *Range) EachRow(team *par.Team, s Section, weighted bool, positions []uint32, visit Visit) error {
	const batchBytes = 256 << 10 // stays in cache from the read to the copy
	f := r.file
	lo, hi := f.cellsOf(r.First, len(r.Tiers))
	cuts := []int{lo}
	for c := lo + 1; c <= hi; c++ {
		if c == hi || f.starts[s][c]-f.starts[s][cuts[len(cuts)-1]] >= batchBytes {
			cuts = append(cuts, c)
		}
	}
	buffers, errs := par.NewPrivate[[2]mem.Buffer](team), make([]error, len(cuts))
	team.Each(len(cuts)-1, func(worker, batch int) {
		from, to := cuts[batch], cuts[batch+1]
		var weights []byte
		data, err := f.read(s, from, to, &buffers.Of(worker)[0])
		if err == nil && weighted {
			weights, err = f.read(weightSection, from, to, &buffers.Of(worker)[1])
		}
		targets := mem.Cast[uint32](data)
		for i := (from - lo) << f.cellBits; i < min(len(r.Tiers), (to-lo)<<f.cellBits) && err == nil; i++ {
			degree := int(r.Degrees[s][i])
			row, beside := targets[:degree], weights[:min(len(weights), degree*f.WeightBytes)]
			if !isRow(row, positions[i], uint32(f.Vertices)) {
				err = f.damaged("a list of neighbours is out of order or out of range")
				break
			}
			visit(worker, i, row, beside)
			targets, weights = targets[degree:], weights[len(beside):]
		}
		errs[batch] = err
	})
	return cmp.Or(errs...)
}

// isRow checks what the kernels take on trust: ascending, in range, and no loop.
func isRow(row []uint32, own, vertices uint32) bool {
	if len(row) == 0 {
		return true
	}
	at := csr.Below(row, own)
	return simd.Ascends(row) && row[len(row)-1] < vertices && (at == len(row) || row[at] != own)
}

// Weight returns weight i of the bytes that a Visit gets.
func (f *File) Weight(weights []byte, i int) float64 {
	switch f.WeightBytes {
	case 4:
		return float64(math.Float32frombits(le.Uint32(weights[4*i:])))
	case 8:
		return math.Float64frombits(le.Uint64(weights[8*i:]))
	}
	return 1
}
