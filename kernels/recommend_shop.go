package kernels

import (
	"cmp"
	"slices"

	"graphmeter/internal/fragment/engine"
)

// The scores of recommend.
const (
	byCommon      = "common"
	byJaccard     = "jaccard"
	byPopularity  = "preferential"
	byAdamicAdar  = "adamic-adar"
	byPaths       = "paths"
	byDampedPaths = "damped-paths"
)

// A shop is what a rank knows of the items: a little of all, and more of those that its users
// have bought. An item's number is its place among the items.
type shop struct {
	x     *engine.Exchange
	score string
	items int
	facts []itemFacts // by number
	// slack is how far scores may differ and still tie: 3/ln 8 is 1/ln 2, but for rounding.
	slack float64

	// popular lists the numbers, for the score preferential.
	popular []uint32

	// These serve the scores of N̂, by local id. A weight is what an item in common adds, in units.
	related []itemSet
	weights []int64
	unit    float64

	// These serve the scores of paths, by local id.
	leads      []leads
	capWarning string
}

type itemFacts struct{ number, buyers, related uint32 }

// newShop is collective.
func newShop(x *engine.Exchange, p Params) *shop {
	s := &shop{x: x, score: p.Score, items: int(x.Vertices) - int(x.Users)}
	if s.score == byAdamicAdar || s.score == byDampedPaths {
		s.slack = 1e-14
	}
	switch s.score {
	case byPaths, byDampedPaths:
		s.learnFacts()
		s.findLeads(p.hubCap())
	case byPopularity:
		s.learnFacts()
		for number := range uint32(s.items) {
			s.popular = append(s.popular, number)
		}
		slices.SortStableFunc(s.popular, func(a, b uint32) int { return cmp.Compare(s.facts[b].buyers, s.facts[a].buyers) })
	default:
		s.findRelated()
		s.learnFacts()
		s.weighItems()
	}
	return s
}

func (s *shop) learnFacts() {
	x := s.x
	var own []itemFacts
	for c := range x.Owned {
		if s.isItem(c) {
			own = append(own, itemFacts{s.numberOf(c), uint32(x.In.Degree(c)), uint32(s.relatedTo(c))})
		}
	}
	s.facts = make([]itemFacts, s.items)
	if all := engine.ShareAll(x, own); x.Owned > 0 {
		for _, facts := range all {
			s.facts[facts.number] = facts
		}
	}
}

func (s *shop) isItem(v uint32) bool     { return s.x.Index[v] >= s.x.Users }
func (s *shop) numberOf(v uint32) uint32 { return s.x.Index[v] - s.x.Users }
