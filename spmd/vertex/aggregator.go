package vertex

import (
	"errors"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// An Aggregator combines what vertices add in one superstep, and shows that to all in the next.
// It must be among its program's Aggregators, and T must hold no pointers.
type Aggregator[T any] struct{ combiner Combiner[T] }

// Aggregators lists those of a program, in the same order on all ranks.
type Aggregators []aggregator

type aggregator interface{ newTally(*par.Team) tally }

// NewAggregator returns an aggregator that combines in that way.
func NewAggregator[T any](c Combiner[T]) *Aggregator[T] {
	mem.MustBePlain[T]()
	if c.combine == nil {
		panic(errors.New("an aggregator needs a combiner"))
	}
	return &Aggregator[T]{c}
}

// Add adds a value from a vertex.
func (a *Aggregator[T]) Add(v Scope, value T) {
	all, worker := v.scope()
	a.tallyIn(all).added.Of(worker).add(a.combiner, value)
}

// Value returns the combination of the last finished superstep, or zero if nothing was added in it.
func (a *Aggregator[T]) Value(s Scope) T {
	all, _ := s.scope()
	return a.tallyIn(all).merged.value
}

func (a *Aggregator[T]) tallyIn(all tallies) *tallyOf[T] {
	for _, t := range all {
		if own, matches := t.(*tallyOf[T]); matches && own.aggregator == a {
			return own
		}
	}
	panic(errors.New("an aggregator was used that is not among the program's Aggregators"))
}

// A tally is an aggregator's state in one run, on one rank.
type tally interface{ merge(*engine.Exchange) }

type tallies []tally

func (list Aggregators) start(team *par.Team) (all tallies) {
	for _, a := range list {
		all = append(all, a.newTally(team))
	}
	return all
}

type tallyOf[T any] struct {
	aggregator *Aggregator[T]
	added      par.Private[partial[T]]
	merged     partial[T]
}

func (a *Aggregator[T]) newTally(team *par.Team) tally {
	return &tallyOf[T]{aggregator: a, added: par.NewPrivate[partial[T]](team)}
}

func (t *tallyOf[T]) merge(x *engine.Exchange) {
	var own partial[T]
	for worker := range t.added {
		own, *t.added.Of(worker) = t.combine(own, *t.added.Of(worker)), partial[T]{}
	}
	t.merged = engine.Fold(x, own, t.combine)
}

func (t *tallyOf[T]) combine(all, part partial[T]) partial[T] {
	if part.isSet {
		all.add(t.aggregator.combiner, part.value)
	}
	return all
}
