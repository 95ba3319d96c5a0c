package gmg

import (
	"encoding/binary"
	"math"

	"graphmeter/comm"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/idorder"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
)

var le = binary.LittleEndian

type writer struct {
	*idorder.Graph
	team      *par.Team
	file      *outfile.File
	cellBits  uint
	cells     []cell   // this rank's
	positions []uint32 // by local id
	sorters   par.Private[idorder.Sorter]
}

// Write writes a graph whose ranks have whole cells, as the range partition gives
// them. It is collective.
func Write(c *comm.Comm, team *par.Team, file *outfile.File, g *idorder.Graph) error {
	w := &writer{Graph: g, team: team, file: file, cellBits: shard.NewProfile(int(g.Vertices)).Shift, sorters: par.NewPrivate[idorder.Sorter](team)}
	w.cells = make([]cell, (len(g.Order)+1<<w.cellBits-1)>>w.cellBits)
	w.findPositions(c)
	if err := file.Put(w.header()); err != nil {
		return err
	}
	for section, render := range [sections]func(int, []byte, *cell, []uint32) []byte{w.vertices, w.out, w.weights, w.in} {
		if err := w.section(Section(section), render); err != nil {
			return err
		}
	}
	table, _ := binary.Append(nil, le, comm.Gather(c, w.cells).Data) // of fixed size, so it cannot fail
	return file.Put(le.AppendUint32(table, checksum(table)))
}

func (w *writer) header() []byte {
	h := header{Magic: [8]byte([]byte(Magic)), Version: version, Vertices: uint64(w.Vertices), Edges: uint64(w.Edges), CellBits: uint32(w.cellBits)}
	for flag, holds := range map[uint32]bool{
		directed: w.Directed, named: w.Named, narrowWeights: w.Weighted && w.NarrowWeights, wideWeights: w.Weighted && !w.NarrowWeights,
	} {
		if holds {
			h.Flags |= flag
		}
	}
	data, _ := binary.Append(nil, le, h)
	return le.AppendUint32(data[:headerSize-4], checksum(data[:headerSize-4]))
}

func (w *writer) findPositions(c *comm.Comm) {
	tiers := make([]uint8, len(w.Order))
	for i, v := range w.Order {
		degree := w.Out.Degree(v)
		if w.Directed {
			degree += w.In.Degree(v)
		}
		tiers[i] = Tier(uint32(degree))
	}
	w.positions = make([]uint32, len(w.Index))
	for i, position := range Positions(tiers, comm.AllGather(c, CountTiers(tiers)), c.Rank()) {
		w.positions[w.Order[i]] = position
	}
	w.Publish(w.positions)
}

func (w *writer) section(s Section, render func(worker int, data []byte, c *cell, vertices []uint32) []byte) error {
	const cellsPerPiece = 64
	return w.file.Append(w.team, (len(w.cells)+cellsPerPiece-1)/cellsPerPiece, func(worker, piece int, data []byte) []byte {
		for i := piece * cellsPerPiece; i < min(len(w.cells), (piece+1)*cellsPerPiece); i++ {
			start := len(data)
			data = render(worker, data, &w.cells[i], w.Order[i<<w.cellBits:min(len(w.Order), (i+1)<<w.cellBits)])
			w.cells[i].Checksums[s] = checksum(data[start:])
		}
		return data
	})
}

func (w *writer) vertices(_ int, data []byte, c *cell, vertices []uint32) []byte {
	start := len(data)
	for _, v := range vertices {
		if data = le.AppendUint32(data, uint32(w.Out.Degree(v))); w.Directed {
			data = le.AppendUint32(data, uint32(w.In.Degree(v)))
		}
		if w.Named {
			data = append(le.AppendUint32(data, uint32(len(w.IDs.Names[v]))), w.IDs.Names[v]...)
		} else {
			data = le.AppendUint64(data, uint64(w.IDs.Numbers[v]))
		}
	}
	c.VertexBytes = uint64(len(data) - start)
	return data
}

func (w *writer) out(worker int, data []byte, c *cell, vertices []uint32) []byte {
	data, c.OutArcs = w.targets(worker, data, w.Out, vertices)
	return data
}

func (w *writer) in(worker int, data []byte, c *cell, vertices []uint32) []byte {
	if w.Directed {
		data, c.InArcs = w.targets(worker, data, w.In, vertices)
	}
	return data
}

func (w *writer) targets(worker int, data []byte, a *csr.Adjacency, vertices []uint32) (_ []byte, arcs uint64) {
	for _, v := range vertices {
		for _, arc := range w.sorters.Of(worker).Row(a, v, w.positions) {
			data, arcs = le.AppendUint32(data, arc.Index), arcs+1
		}
	}
	return data, arcs
}

func (w *writer) weights(worker int, data []byte, _ *cell, vertices []uint32) []byte {
	if !w.Weighted {
		return data
	}
	for _, v := range vertices {
		for _, arc := range w.sorters.Of(worker).Row(w.Out, v, w.positions) {
			if w.NarrowWeights {
				data = le.AppendUint32(data, math.Float32bits(float32(arc.Weight)))
			} else {
				data = le.AppendUint64(data, math.Float64bits(arc.Weight))
			}
		}
	}
	return data
}
