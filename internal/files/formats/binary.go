package formats

import (
	"bytes"

	"graphmeter/comm"
	"graphmeter/internal/files/gmg"
)

func isBinary(f *File) bool { return bytes.HasPrefix(f.in.Head, []byte(gmg.Magic)) }

func openBinary(f *File, c *comm.Comm) error {
	data, size, err := f.in.RandomAccess(c)
	if err != nil {
		return err
	}
	f.packed, err = gmg.Open(f.in.Name, data, size)
	if err = c.Agree(err); err != nil {
		return err
	}
	f.info.Directed, f.symmetric, f.ids.named = f.packed.Directed, !f.packed.Directed, f.packed.Named
	f.read = func(r *reading) error { return r.c.Agree(r.unpack()) }
	return nil
}

// Packed returns the file if it is binary and is to be taken as it is. Package
// engine then copies its rows, and has no use for Read.
func (f *File) Packed() *gmg.File {
	if f.packed == nil || f.vertices != nil || f.info.Directed != f.packed.Directed {
		return nil
	}
	return f.packed
}

// unpack is the slow way, edge by edge. Every rank reads all ids.
func (r *reading) unpack() error {
	file := r.packed
	all, err := file.ReadRange(0, int(file.Vertices))
	if err != nil {
		return err
	}
	positions, idAt := gmg.Positions(all.Tiers, [][256]uint32{gmg.CountTiers(all.Tiers)}, 0), make([]int64, file.Vertices)
	for i, position := range positions {
		if file.Named {
			idAt[position] = r.sink.Intern([]byte(all.IDs.Names[i]))
		} else {
			idAt[position] = all.IDs.Numbers[i]
		}
	}
	shares := file.Profile().Cut(r.c.Size(), 0)
	own, err := file.ReadRange(shares.Start(r.c.Rank()), shares.Size(r.c.Rank()))
	if err != nil {
		return err
	}
	positions = positions[own.First:]
	return own.EachRow(r.team, gmg.Out, file.WeightBytes > 0, positions, func(worker, i int, targets []uint32, weights []byte) {
		p := r.parsers.Of(worker)
		p.Reset()
		p.Vertices = append(p.Vertices, idAt[positions[i]])
		for j, target := range targets {
			if r.info.Directed || file.Directed || target > positions[i] {
				p.add(idAt[positions[i]], idAt[target], file.Weight(weights, j))
			}
		}
		r.sink.Add(worker, &p.Batch)
	})
}

func writeBinary(w *writing) error { return gmg.Write(w.c, w.team, w.file.File, w.Graph) }
