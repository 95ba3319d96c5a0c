package gmg

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/shard"
)

// A File is an open binary graph, whose header and table have been checked.
type File struct {
	Vertices, Edges int64
	Directed, Named bool
	// WeightBytes is 0, 4 or 8.
	WeightBytes int

	name     string
	data     io.ReaderAt
	cellBits uint
	cells    []cell
	// starts has where each cell's run begins in each section, and where the last ends.
	starts [sections][]int64
}

func (f *File) damaged(format string, args ...any) error {
	return fmt.Errorf("%s is truncated or damaged: %s", f.name, fmt.Sprintf(format, args...))
}

// Open reads the header and the table. Nothing is allocated that the file's size
// does not justify.
func Open(name string, data io.ReaderAt, size int64) (*File, error) {
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		return nil, errors.New("the binary format can be read only on a little-endian machine")
	}
	f := &File{name: name, data: data}
	if err := f.readHeader(); err != nil {
		return nil, err
	}
	cells := (f.Vertices-1)>>f.cellBits + 1
	tableAt := size - 4 - cells*cellSize
	if tableAt < headerSize {
		return nil, f.damaged("its header promises %d vertices, more than its %d bytes can hold", f.Vertices, size)
	}
	table := make([]byte, size-tableAt)
	if _, err := data.ReadAt(table, tableAt); err != nil {
		return nil, f.damaged("%v", err)
	}
	if end := len(table) - 4; checksum(table[:end]) != le.Uint32(table[end:]) {
		return nil, f.damaged("the checksum of its table is wrong")
	}
	f.cells = make([]cell, cells)
	copy(mem.Bytes(f.cells), table)
	return f, f.locate(tableAt)
}

func (f *File) readHeader() error {
	raw := make([]byte, headerSize)
	var h header
	n, _ := f.data.ReadAt(raw, 0) // what was not read fails the checksum
	_, _ = binary.Decode(raw, le, &h)
	switch {
	case string(h.Magic[:]) != Magic:
		return fmt.Errorf("%s is not in graphmeter's binary format", f.name)
	case n < headerSize || h.Checksum != checksum(raw[:headerSize-4]):
		return f.damaged("the checksum of its header is wrong")
	case h.Version != version:
		return fmt.Errorf("%s is in version %d of the binary format, but this program knows only version %d", f.name, h.Version, version)
	case h.Vertices == 0 || h.Vertices > ids.MaxVertices:
		return f.damaged("its header promises %d vertices, but there can be only 1 to %d", h.Vertices, ids.MaxVertices)
	case h.Flags >= narrowWeights|wideWeights || uint(h.CellBits) != shard.NewProfile(int(h.Vertices)).Shift:
		return f.damaged("its header has impossible settings")
	}
	f.Vertices, f.Edges, f.cellBits = int64(h.Vertices), int64(h.Edges), uint(h.CellBits)
	f.Directed, f.Named, f.WeightBytes = h.Flags&directed != 0, h.Flags&named != 0, int(h.Flags/narrowWeights*4)
	return nil
}

// locate works out where each run lies, and that the runs fill the file.
func (f *File) locate(end int64) error {
	const leastPerVertex = 8
	at := int64(headerSize)
	for section := range sections {
		for _, c := range f.cells {
			f.starts[section] = append(f.starts[section], at)
			if max(c.VertexBytes, c.OutArcs, c.InArcs) > uint64(end) || at > end {
				return f.damaged("its table promises more than its size can hold")
			}
			at += int64([]uint64{c.VertexBytes, 4 * c.OutArcs, uint64(f.WeightBytes) * c.OutArcs, 4 * c.InArcs}[section])
		}
		f.starts[section] = append(f.starts[section], at)
	}
	length := func(s Section) int64 { return f.starts[s][len(f.cells)] - f.starts[s][0] }
	out, in := length(Out)/4, length(In)/4
	agrees := out == 2*f.Edges && in == 0
	if f.Directed {
		agrees = out == f.Edges && in == f.Edges
	}
	if at != end || !agrees || f.Edges < 0 || length(vertexSection) < leastPerVertex*f.Vertices {
		return f.damaged("its table does not agree with its header and size")
	}
	return nil
}

// Profile returns how the edges spread over the vertices.
func (f *File) Profile() shard.Profile {
	profile := shard.NewProfile(int(f.Vertices))
	for i, c := range f.cells {
		profile.Ends[i] = c.OutArcs + c.InArcs
	}
	return profile
}
