package kernels

import (
	"cmp"
	"math"
	"slices"
)

// takeByPaths adds up the leads of the items bought, in the order of their numbers: the sums are then the same on any rank.
func (a *adviser) takeByPaths(bought []uint32) {
	if a.paths == nil {
		a.paths = make([]float64, a.items)
	}
	a.order = append(a.order[:0], bought...)
	slices.SortFunc(a.order, func(c, d uint32) int { return cmp.Compare(a.x.Index[c], a.x.Index[d]) })
	steps := 0
	for _, c := range a.order {
		steps += len(a.leads[c].items)
		a.leads[c].addTo(a.paths)
	}
	a.x.Did(steps, len(bought))
	for _, item := range a.met {
		a.paths[item] = 0
	}
	if 4*steps > a.items { // looking at all is then quicker than going over the leads again
		a.takeAmongAll()
	} else {
		a.takeAmongLeads()
	}
	a.fillList()
}

// fillList adds items of score 0 to a list that is short.
func (a *adviser) fillList() {
	for _, listed := range a.best {
		a.met = append(a.met, uint32(listed.ID)-a.x.Users)
	}
	a.seen.AddAll(a.met)
	for item := uint32(0); int(item) < a.items && len(a.best) < a.places; item++ {
		if !a.seen.Has(item) {
			a.consider(item, 0)
		}
	}
}

func (l leads) addTo(sums []float64) {
	weights := l.weights[:len(l.items)]
	for i, item := range l.items {
		sums[item] += weights[i]
	}
}

func (a *adviser) takeAmongAll() {
	least := a.leastOfInterest()
	for item, sum := range a.paths {
		if sum >= least {
			a.consider(uint32(item), sum)
			least = a.leastOfInterest()
		}
	}
	clear(a.paths)
}

func (a *adviser) takeAmongLeads() {
	least := a.leastOfInterest()
	for _, c := range a.order {
		for _, item := range a.leads[c].items {
			if sum := a.paths[item]; sum >= least {
				a.consider(item, sum)
				least = a.leastOfInterest()
			}
			a.paths[item] = 0
		}
	}
}

// leastOfInterest returns a score above 0, below which no item gets a place.
func (a *adviser) leastOfInterest() float64 {
	if len(a.best) < a.places {
		return math.SmallestNonzeroFloat64
	}
	return a.best[a.places-1].Score * (1 - 2*a.slack)
}
