package fragment

import (
	"math/bits"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/network/wire"
)

// roundArcs bounds a round of routing: little memory, but some kilobytes for each rank.
func (f *Fragment) roundArcs() int { return min(max(1<<16, f.comm.Size()<<10), 1<<20) }

// route sends each arc to the ranks that keep it, in bounded rounds, and frees
// the list as it goes.
func (f *Fragment) route(arcs csr.List, owners *shard.Bounds, weighted bool) (received csr.List) {
	c, most := f.comm, f.roundArcs()
	if c.Size() == 1 {
		return arcs
	}
	rounds := 0
	for _, chunk := range arcs {
		rounds += (len(chunk.Arcs) + most - 1) / most
	}
	post := arcPost{f: f, owners: owners, packer: packer{endBits: uint(bits.Len64(uint64(f.Vertices - 1)))}}
	var inbox shard.Inbox[byte]
	done := 0 // arcs of the first chunk
	for range comm.Max(c, rounds) {
		var part csr.Chunk
		if len(arcs) > 0 {
			end := min(done+most, len(arcs[0].Arcs))
			if part.Arcs = arcs[0].Arcs[done:end]; weighted && arcs[0].Weights != nil {
				part.Weights = arcs[0].Weights[done:end]
			}
			done = end
		}
		f.Did(len(part.Arcs)/2, 0)
		in := inbox.Shuffle(c, post.sort(&part))
		mem.Discard(part.Arcs)
		mem.Discard(part.Weights)
		for rank := range c.Size() {
			post.unpack(&received, in.Of(rank))
		}
		if len(arcs) > 0 && done == len(arcs[0].Arcs) {
			arcs[0].Free()
			arcs, done = arcs[1:], 0
		}
	}
	// What the fragment is built from is now at its largest.
	for _, buffer := range []*mem.Buffer{&post.ranks, &post.out, &post.arcs, &post.weights} {
		buffer.Release()
	}
	received.Shrink()
	return received
}

// An arcPost holds the buffers of a round, for use in the next.
type arcPost struct {
	packer
	f          *Fragment
	owners     *shard.Bounds
	ranks, out mem.Buffer
}

// sort packs a chunk's arcs into a parcel for each rank.
func (p *arcPost) sort(chunk *csr.Chunk) comm.Parcels[byte] {
	ranks, nowhere := p.destinations(chunk.Arcs), p.owners.Ranks()
	counts := make([]int, nowhere+1)
	for _, rank := range ranks {
		counts[rank]++
	}
	form := p.formFor(chunk.Weights)
	for rank, count := range counts {
		counts[rank] = form.parcelBytes(count)
	}
	offsets := wire.OffsetsOf(counts)
	data, cursors := mem.Borrow[byte](&p.out, offsets[nowhere+1]), counts
	for rank := range cursors {
		cursors[rank] = offsets[rank] + form.begin(data[offsets[rank]:offsets[rank+1]])
	}
	turns := p.f.board.isLaid() && !p.f.Directed
	for i, arc := range chunk.Arcs {
		first, second, weight := &cursors[ranks[2*i]], &cursors[ranks[2*i+1]], form.weightWord(chunk.Weight(i))
		*first += form.put(data[*first:], arc, weight)
		if turns {
			arc.From, arc.To = arc.To, arc.From
		}
		*second += form.put(data[*second:], arc, weight)
	}
	return comm.Parcels[byte]{Data: data, Offsets: offsets[:nowhere+1]}
}

// destinations returns two ranks for each arc. If one is enough, the second is past the last rank,
// which spares a branch in packing.
func (p *arcPost) destinations(arcs []csr.Arc) []uint32 {
	ranks, board, nowhere := mem.Borrow[uint32](&p.ranks, 2*len(arcs)), &p.f.board, p.owners.Ranks()
	for i, arc := range arcs {
		first, second := p.owners.Owner(arc.From), p.owners.Owner(arc.To)
		if board.isLaid() {
			if first, second = board.place(first, second), board.place(second, first); p.f.Directed {
				second = nowhere
			}
		} else if first == second {
			second = nowhere
		}
		ranks[2*i], ranks[2*i+1] = uint32(first), uint32(second)
	}
	return ranks
}
