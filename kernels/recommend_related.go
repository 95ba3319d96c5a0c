package kernels

import (
	"math"
	"math/bits"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/par"
)

// takeRelated is for the scores that go by N̂.
func (a *adviser) takeRelated(bought []uint32) {
	if a.sums == nil {
		a.sums = make([]int64, a.items)
	}
	base := int64(0) // what every item gets, but for those that a list excepts
	for _, c := range bought {
		related, weight := a.related[c], a.weights[c]
		if related.except {
			base, weight = base+weight, -weight
		}
		a.met = a.seen.AppendNew(a.met, related.items)
		for _, item := range related.items {
			a.sums[item] += weight
		}
	}
	for _, item := range a.met[len(bought):] {
		a.consider(item, a.scoreOf(item, base+a.sums[item], len(bought)))
	}
	for _, item := range a.met {
		a.sums[item] = 0
	}
	// The other items have equal sums, so the first will do, unless their own sizes count too.
	wanted := a.places
	if a.score == byJaccard && base > 0 {
		wanted = a.items
	}
	for item := uint32(0); int(item) < a.items && wanted > 0; item++ {
		if !a.seen.Has(item) {
			a.consider(item, a.scoreOf(item, base, len(bought)))
			wanted--
		}
	}
}

func (a *adviser) scoreOf(item uint32, sum int64, bought int) float64 {
	if a.score == byJaccard {
		return float64(sum) / float64(int64(bought)+int64(a.facts[item].related)-sum)
	}
	return float64(sum) * a.unit
}

// An itemSet lists its items or, if that is shorter, those that it lacks.
type itemSet struct {
	items  []uint32
	except bool
}

// relatedTo returns the size of N̂, if the score needs that.
func (s *shop) relatedTo(c uint32) int {
	switch {
	case s.related == nil:
		return 0
	case s.related[c].except:
		return s.items - len(s.related[c].items)
	}
	return len(s.related[c].items)
}

// weighItems takes whole numbers, which add up to the same in any order: ties are then ties on every rank.
func (s *shop) weighItems() {
	x := s.x
	if s.weights, s.unit = slices.Repeat([]int64{1}, x.Local()), 1; s.score != byAdamicAdar {
		return
	}
	most := 0
	for u := range x.Owned {
		most = max(most, x.Out.Degree(u))
	}
	s.unit = math.Ldexp(1, bits.Len(uint(comm.Max(x.Comm(), most)))-62)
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
	s.related = make([]itemSet, x.Local())
	parts, items := make(itemParts, x.Local()), s.localItems()
	owned := csr.Below(items, x.Owned)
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
	parts.toOwners(x, items[owned:])
	s.eachItem(x.Owned, func(c uint32, union *itemUnion) {
		for _, part := range parts[c] {
			union.scratch = engine.ReadSet(union.scratch[:0], part, s.items)
			union.members = union.set.AppendNew(union.members, union.scratch)
		}
		parts[c] = [][]byte{union.encode(s.items)}
	})
	parts.toMirrors(x, items[:owned])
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
