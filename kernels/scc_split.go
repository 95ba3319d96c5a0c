package kernels

import (
	"cmp"
	"math"
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/seeded"
)

// split gives each vertex a random lot, and finds the least lot that reaches it within its class, and the
// least that it reaches. The two are its new class.
// Where they are one lot, the vertex is in the component of the vertex that drew that.
func (s *strong) split() {
	x, open := s.x, s.open()
	from, to := s.leastLots(open, x.Out), s.leastLots(open, x.In)
	var found, pivots []uint32
	for _, v := range open {
		if s.class[v] = pair(uint32(from[v]), uint32(to[v])); from[v] == to[v] {
			found, pivots = append(found, v), append(pivots, uint32(from[v]))
		}
	}
	for i, label := range s.leastIndexes(found, pivots) {
		s.label(found[i], label)
	}
}

// leastLots has each rank pass the lots on as far as it can before it talks: the least first, so that a
// vertex changes once. A lot has its vertex's slot in the lower half.
func (s *strong) leastLots(open []uint32, a *csr.Adjacency) []uint64 {
	x := s.x
	lots := make([]uint64, x.Local())
	for v := range uint32(len(lots)) {
		lots[v] = pair(uint32(seeded.Hash(uint64(x.Index[v]))), x.SlotOf(v))
	}
	var stack, mirrors []uint32
	for news := slices.Clone(open); ; mirrors = mirrors[:0] {
		seeds := make([][2]uint64, len(news))
		for i, v := range news {
			seeds[i] = [2]uint64{lots[v], uint64(v)}
		}
		slices.SortFunc(seeds, func(a, b [2]uint64) int { return cmp.Compare(a[0], b[0]) })
		for _, seed := range seeds {
			lot, first := seed[0], uint32(seed[1])
			for stack = append(stack[:0], first); len(stack) > 0 && lots[first] == lot; {
				u := stack[len(stack)-1]
				stack = stack[:len(stack)-1]
				for _, v := range a.Row(u) {
					if lot >= lots[v] || s.class[v] != s.class[u] {
						continue
					}
					if lots[v] = lot; v < x.Owned {
						stack = append(stack, v)
					} else {
						mirrors = append(mirrors, v)
					}
				}
			}
		}
		most := engine.Note{int64(len(mirrors))}
		news = news[:0]
		engine.Reduce(x, lots, x.Distinct(mirrors), &most, func(_ int, vertices []uint32, theirs []uint64) {
			for i, v := range vertices {
				if theirs[i] < lots[v] {
					lots[v], news = theirs[i], append(news, v)
				}
			}
		})
		if most[0] == 0 {
			return lots
		}
	}
}

// leastIndexes returns, for each of some vertices, the least index of those on all ranks that have its pivot.
func (s *strong) leastIndexes(vertices, pivots []uint32) []uint32 {
	x := s.x
	claims := make([]bridge, len(vertices))
	for i, v := range vertices {
		claims[i] = bridge(pair(pivots[i], x.Index[v]))
	}
	slices.Sort(claims)
	least, first := slices.Repeat([]uint32{math.MaxUint32}, int(x.Owned)), x.Slots().Start(x.Comm().Rank())
	for _, claim := range engine.Send(x, hooksOf(x.Slots(), claims)).Data {
		pivot, index := claim.ends()
		least[pivot-first] = min(least[pivot-first], index)
	}
	return parentsOf(x, pivots, least)
}
