package engine

import (
	"math/bits"
	"sync/atomic"

	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/simd"
)

// A Search advances a frontier level by level. For each level it takes
// the cheaper of two ways (Beamer, Asanović and Patterson, 2012): it pushes along
// the frontier's out-edges, or has unreached vertices pull along their in-edges.
// Without [fragment.InEdges] it always pushes.
type Search struct {
	// Parents, if not nil, gets for each local id that is found the index of some vertex that has led to it.
	Parents []uint32

	f *fragment.Fragment
	// It finds the local ids below reach, and those below pullers can pull.
	reach, pullers uint32
	reached        bitset.Set // by local id
	fresh          bitset.Set // found by the step under way
	pushers        par.Private[pusher]
}

// A pusher is one thread's part in a push. Threads that wrote to one set would
// take its cache lines from each other, so each has its own.
type pusher struct {
	seen              bitset.Set
	candidates, found []uint32
}

// NewSearch returns a search that has reached nothing. It finds only owned vertices, so the fragment
// needs [fragment.MirrorRows].
func NewSearch(f *fragment.Fragment) *Search { return newSearch(f, f.Owned, f.Owned) }

func newSearch(f *fragment.Fragment, reach, pullers uint32) *Search {
	return &Search{nil, f, reach, pullers, bitset.New(f.Local()), bitset.New(int(reach)), par.NewPrivate[pusher](f.Team())}
}

// Reset forgets what was reached.
func (s *Search) Reset() {
	clear(s.reached)
	for p := range s.pushers.All {
		clear(p.seen)
	}
}

// Advance appends to next the owned vertices that are one hop beyond the
// frontier and new. The frontier is the last level, and then its mirrors.
func (s *Search) Advance(next, frontier []uint32) []uint32 {
	s.markFrontier(frontier)
	if cost := s.pushCost(frontier); s.mayPull(cost) && s.pullCost(cost) < cost {
		return s.pull(next)
	}
	return s.pushAll(next, frontier)
}

// markFrontier knows that this rank's own part is marked already, unless it is the start.
func (s *Search) markFrontier(frontier []uint32) {
	s.reached.AddAll(frontier[:min(1, len(frontier))])
	s.reached.AddAll(frontier[csr.Below(frontier, s.f.Owned):])
}

func (s *Search) pushCost(frontier []uint32) int {
	return s.f.Out.EstimateArcs(frontier) + RowCost*len(frontier)
}

func (s *Search) pushAll(next, frontier []uint32) []uint32 {
	arcs := s.f.Out.EstimateArcs(frontier)
	s.f.Did(arcs, len(frontier))
	s.f.Team().For(len(frontier), GrainFor(len(frontier), arcs), func(worker, lo, hi int) {
		s.push(s.pushers.Of(worker), frontier[lo:hi])
	})
	return s.collect(next)
}

// collect appends what the pushers have found, once each. A large level comes out
// in order, which the next step reads faster.
func (s *Search) collect(next []uint32) []uint32 {
	inOrder := par.Total(s.pushers, func(p *pusher) int { return len(p.found) }) > len(s.fresh)/2
	if inOrder {
		clear(s.fresh)
	}
	for p := range s.pushers.All {
		if inOrder && len(p.found) > 0 {
			for i, word := range p.seen {
				s.fresh[i] |= word &^ s.reached[i]
			}
		} else {
			next = s.reached.AppendNew(next, p.found)
		}
		p.found = p.found[:0]
	}
	if inOrder {
		return s.takeFresh(next)
	}
	return next
}

func (s *Search) takeFresh(next []uint32) []uint32 {
	bitset.Union(s.reached, s.fresh)
	return s.fresh.AppendTo(next, 0)
}

// GrainFor returns how many vertices make a task, when that many of them have
// that many arcs.
func GrainFor(vertices, arcs int) int {
	const arcsPerTask = 1 << 12
	return max(1, vertices*arcsPerTask/(arcs+RowCost*vertices+1))
}

