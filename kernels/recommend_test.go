package kernels_test

import (
	"math"
	"reflect"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/gen"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/traits"
	"graphmeter/kernels"
	"graphmeter/results"
	"graphmeter/spmd"
)

func evaluate(t *testing.T, shop gen.Bipartite, ranks int, scheme comm.Scheme) (found *results.Evaluation) {
	t.Helper()
	k := kernel("recommend")
	if err := local.Run(ranks, func(c *comm.Comm) error {
		g, err := spmd.Load(c, shop, spmd.Options{Needs: k.Needs, Route: comm.Route{Scheme: scheme}})
		if err != nil {
			return err
		}
		defer g.Free()
		e, err := traits.Of(k).Evaluate((*engine.Handle)(g).Exchange(), kernels.Defaults(), 0.1)
		if c.Rank() == 0 {
			found = e
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return found
}

func recalls(e *results.Evaluation) map[string]float64 {
	byScore := map[string]float64{}
	for _, a := range e.Scores {
		byScore[a.Score] = a.Recall
	}
	return byScore
}

func TestPathsFindPlantedGroupsAtAnyRankCount(t *testing.T) {
	shop := gen.Bipartite{Users: 600, Items: 750, Mean: 45, Deviation: 15, Seed: 1, Groups: 10}
	alone := evaluate(t, shop, 1, comm.EdgeProportional)
	if recall := recalls(alone); min(recall["paths"], recall["damped-paths"]) < 5*recall["popularity"] || recall["popularity"] == 0 {
		t.Errorf("the recalls are %v", recall)
	}
	for i, scheme := range comm.Schemes() {
		if many := evaluate(t, shop, 2+i, scheme); !reflect.DeepEqual(many, alone) {
			t.Errorf("%s gives %v, but one rank %v", scheme, many, alone)
		}
	}
}

// If any score did better than chance here, it would have seen what was hidden.
func TestNothingFindsPurchasesThatAreRandom(t *testing.T) {
	const chance = 10.0 / (200 - 18) // ten of the items that a user is not known to have
	e := evaluate(t, gen.Bipartite{Users: 2000, Items: 200, Mean: 20, Seed: 1}, 2, comm.EdgeProportional)
	for score, recall := range recalls(e) {
		if math.Abs(recall-chance) > chance/4 {
			t.Errorf("%s has a recall of %v, where chance has %v", score, recall, chance)
		}
	}
	if e.HiddenEdges < 3700 || e.HiddenEdges > 4300 {
		t.Errorf("%d of 40,000 edges are hidden", e.HiddenEdges)
	}
}

func TestRecallAndGain(t *testing.T) {
	// The first user has one of three hidden items in the second of two places. The other has no hit.
	lists, hidden := [][]kernels.Item{{{ID: 5}, {ID: 7}}, {{ID: 5}}}, [][]spmd.ID{{6, 7, 8}, {9}}
	if err := local.Run(1, func(c *comm.Comm) error {
		second := 1 / math.Log2(3)
		if recall, gain := kernels.Judge(c, lists, hidden, 2); math.Abs(recall-1.0/3)+math.Abs(gain-second/(1+second)) > 1e-9 {
			t.Errorf("recall %v, gain %v", recall, gain)
		}
		return nil
	}); err != nil {
		t.Error(err)
	}
}
