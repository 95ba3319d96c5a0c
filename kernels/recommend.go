package kernels

import (
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/par"
	"graphmeter/spmd"
)

// An Item is one that a user has not bought, with its score.
type Item struct {
	ID    spmd.ID
	Score float64
}

// recommendations returns each user's best items among those not yet bought, by one of Andersen and
// Zukunft's four scores. With N̂(i) the items that some buyer of i has bought:
//
//	common        |N(u) ∩ N̂(i)|
//	jaccard       that, over |N(u) ∪ N̂(i)|
//	preferential  d(u) · d(i)
//	adamic-adar   the sum of 1 / ln d(c) over N(u) ∩ N̂(i)
//
// c is in N̂(i) just if i is in N̂(c). So a user adds up the N̂ of its own few items, and
// scores exist for one user at a time.
func recommendations(x *engine.Exchange, p Params) (Result, error) {
	s := newShop(x, p.Score)
	result, advisers := make([][]Item, x.Owned), par.NewPrivate[adviser](x.Team())
	const grain = 64
	x.Team().For(int(x.Owned), grain, func(worker, lo, hi int) {
		a := advisers.Of(worker)
		if a.shop == nil {
			*a = adviser{shop: s, top: p.Top, sums: make([]int64, s.items), seen: bitset.New(s.items)}
		}
		for u := uint32(lo); u < uint32(hi); u++ {
			if x.Index[u] < x.Users {
				result[u] = a.advise(u)
			}
		}
	})
	return Result{Items: result}, nil
}

// An adviser is one thread's space for the scores of a user. Items go by their numbers.
type adviser struct {
	*shop
	top  int
	sums []int64
	// seen has the items in met: first those that the user has bought, then candidates.
	seen bitset.Set
	met  []uint32
	best []Item
}

func (a *adviser) advise(u uint32) []Item {
	bought := a.x.Out.Row(u)
	a.met, a.best = a.met[:0], a.best[:0]
	for _, c := range bought {
		a.met = append(a.met, a.numberOf(c))
	}
	a.seen.AddAll(a.met)
	if a.score == "preferential" {
		a.takePopular(len(bought))
	} else {
		a.takeRelated(bought)
	}
	for _, item := range a.met {
		a.sums[item] = 0
	}
	a.seen.RemoveAll(a.met)
	for i := 1; i < len(a.best); i++ {
		if a.best[i].Score >= a.best[i-1].Score*(1-a.slack) {
			a.best[i].Score = a.best[i-1].Score
		}
	}
	return slices.Clone(a.best)
}

func (a *adviser) takePopular(bought int) {
	for _, item := range a.byPopularity {
		if len(a.best) == a.top {
			return
		}
		if !a.seen.Has(item) {
			a.consider(item, float64(bought)*float64(a.facts[item].buyers))
		}
	}
}

func (a *adviser) takeRelated(bought []uint32) {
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
	// The other items have equal sums, so the first will do, unless their own sizes count too.
	wanted := a.top
	if a.score == "jaccard" && base > 0 {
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
	if a.score == "jaccard" {
		return float64(sum) / float64(int64(bought)+int64(a.facts[item].related)-sum)
	}
	return float64(sum) * a.unit
}

// consider keeps the best items in order, on a tie the smaller first.
func (a *adviser) consider(number uint32, score float64) {
	item, at := Item{spmd.ID(a.x.Users + number), score}, len(a.best)
	for ; at > 0; at-- {
		other := a.best[at-1]
		if lead := score - other.Score; lead < -a.slack*score || (lead <= a.slack*score && item.ID > other.ID) {
			break
		}
	}
	if at < a.top {
		a.best = slices.Insert(a.best[:min(len(a.best), a.top-1)], at, item)
	}
}
