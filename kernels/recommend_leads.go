package kernels

import (
	"fmt"
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/par"
)

// The leads of an item c are the others that its buyers have, in ascending order. A weight is what all paths c – v – i add to a score.
type leads struct {
	items   []uint32
	weights []float64
}

// A damped path counts in whole parts of this, so that a sum is the same in any order.
const wholePath = 1 << 32

// stepsInAWave bounds the tallies that a rank holds for other ranks' items.
var stepsInAWave = 1 << 22

// A surveyor finds the leads. Two caps bound the work for a purchase: no path goes through a
// user with more items than that, and an item keeps no more leads than that.
type surveyor struct {
	*shop
	cap     int
	tallies par.Private[itemTally]
}

// findLeads has each rank tally the paths through its own users, and the item's owner join those parts. It is collective.
func (s *shop) findLeads(hubCap int) {
	x, v := s.x, &surveyor{s, hubCap, par.NewPrivate[itemTally](s.x.Team())}
	s.leads = make([]leads, x.Local())
	waves := make([][]uint32, comm.Max(x.Comm(), v.stepsForOthers()/stepsInAWave+1))
	for _, c := range s.localItems() {
		wave := &waves[int(s.numberOf(c))%len(waves)]
		*wave = append(*wave, c)
	}
	parts := make(itemParts, x.Local())
	for _, items := range waves {
		v.survey(items, parts)
	}
	v.warnOfCap()
}

func (v *surveyor) isHub(user uint32) bool { return v.x.Out.Degree(user) > v.cap }

// stepsForOthers returns at least as much as the entries of the mirrors' tallies.
func (v *surveyor) stepsForOthers() (all int) {
	for c := v.x.Owned; int(c) < v.x.Local(); c++ {
		steps := 0
		for _, user := range v.x.In.Row(c) {
			steps += min(v.x.Out.Degree(user), v.cap)
		}
		all += min(steps, v.items)
	}
	return all
}

// survey gives some items their leads, and leaves parts empty again.
func (v *surveyor) survey(items []uint32, parts itemParts) {
	x := v.x
	count := csr.Below(items, x.Owned)
	owned, mirrors := items[:count], items[count:]
	v.each(mirrors, func(c uint32, t *itemTally) {
		v.tallyOwnBuyers(c, t)
		parts[c] = [][]byte{t.encode()}
	})
	parts.toOwners(x, mirrors)
	v.each(owned, func(c uint32, t *itemTally) {
		v.tallyOwnBuyers(c, t)
		for _, part := range parts[c] {
			t.addEncoded(part)
		}
		if t.keepStrongest(v.cap, v.numberOf(c)); len(x.Neighbours) > 0 {
			parts[c] = [][]byte{t.encode()}
		}
		v.leads[c] = v.leadsOf(c, t)
	})
	parts.toMirrors(x, owned)
	v.each(mirrors, func(c uint32, t *itemTally) {
		t.addEncoded(parts[c][0])
		v.leads[c] = v.leadsOf(c, t)
	})
	for _, c := range items {
		parts[c] = nil
	}
}

// each calls visit in parallel, each time with an empty tally.
func (v *surveyor) each(items []uint32, visit func(c uint32, t *itemTally)) {
	const grain = 4 // items are few, and some have most of the edges
	v.x.Team().For(len(items), grain, func(worker, lo, hi int) {
		t := v.tallies.Of(worker)
		if t.sums == nil {
			t.sums, t.sorter = make([]uint64, v.items), bitset.New(v.items)
		}
		for _, c := range items[lo:hi] {
			visit(c, t)
			t.keepFirst(0)
		}
	})
}

func (v *surveyor) tallyOwnBuyers(c uint32, t *itemTally) {
	x, steps := v.x, 0
	buyers := x.OwnedPart(x.In.Row(c))
	for _, user := range buyers {
		if v.isHub(user) {
			continue
		}
		bought, weight := x.Out.Row(user), uint64(1)
		if steps += len(bought); v.score == byDampedPaths {
			weight = uint64(math.Round(wholePath / math.Sqrt(float64(len(bought)))))
		}
		for _, other := range bought {
			if other != c {
				t.add(v.numberOf(other), weight)
			}
		}
	}
	x.Did(steps, len(buyers))
}

func (v *surveyor) leadsOf(c uint32, t *itemTally) leads {
	t.sorter.Sort(t.items)
	found, scale := leads{slices.Clone(t.items), make([]float64, len(t.items))}, 1.0
	if v.score == byDampedPaths {
		scale = 1 / math.Sqrt(float64(v.facts[v.numberOf(c)].buyers)) / wholePath
	}
	for i, item := range t.items {
		found.weights[i] = float64(t.sums[item]) * scale
	}
	return found
}

func (v *surveyor) warnOfCap() {
	users := 0
	for u := range v.x.Owned {
		if v.isHub(u) {
			users++
		}
	}
	users = comm.Sum(v.x.Comm(), users)
	if items := comm.Sum(v.x.Comm(), par.Total(v.tallies, func(t *itemTally) int { return t.cuts })); users+items > 0 {
		v.capWarning = fmt.Sprintf("--hub-cap %d leaves out the paths through %d of the users, and the weakest from %d of the items", v.cap, users, items)
	}
}