func (s *Search) push(p *pusher, frontier []uint32) {
	if p.seen == nil {
		p.seen = bitset.New(int(s.reach))
	}
	out, reach := s.f.Out, s.reach
	reached, seen, found := s.reached, p.seen, p.found
	for i, u := range frontier {
		row, known := out.Row(u), len(found)
		if len(row) >= simd.Short {
			out.PrefetchAfter(frontier, i)
			p.candidates = reached.AppendOthers(p.candidates[:0], row[:csr.Below(row, reach)])
			row = p.candidates
		}
		for _, v := range row {
			if v < reach && (reached[v/64]|seen[v/64])>>(v%64)&1 == 0 {
				seen.Add(v)
				found = append(found, v)
			}
		}
		if s.Parents != nil {
			s.adopt(u, found[known:])
		}
	}
	// Beyond this many, collect reads the sets instead.
	p.found = found[:min(len(found), len(s.fresh)/2+1)]
}

func (s *Search) adopt(parent uint32, children []uint32) {
	index, isShared := s.f.Index[parent], len(s.pushers) > 1
	for _, v := range children {
		if isShared { // another thread may find it too
			atomic.StoreUint32(&s.Parents[v], index)
		} else {
			s.Parents[v] = index
		}
	}
}

// pull may test against all that is reached: an unreached vertex has no
// in-neighbour in a level before the last.
func (s *Search) pull(next []uint32) []uint32 {
	const grain = 32 // words
	words := bitset.Words(int(s.pullers))
	clear(s.fresh[words:])
	s.f.Did(int(s.pullers), 0) // most rows are skipped, or end at once
	s.f.Team().For(words, grain, func(_, lo, hi int) {
		for word := lo; word < hi; word++ {
			first := uint32(word * 64)
			s.fresh[word] = s.pullWord(first, ^s.reached[word]&(^uint64(0)>>max(0, 64-int(s.pullers-first))))
		}
	})
	return s.takeFresh(next)
}

// pullWord returns those of 64 vertices that have a reached in-neighbour. Most
// find it first in their row. Trying that for all, without a branch on the
// outcome, lets the cache misses overlap.
func (s *Search) pullWord(first uint32, unreached uint64) (fresh uint64) {
	in, reached := s.f.In, s.reached
	for rest := unreached; rest != 0; rest &= rest - 1 {
		bit := uint32(bits.TrailingZeros64(rest))
		if row := in.Row(first + bit); len(row) > 0 {
			fresh |= reached[row[0]/64] >> (row[0] % 64) & 1 << (bit % 64)
		} else {
			unreached &^= rest & -rest
		}
	}
	if s.Parents != nil {
		return s.pullParents(first, fresh, unreached&^fresh)
	}
	for rest := unreached &^ fresh; rest != 0; rest &= rest - 1 {
		if simd.AnyMember(reached, in.Row(first+uint32(bits.TrailingZeros64(rest)))) {
			fresh |= rest & -rest
		}
	}
	return fresh
}

// pullParents ends pullWord while the rows are in cache. It takes the vertices whose first neighbour is reached, and the others.
func (s *Search) pullParents(first uint32, fresh, others uint64) uint64 {
	in, index, parents := s.f.In, s.f.Index, s.Parents
	for rest := fresh; rest != 0; rest &= rest - 1 {
		v := first + uint32(bits.TrailingZeros64(rest))
		parents[v] = index[in.Targets[in.Offsets[v]]]
	}
	for rest := others; rest != 0; rest &= rest - 1 {
		v := first + uint32(bits.TrailingZeros64(rest))
		if row := in.Row(v); simd.AnyMember(s.reached, row) {
			parents[v], fresh = index[row[firstReached(row, s.reached)]], fresh|rest&-rest
		}
	}
	return fresh
}

func firstReached(row []uint32, reached bitset.Set) int {
	for i, u := range row {
		if reached.Has(u) {
			return i
		}
	}
	return len(row)
}

const (
	// RowCost is what it costs to begin a row, in arcs: about a cache miss.
	RowCost = 16
	// samples is how many vertices an estimate looks at.
	samples = 128
)

func (s *Search) mayPull(pushCost int) bool { return s.f.In != nil && pushCost >= int(s.pullers)/4 }

// pullCost tries a pull on a sample of the vertices, until it passes a limit. Counting unreached edges
// would not do: in a graph of great diameter most of them lead nowhere yet.
func (s *Search) pullCost(limit int) (cost int) {
	rows := int(s.pullers)
	stride := rows/samples + 1
	for v := stride / 2; v < rows && cost < limit; v += stride {
		if !s.reached.Has(uint32(v)) {
			cost += stride * (RowCost + firstReached(s.f.In.Row(uint32(v)), s.reached))
		}
	}
	return cost
}
