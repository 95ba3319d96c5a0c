package gen

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/network/wire"
)

// A pass is Algorithm 1 of the paper, over one order of the vertices.
//
// Whether a jump makes an edge depends on all edges before it, so that one test goes
// strictly in turn, by one rank after another. The jumps themselves depend only on a
// vertex's own random stream, so all ranks and threads draw them ahead, and hand on their edges afterwards.
type pass struct {
	*emitter
	perAlpha  float64
	oneByOne  bool // LDBC's trials take the place of jumps
	effort    effort
	groupSize int
	jumps     seeded.Stream
	order     []uint32 // the vertex at each position
	room      []int32  // by position: edges that it may still take
}

func (p *pass) eachPosition(visit func(at int, v uint32)) {
	p.team.For(len(p.order), par.Grain, func(_, lo, hi int) {
		for at := lo; at < hi; at++ {
			visit(at, p.order[at])
		}
	})
}

// relay has each rank link its own positions, and leaves the same room on all.
func (p *pass) relay(c *comm.Comm) {
	lo, hi := share(c, len(p.order))
	if c.Size() == 1 { // a block at a time stays in cache, and wastes fewer jumps
		const block = 2048
		walks, accepted := make([]walk, block), [][2]uint32(nil)
		for first := lo; first < hi; first += block {
			accepted = p.acceptAll(accepted[:0], p.draw(walks[:min(block, hi-first)], first))
			p.emitAll(accepted)
		}
		return
	}
	// A rank changes the room up to the end of its last group, and no further.
	reached := func(at int) []byte { return mem.Bytes(p.room[at:max(at, p.groupEnd(at-1))]) }
	w, walks := (*wire.End)(c).All(), p.draw(make([]walk, hi-lo), lo)
	if c.Rank() > 0 {
		w.Transfer(nil, []wire.Message{{Peer: c.Rank() - 1, Data: reached(lo)}})
	}
	accepted := p.acceptAll(nil, walks)
	if c.Rank() < c.Size()-1 {
		w.Transfer([]wire.Message{{Peer: c.Rank() + 1, Data: reached(hi)}}, nil)
	}
	p.emitAll(accepted)
	copy(p.room, comm.Concat(c, p.room[lo:hi]).Data)
}

func (p *pass) groupEnd(at int) int { return min(len(p.order), (at/p.groupSize+1)*p.groupSize) }

// A walk is one vertex's way through the positions after its own.
type walk struct {
	random        seeded.Stream
	from, at, end int
	drawn         []uint32 // landings drawn ahead
}

// jump moves to the next landing, and reports whether there is one.
func (w *walk) jump(perAlpha float64) bool {
	step := (1/w.random.Unit() - 1) * perAlpha * float64(w.at-w.from)
	if step >= float64(w.end-w.at-1) {
		w.at = w.end
		return false
	}
	w.at += int(step) + 1
	return true
}

func (p *pass) next(w *walk) bool {
	if p.oneByOne {
		return w.try()
	}
	return w.jump(p.perAlpha)
}

// draw starts the walks from a position on. A vertex needs at least as many jumps as it has room
// for, unless those before it take some of that.
func (p *pass) draw(walks []walk, first int) []walk {
	const grain = 64
	p.team.For(len(walks), grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			from, w := first+i, &walks[i]
			*w = walk{p.jumps.Fork(uint64(from)), from, from, p.groupEnd(from), slices.Grow(w.drawn[:0], int(max(0, p.room[from])))}
			for len(w.drawn) < int(p.room[from]) && p.next(w) {
				w.drawn = append(w.drawn, uint32(w.at))
			}
		}
	})
	return walks
}

func (p *pass) acceptAll(accepted [][2]uint32, walks []walk) [][2]uint32 {
	for i := range walks {
		accepted = p.accept(accepted, &walks[i])
	}
	return accepted
}

func (p *pass) emitAll(accepted [][2]uint32) {
	p.emit(0, len(accepted), func(b *batch, lo, hi int) {
		for _, ends := range accepted[lo:hi] {
			b.join(p.order[ends[0]], p.order[ends[1]])
		}
	})
}

// accept links a vertex to each landing with room, until it has none itself.
func (p *pass) accept(accepted [][2]uint32, w *walk) [][2]uint32 {
	left, n := p.room[w.from], len(accepted)
	accepted = slices.Grow(accepted, int(max(left, 0)))[:n+int(max(left, 0))]
	to, landings := uint32(w.from), 0
	for ; left > 0 && (landings < len(w.drawn) || p.next(w)); landings++ {
		if to = uint32(w.at); landings < len(w.drawn) {
			to = w.drawn[landings]
		}
		taken := min(max(p.room[to], 0), 1) // a branch here would often be mispredicted
		accepted[n] = [2]uint32{uint32(w.from), to}
		n, left, p.room[to] = n+int(taken), left-taken, p.room[to]-taken
	}
	p.effort.edges += int64(p.room[w.from] - left)
	if p.room[w.from] = left; p.oneByOne {
		p.effort.trials += int64(int(to) - w.from)
	} else {
		p.effort.trials += int64(landings)
	}
	return accepted[:n]
}
