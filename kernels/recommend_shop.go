package kernels

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/par"
)

// A shop is what a rank knows of the items: a little of all, and more of those that its users
// have bought. An item's number is its place among the items.
type shop struct {
	x     *engine.Exchange
	score string
	items int
	facts []itemFacts // by number
	// byPopularity lists the numbers, for the score preferential.
	byPopularity []uint32

	// These go by local id. A weight is what an item in common adds, in units.
	related []itemSet
	weights []int64
	unit    float64
	// slack is how far scores may differ and still tie: 3/ln 8 is 1/ln 2, but for rounding.
	slack float64
}

type itemFacts struct{ number, buyers, related uint32 }

// An itemSet lists its items or, if that is shorter, those that it lacks.
type itemSet struct {
	items  []uint32
	except bool
}

// newShop is collective.
func newShop(x *engine.Exchange, score string) *shop {
	s := &shop{x: x, score: score, items: int(x.Vertices) - int(x.Users), related: make([]itemSet, x.Local())}
	if score != "preferential" {
		s.findRelated()
	}
	var own []itemFacts
	for c := range x.Owned {
		if s.isItem(c) {
			own = append(own, itemFacts{s.numberOf(c), uint32(x.In.Degree(c)), uint32(s.sizeOf(s.related[c]))})
		}
	}
	s.facts = make([]itemFacts, s.items)
	if all := engine.ShareAll(x, own); x.Owned > 0 {
		for _, facts := range all {
			s.facts[facts.number] = facts
		}
	}
	if s.weighItems(); score == "preferential" {
		for number := range uint32(s.items) {
			s.byPopularity = append(s.byPopularity, number)
		}
		slices.SortStableFunc(s.byPopularity, func(a, b uint32) int { return cmp.Compare(s.facts[b].buyers, s.facts[a].buyers) })
	}
	return s
}

func (s *shop) isItem(v uint32) bool     { return s.x.Index[v] >= s.x.Users }
func (s *shop) numberOf(v uint32) uint32 { return s.x.Index[v] - s.x.Users }

func (s *shop) sizeOf(set itemSet) int {
	if set.except {
		return s.items - len(set.items)
	}
	return len(set.items)
}

// weighItems takes whole numbers, which add up to the same in any order: ties are then ties on every rank.
func (s *shop) weighItems() {
	x := s.x
	if s.weights, s.unit = slices.Repeat([]int64{1}, x.Local()), 1; s.score != "adamic-adar" {
		return
	}
	most := 0
	for u := range x.Owned {
		most = max(most, x.Out.Degree(u))
	}
	s.unit, s.slack = math.Ldexp(1, bits.Len(uint(comm.Max(x.Comm(), most)))-62), 1e-14
	for c := range uint32(x.Local()) {
		// An item with one buyer is related only to what that user has already.
		if s.isItem(c) && s.facts[s.numberOf(c)].buyers > 1 {
			s.weights[c] = int64(1 / math.Log(float64(s.facts[s.numberOf(c)].buyers)) / s.unit)
		}
	}
}

// findRelated finds N̂ of each local item. Each rank adds what its own users have bought, and the
// item's owner joins those parts.
func (s *shop) findRelated() {
	x := s.x
	parts := make([][][]byte, x.Local()) // encoded
	s.eachItem(uint32(x.Local()), func(c uint32, union *itemUnion) {
		for _, u := range x.OwnedPart(x.In.Row(c)) {
			if len(union.members) == s.items {
				break
			}
			for _, other := range x.Out.Row(u) {
				union.add(s.numberOf(other))
			}
		}
		parts[c] = [][]byte{union.encode(s.items)}
	})
	bag := x.NewMailbag()
	for c := x.Owned; int(c) < x.Local(); c++ {
		if s.isItem(c) {
			x.Post(bag, x.SlotOf(c), parts[c][0])
		}
	}
	x.Empty(bag, true, func(c uint32, part []byte) { parts[c] = append(parts[c], part) })
	s.eachItem(x.Owned, func(c uint32, union *itemUnion) {
		for _, part := range parts[c] {
			union.scratch = engine.ReadSet(union.scratch[:0], part, s.items)
			union.members = union.set.AppendNew(union.members, union.scratch)
		}
		parts[c] = [][]byte{union.encode(s.items)}
	})
	var owned []uint32
	for c := range x.Owned {
		if s.isItem(c) {
			owned = append(owned, c)
		}
	}
	engine.PublishRecords(x, owned, func(data []byte, c uint32) []byte { return append(data, parts[c][0]...) },
		func(c uint32, whole []byte) { parts[c][0] = whole })
	s.eachItem(uint32(x.Local()), func(c uint32, union *itemUnion) {
		union.members = engine.ReadSet(union.members, parts[c][0], s.items)
		s.related[c] = union.shortest(s.items)
	})
}

// eachItem calls visit in parallel on the items among the first local ids, each time with an empty union.
func (s *shop) eachItem(end uint32, visit func(c uint32, union *itemUnion)) {
	const grain = 4 // items are few, and some have most of the edges
	unions := par.NewPrivate[itemUnion](s.x.Team())
	s.x.Team().For(int(end), grain, func(worker, from, to int) {
		union := unions.Of(worker)
		for c := uint32(from); c < uint32(to); c++ {
			if !s.isItem(c) {
				continue
			}
			if union.set == nil {
				union.set = bitset.New(s.items)
			}
			visit(c, union)
			union.set.RemoveAll(union.members)
			union.members = union.members[:0]
		}
	})
}

// An itemUnion is one thread's space for joining sets of items.
type itemUnion struct {
	set              bitset.Set
	members, scratch []uint32
}

func (u *itemUnion) add(item uint32) {
	if !u.set.Has(item) {
		u.set.Add(item)
		u.members = append(u.members, item)
	}
}

func (u *itemUnion) encode(items int) []byte {
	u.set.RemoveAll(u.members)
	u.set.Sort(u.members)
	return engine.AppendSet(nil, u.members, items)
}

func (u *itemUnion) shortest(items int) (s itemSet) {
	if s.except = 2*len(u.members) > items; !s.except {
		return itemSet{items: slices.Clone(u.members)}
	}
	u.set.AddAll(u.members)
	for item := range uint32(items) {
		if !u.set.Has(item) {
			s.items = append(s.items, item)
		}
	}
	return s
}
