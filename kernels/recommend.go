package kernels

import (
	"fmt"
	"slices"
	"strings"

	"graphmeter/comm"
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

// recommendations returns each user's best items among those not yet bought. Four scores are Andersen and
// Zukunft's, where N̂(i) has the items that some buyer of i has bought. Two go by the paths user – c – v – i:
//
//	common        |N(u) ∩ N̂(i)|
//	jaccard       that, over |N(u) ∪ N̂(i)|
//	preferential  d(u) · d(i)
//	adamic-adar   the sum of 1 / ln d(c) over N(u) ∩ N̂(i)
//	paths         their number
//	damped-paths  the sum of 1 / √(d(c) · d(v)) over them (Kovács et al., 2019)
//
// c is in N̂(i) just if i is in N̂(c). So a user adds up the lists of its own few items, and
// scores exist for one user at a time.
func recommendations(x *engine.Exchange, p Params) (Result, error) {
	s := newShop(x, p)
	result, advisers := make([][]Item, x.Owned), par.NewPrivate[adviser](x.Team())
	const grain = 64
	x.Team().For(int(x.Owned), grain, func(worker, lo, hi int) {
		a := advisers.Of(worker)
		if a.shop == nil {
			*a = adviser{shop: s, places: min(p.Top, s.items) + 1, seen: bitset.New(s.items)}
		}
		for u := uint32(lo); u < uint32(hi); u++ {
			if !s.isItem(u) && x.Out.Degree(u) > 0 {
				result[u] = a.advise(u)
			}
		}
	})
	warnings := slices.DeleteFunc([]string{s.capWarning, warnOfTies(s, advisers)}, func(text string) bool { return text == "" })
	return Result{Items: result, Warning: strings.Join(warnings, "; ")}, nil
}

func warnOfTies(s *shop, advisers par.Private[adviser]) string {
	listed := comm.Sum(s.x.Comm(), par.Total(advisers, func(a *adviser) int { return a.listed }))
	tied := comm.Sum(s.x.Comm(), par.Total(advisers, func(a *adviser) int { return a.tied }))
	if 2*tied <= listed {
		return ""
	}
	remedy := ""
	if s.score != byDampedPaths {
		remedy = "; try --score " + byDampedPaths
	}
	return fmt.Sprintf("ties decide %d%% of the lists: those items score the same as one that is left out%s", 100*tied/listed, remedy)
}

// An adviser is one thread's space for the scores of a user. Items go by their numbers.
type adviser struct {
	*shop
	// places is one more than a list has. The last shows whether a tie has decided it.
	places int
	best   []Item
	// seen has the items in met: first those that the user has bought, then candidates.
	seen bitset.Set
	met  []uint32
	// A score uses one of these, by item.
	sums  []int64
	paths []float64
	order []uint32
	// listed counts the items of all lists, and tied those that are there only for their smaller id.
	listed, tied int
}

func (a *adviser) advise(u uint32) []Item {
	bought := a.x.Out.Row(u)
	a.met, a.best = a.met[:0], a.best[:0]
	for _, c := range bought {
		a.met = append(a.met, a.numberOf(c))
	}
	switch a.seen.AddAll(a.met); a.score {
	case byPopularity:
		a.takePopular(len(bought))
	case byPaths, byDampedPaths:
		a.takeByPaths(bought)
	default:
		a.takeRelated(bought)
	}
	a.seen.RemoveAll(a.met)
	for i := 1; i < len(a.best); i++ {
		if a.best[i].Score >= a.best[i-1].Score*(1-a.slack) {
			a.best[i].Score = a.best[i-1].Score
		}
	}
	list := a.best[:min(len(a.best), a.places-1)]
	if a.listed += len(list); len(a.best) > len(list) {
		a.tied += len(list) - slices.IndexFunc(a.best, func(item Item) bool { return item.Score == a.best[len(list)].Score })
	}
	return slices.Clone(list)
}

func (a *adviser) takePopular(bought int) {
	for _, item := range a.popular {
		if len(a.best) == a.places {
			return
		}
		if !a.seen.Has(item) {
			a.consider(item, float64(bought)*float64(a.facts[item].buyers))
		}
	}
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
	if at < a.places {
		a.best = slices.Insert(a.best[:min(len(a.best), a.places-1)], at, item)
	}
}
