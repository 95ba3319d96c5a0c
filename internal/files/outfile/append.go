package outfile

import (
	"cmp"

	"graphmeter/comm"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/wire"
)

// A Render appends one piece of a rank's output. It runs on many threads, and may
// be asked for a piece twice.
type Render func(worker, piece int, text []byte) []byte

// Put appends rank 0's data.
func (f *File) Put(data []byte) error {
	pieces := 0
	if f.c.Rank() == 0 {
		pieces = 1
	}
	return f.Append(par.NewTeam(1), pieces, func(_, _ int, text []byte) []byte { return append(text, data...) })
}

// Append adds every rank's pieces, in the order of ranks and pieces.
func (f *File) Append(team *par.Team, pieces int, render Render) error {
	if !f.shared {
		return f.agree(f.funnel(team, pieces, render))
	}
	// A rank's place depends on the sizes before it. Rendering twice finds them
	// without holding the text in memory.
	var own int64
	if f.c.Rank() < f.c.Size()-1 {
		f.eachPiece(team, pieces, render, func(data []byte) { own += int64(len(data)) })
	}
	at := f.size
	for _, size := range comm.AllGather(f.c, own)[:f.c.Rank()] {
		at += size
	}
	var err error
	f.eachPiece(team, pieces, render, func(data []byte) {
		if err == nil {
			_, err = f.file.WriteAt(data, at)
		}
		at += int64(len(data))
	})
	f.size = comm.Max(f.c, at)
	return f.agree(err)
}

// eachPiece renders a few pieces at a time in parallel, and emits them in order.
func (f *File) eachPiece(team *par.Team, pieces int, render Render, emit func([]byte)) {
	texts := make([][]byte, min(pieces, 2*team.Size()))
	for first := 0; first < pieces; first += len(texts) {
		batch := texts[:min(len(texts), pieces-first)]
		team.Each(len(batch), func(worker, i int) {
			if batch[i] = render(worker, first+i, batch[i][:0]); f.compress != nil && len(batch[i]) > 0 {
				batch[i] = f.compress(batch[i])
			}
		})
		for _, data := range batch {
			if len(data) > 0 {
				emit(data)
			}
		}
	}
}

// funnel has rank 0 write everything. A length of 0 ends a rank's turn.
func (f *File) funnel(team *par.Team, pieces int, render Render) (err error) {
	length, w := []int{0}, (*wire.End)(f.c).All()
	if f.c.Rank() != 0 {
		send := func(data []byte) {
			length[0] = len(data)
			w.Transfer([]wire.Message{{Data: mem.Bytes(length)}}, nil)
			w.Transfer([]wire.Message{{Data: data}}, nil)
		}
		// Until its turn a rank works ahead, so that ranks render and compress side by side.
		const mostAhead = 32 << 20
		var ahead []byte
		hasTurn := false
		f.eachPiece(team, pieces, render, func(data []byte) {
			if hasTurn {
				send(data)
			} else if ahead = append(ahead, data...); len(ahead) >= mostAhead {
				send(ahead)
				ahead, hasTurn = nil, true
			}
		})
		if len(ahead) > 0 {
			send(ahead)
		}
		send(nil)
		return nil
	}
	write := func(data []byte) {
		_, failure := f.file.Write(data)
		f.size, err = f.size+int64(len(data)), cmp.Or(err, failure)
	}
	f.eachPiece(team, pieces, render, write)
	var buffer mem.Buffer
	for rank := 1; rank < f.c.Size(); {
		if w.Transfer(nil, []wire.Message{{Peer: rank, Data: mem.Bytes(length)}}); length[0] == 0 {
			rank++
			continue
		}
		data := mem.Borrow[byte](&buffer, length[0])
		w.Transfer(nil, []wire.Message{{Peer: rank, Data: data}})
		write(data)
	}
	return err
}
