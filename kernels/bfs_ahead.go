package kernels

import (
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// runAhead goes on with a search from the level at some depth. A rank takes as many levels as its slack
// allows before it talks, and corrects its hops when a shorter way comes in from elsewhere. So the supersteps
// follow the borders that a path crosses, and not its length.
//
// It returns [Unreached] at the end of the search, or the depth of a level that is better taken by all threads
// together. The hops up to that depth are then right.
func runAhead(x *engine.Exchange, hops, level []uint32, depth uint32, target goal) uint32 {
	var arena mem.Arena
	defer arena.Free()
	s := &scout{x: x, hops: mem.In[uint32](&arena, x.Local()), slack: x.Slack()}
	par.Fill(x.Team(), s.hops[copy(s.hops, hops):], Unreached)
	defer copy(hops, s.hops)
	s.wait(level)
	var heard []uint32
	if x.Cut {
		heard, s.improved = mem.In[uint32](&arena, x.Local()), slices.Clone(level)
	}
	for nearest := depth; nearest != Unreached; {
		note := engine.Note{}
		if s.explore(nearest) {
			note[1] = 1
		}
		note[0], note[2] = -int64(s.nearest()), -int64(valueAt(target, s.hops, Unreached))
		improved := x.SortDistinct(s.improved)
		owned := csr.Below(improved, x.Owned)
		s.improved = improved[:owned]
		engine.Reduce(x, s.hops, improved[owned:], &note, func(_ int, vertices, theirs []uint32) {
			for i, v := range vertices {
				if s.lower(v, theirs[i]) && x.Cut {
					s.improved = append(s.improved, v)
				}
			}
		})
		if nearest = uint32(-note[0]); nearest > uint32(-note[2]) {
			break
		} else if note[1] > 0 {
			return nearest
		}
		if x.Cut {
			s.publish(heard)
		}
		s.improved = s.improved[:0]
	}
	return Unreached
}

type scout struct {
	x     *engine.Exchange
	slack int
	hops  []uint32 // by local id
	// waiting has the vertices whose rows are yet to be followed, each below its hops of that time.
	waiting []uint64
	// improved has those whose hops other ranks must hear of.
	improved    []uint32
	level, next []uint32
}

func (s *scout) wait(vertices []uint32) {
	for _, v := range vertices {
		s.waiting = append(s.waiting, uint64(s.hops[v])<<32|uint64(v))
	}
}

func (s *scout) lower(v, hops uint32) bool {
	if hops >= s.hops[v] {
		return false
	}
	s.hops[v] = hops
	s.wait([]uint32{v})
	return true
}

// nearest returns the least hops that this rank has yet to follow, or to pass on.
func (s *scout) nearest() uint32 {
	least := uint32(Unreached)
	for _, entry := range s.waiting {
		least = min(least, uint32(entry>>32))
	}
	for _, v := range s.improved {
		least = min(least, s.hops[v])
	}
	return least
}

// explore stops at a wide level, and reports whether no rank has anything before it.
func (s *scout) explore(nearest uint32) (isWide bool) {
	slices.Sort(s.waiting)
	rest, depth := s.waiting, uint32(0)
	s.level = s.level[:0]
	for work := 0; work < s.slack && len(s.level)+len(rest) > 0; depth++ {
		if len(s.level) == 0 {
			depth = uint32(rest[0] >> 32)
		}
		for ; len(rest) > 0 && uint32(rest[0]>>32) == depth; rest = rest[1:] {
			if v := uint32(rest[0]); s.hops[v] == depth {
				s.level = append(s.level, v)
			}
		}
		const wideInSlacks = 8
		cost := s.x.Out.EstimateArcs(s.level) + engine.RowCost*len(s.level)
		if work += cost; cost > wideInSlacks*s.slack {
			isWide = depth == nearest
			break
		}
		s.x.Did(cost-engine.RowCost*len(s.level), len(s.level))
		s.follow(depth + 1)
	}
	s.waiting = append(s.waiting[:0], rest...)
	s.wait(s.level)
	return isWide
}

// follow replaces the level by the vertices that it brings to those hops.
func (s *scout) follow(hops uint32) {
	out, known, next := s.x.Out, s.hops, s.next[:0]
	for _, u := range s.level {
		for _, v := range out.Row(u) {
			if hops < known[v] {
				known[v], next = hops, append(next, v)
			}
		}
	}
	if s.x.Cut {
		s.improved = append(s.improved, next...)
	} else {
		next = slices.DeleteFunc(next, func(v uint32) bool {
			if v >= s.x.Owned {
				s.improved = append(s.improved, v)
			}
			return v >= s.x.Owned
		})
	}
	s.level, s.next = next, s.level
}

// publish tells the mirrors of a cut fragment, which have rows of their own.
func (s *scout) publish(heard []uint32) {
	owned := s.x.Distinct(s.improved)
	for _, v := range owned {
		heard[v] = s.hops[v]
	}
	for _, v := range engine.PublishChanged(s.x, heard, owned, nil)[len(owned):] {
		s.lower(v, heard[v])
	}
}
