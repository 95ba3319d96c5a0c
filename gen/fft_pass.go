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
// Whether a jump makes an edge depends on all edges before it, so positions are
// taken strictly in turn, by one rank after another. The jumps themselves depend
// only on a vertex's own random stream, so threads draw them ahead.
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
	if c.Rank() > 0 {
		(*wire.End)(c).All().Transfer(nil, []wire.Message{{Peer: c.Rank() - 1, Data: mem.Bytes(p.room[lo:])}})
	}
	p.link(lo, hi)
	if c.Rank() < c.Size()-1 {
		(*wire.End)(c).All().Transfer([]wire.Message{{Peer: c.Rank() + 1, Data: mem.Bytes(p.room[hi:])}}, nil)
	}
	if c.Size() > 1 {
		copy(p.room, comm.Concat(c, p.room[lo:hi]).Data)
	}
}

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

func (p *pass) link(lo, hi int) {
	const block, grain = 2048, 64
	walks := make([]walk, block)
	var accepted [][2]uint32
	for first := lo; first < hi; first += block {
		walks = walks[:min(block, hi-first)]
		// A vertex needs at least as many jumps as it has room for, unless those
		// before it in the block take some of that.
		p.team.For(len(walks), grain, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				from, w := first+i, &walks[i]
				*w = walk{p.jumps.Fork(uint64(from)), from, from, min(len(p.order), (from/p.groupSize+1)*p.groupSize), w.drawn[:0]}
				for len(w.drawn) < int(p.room[from]) && p.next(w) {
					w.drawn = append(w.drawn, uint32(w.at))
				}
			}
		})
		accepted = accepted[:0]
		for i := range walks {
			accepted = p.accept(accepted, &walks[i])
		}
		p.emit(0, len(accepted), func(b *batch, lo, hi int) {
			for _, ends := range accepted[lo:hi] {
				b.join(p.order[ends[0]], p.order[ends[1]])
			}
		})
	}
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
