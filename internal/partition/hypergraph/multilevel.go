package hypergraph

import (
	"math"
	"math/bits"
	"slices"

	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
)

const (
	// Results vary by some percent from seed to seed, so the best of several is kept.
	attempts = 2
	// growths is how many bisections are tried on a coarsest
	growths = 6
	// coarsestPerPart is how many vertices coarsening leaves for each part.
	coarsestPerPart = 50
	// leeway lets parts be too heavy at first. At a tight limit nearly every part is
	// full, and no move is allowed.
	leeway = 0.03
)

// Partition returns a part for each vertex, such that no part weighs more than limit
// if the weights allow that. The same seed gives the same result.
//
// The method is multilevel (Karypis and Kumar, 1999): it clusters vertices level by
// level, partitions the smallest hypergraph by recursive bisection, and refines on
// the way back.
func (h *Hypergraph) Partition(team *par.Team, parts int, limit int64, seed uint64) []uint32 {
	type outcome struct {
		assigned []uint32
		rank     []int64
	}
	return slices.MinFunc(par.Map(team, attempts, 1, func(attempt, _ int) outcome {
		random := seeded.Stream(seed).Fork(uint64(attempt))
		assigned := h.partition(&random, parts, limit)
		return outcome{assigned, []int64{h.overload(assigned, parts, limit), h.cost(assigned, parts)}}
	}), func(a, b outcome) int { return slices.Compare(a.rank, b.rank) }).assigned
}

func (h *Hypergraph) partition(random *seeded.Stream, parts int, limit int64) []uint32 {
	if parts == 1 || len(h.weights) == 0 {
		return make([]uint32, len(h.weights))
	}
	if parts > mostAtOnce {
		return h.bisect(random, parts, limit, (*Hypergraph).partition)
	}
	loose := slices.Repeat([]int64{limit + int64(leeway*float64(limit))}, parts)
	first := h.multilevel(random, loose, nil, func(coarse *Hypergraph) *state {
		return newState(coarse, coarse.bisectAll(random, parts, loose[0]), loose)
	})
	// Clustering again, within the parts, gives refinement new groups to move.
	return h.multilevel(random, slices.Repeat([]int64{limit}, parts), first, nil)
}

func (h *Hypergraph) bisectAll(random *seeded.Stream, parts int, limit int64) []uint32 {
	if parts == 1 || len(h.weights) == 0 {
		return make([]uint32, len(h.weights))
	}
	return h.bisect(random, parts, limit, (*Hypergraph).bisectAll)
}

// bisect cuts the hypergraph in two, and has each half divided further. A cut net
// goes on in both halves, so the costs add up.
func (h *Hypergraph) bisect(random *seeded.Stream, parts int, limit int64, divide func(*Hypergraph, *seeded.Stream, int, int64) []uint32) []uint32 {
	total, shares := float64(h.totalWeight()), [2]int{parts / 2, parts - parts/2}
	// Each level of bisection may use the same factor of the slack.
	slack := math.Pow(max(1, float64(limit)*float64(parts)/max(total, 1)), 1/float64(bits.Len(uint(parts-1))))
	limits := make([]int64, 2)
	for side, share := range shares {
		limits[side] = int64(math.Ceil(slack * total * float64(share) / float64(parts)))
	}
	sides := h.multilevel(random, limits, nil, func(coarse *Hypergraph) *state { return coarse.bestOfGrown(random, limits) })

	assigned, names := make([]uint32, len(sides)), make([]uint32, len(sides))
	for side, share := range shares {
		n := 0
		for v := range names {
			if names[v] = absent; sides[v] == uint32(side) {
				names[v] = uint32(n)
				n++
			}
		}
		own := make([]uint32, n)
		if share > 1 {
			own = divide(h.rename(names, n), random, share, limit)
		}
		for v, name := range names {
			if name != absent {
				assigned[v] = uint32(side*shares[0]) + own[name]
			}
		}
	}
	return assigned
}

func (h *Hypergraph) bestOfGrown(random *seeded.Stream, limits []int64) (best *state) {
	for range growths {
		s := newState(h, make([]uint32, len(h.weights)), limits)
		s.grow(random)
		s.refine(random)
		if best == nil || s.excess() < best.excess() || (s.excess() == best.excess() && s.cost < best.cost) {
			best = s
		}
	}
	return best
}

// multilevel improves the partition given, or else the one that start makes of the
// coarsest level.
func (h *Hypergraph) multilevel(random *seeded.Stream, limits []int64, given []uint32, start func(*Hypergraph) *state) []uint32 {
	fewest := coarsestPerPart * len(limits)
	if given != nil {
		fewest /= 5 // no first partition needs the detail
	}
	var s *state
	names, clusters := h.cluster(random, 2*h.totalWeight()/int64(fewest)+1, fewest, given)
	switch stalled := clusters > len(names)*9/10; {
	case !stalled:
		var coarseGiven []uint32
		if given != nil {
			coarseGiven = make([]uint32, clusters)
			for v, name := range names {
				coarseGiven[name] = given[v]
			}
		}
		coarse := h.rename(names, clusters).multilevel(random, limits, coarseGiven, start)
		for v, name := range names {
			names[v] = coarse[name]
		}
		s = newState(h, names, limits)
	case given != nil:
		s = newState(h, given, limits)
	default:
		s = start(h)
	}
	s.refine(random)
	return s.parts
}
