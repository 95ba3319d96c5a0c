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

// localItems returns the items' local ids, ascending.
func (s *shop) localItems() (items []uint32) {
	for c := range uint32(s.x.Local()) {
		if s.isItem(c) {
			items = append(items, c)
		}
	}
	return items
}

// itemParts has, by local id, what the ranks know of each item, encoded. The first part is the one that travels.
type itemParts [][][]byte

// toOwners adds the mirrors' parts to those of their owners. It is collective.
func (parts itemParts) toOwners(x *engine.Exchange, mirrors []uint32) {
	bag := x.NewMailbag()
	for _, c := range mirrors {
		x.Post(bag, x.SlotOf(c), parts[c][0])
	}
	x.Empty(bag, true, func(c uint32, part []byte) { parts[c] = append(parts[c], part) })
}

// toMirrors replaces the mirrors' parts by their owners'. It is collective.
func (parts itemParts) toMirrors(x *engine.Exchange, owned []uint32) {
	engine.PublishRecords(x, slices.Clip(owned), func(data []byte, c uint32) []byte { return append(data, parts[c][0]...) },
		func(c uint32, whole []byte) { parts[c][0] = whole })
}
