package kernels

import (
	"fmt"
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/seeded"
	"graphmeter/results"
	"graphmeter/spmd"
)

// evaluateScores hides each purchase with some chance, recommends from the others by every score, and
// tells how many of the hidden come back. It judges the users who have purchases of both kinds.
func evaluateScores(x *engine.Exchange, p Params, share float64) (*results.Evaluation, error) {
	const forHiding = 1 << 32 // a generator may have had the same seed
	x.Extend(fragment.MirrorRows)
	lots := seeded.Stream(p.Seed).Fork(forHiding)
	isHidden := func(user, item uint32) bool {
		lot := lots.Fork(uint64(x.Index[user])<<32 | uint64(x.Index[item]))
		return lot.Unit() <= share
	}
	known := *x.Fragment
	known.Out = csr.Without(x.Team(), x.Out, isHidden)
	defer known.Out.Free()
	known.In = csr.Without(x.Team(), x.In, func(item, user uint32) bool { return isHidden(user, item) })
	defer known.In.Free()

	hidden, e := make([][]spmd.ID, x.Owned), &results.Evaluation{Share: share, Seed: p.Seed, Top: p.Top}
	for u := range x.Owned {
		if kept := known.Out.Degree(u); kept == 0 || kept == x.Out.Degree(u) {
			continue
		}
		for _, c := range x.Out.Row(u) {
			if isHidden(u, c) {
				hidden[u] = append(hidden[u], spmd.ID(x.Index[c]))
			}
		}
		slices.Sort(hidden[u])
		e.Users, e.HiddenEdges = e.Users+1, e.HiddenEdges+int64(len(hidden[u]))
	}
	if e.Users, e.HiddenEdges = comm.Sum(x.Comm(), e.Users), comm.Sum(x.Comm(), e.HiddenEdges); e.Users == 0 {
		return nil, fmt.Errorf("recommend cannot be evaluated: with a share of %v hidden, no user has both hidden items and others", share)
	}

	onKnown, leave := x.On(&known)
	defer leave()
	for _, p.Score = range scores {
		found, err := recommendations(onKnown, p)
		if err != nil {
			return nil, err
		}
		recall, gain := judge(x.Comm(), found.Items, hidden, p.Top)
		e.Scores = append(e.Scores, results.Accuracy{Score: p.Score, Recall: recall / float64(e.Users), NDCG: gain / float64(e.Users)})
	}
	// A user's own degree does not change the order of the items.
	baseline := e.Scores[slices.Index(scores, byPopularity)]
	baseline.Score = "popularity"
	e.Scores = append(e.Scores, baseline)
	return e, nil
}

// judge sums recall and normalised gain over the users of all ranks: in whole numbers, which no partition changes.
func judge(c *comm.Comm, lists [][]Item, hidden [][]spmd.ID, top int) (recall, gain float64) {
	const whole = 1 << 32
	worth := func(place int) float64 { return 1 / math.Log2(float64(place+2)) }
	var recalls, gains int64
	for u, wanted := range hidden {
		hits, got, ideal := 0, 0.0, 0.0
		for place, item := range lists[u] {
			if _, isHit := slices.BinarySearch(wanted, item.ID); isHit {
				hits, got = hits+1, got+worth(place)
			}
		}
		if hits == 0 {
			continue
		}
		for place := range min(top, len(wanted)) {
			ideal += worth(place)
		}
		recalls, gains = recalls+int64(whole*float64(hits)/float64(len(wanted))), gains+int64(whole*got/ideal)
	}
	return float64(comm.Sum(c, recalls)) / whole, float64(comm.Sum(c, gains)) / whole
}
