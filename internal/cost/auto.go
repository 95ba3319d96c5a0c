// Package cost says what a run's communication will cost, and whether it did.
package cost

import (
	"fmt"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/run"
	"graphmeter/kernels"
)

// Auto returns the maker of a chooser that asks the model, for a network.
func Auto(network string) func(run.Job) (run.Chooser, error) {
	return func(j run.Job) (run.Chooser, error) {
		read, err := ReadNetwork(j, network)
		return func(t run.Task, route comm.Route) (comm.Route, string) {
			return choose(model.Cluster{Network: &read, Hosts: j.Hosts()}, t, route)
		}, err
	}
}

func choose(cluster model.Cluster, t run.Task, route comm.Route) (_ comm.Route, reason string) {
	switch route.Scheme = comm.EdgeProportional; {
	case len(cluster.Hosts) == 1:
		return route, "one rank sends nothing"
	case traits.Of(t).WordBytes == 0 || t.Fragment.Cut:
		return route, "its traffic is sparse or meant for single ranks, and the other schemes would carry it to all"
	}
	split, times := splitOf(t.Fragment, route, t.Kernel), map[comm.Scheme]float64{}
	var figures []string
	for _, route.Scheme = range comm.Schemes() {
		times[route.Scheme] = cluster.Refined(split.Step(route, traits.Of(t).WordBytes))
		figures = append(figures, fmt.Sprintf("%s %.3g ms", route.Scheme, 1e3*times[route.Scheme]))
	}
	route.Scheme = fastest(times)
	return route, fmt.Sprintf("on the network %s, the model gives an iteration %s", cluster.Network.Name, strings.Join(figures, ", "))
}

// splitOf describes the partition that a fragment has.
func splitOf(f *fragment.Fragment, route comm.Route, k kernels.Kernel) model.Split {
	return splitBy(f, f.Owners(payload.FirstWorker(route)), f.Comm().Size()-payload.FirstWorker(route), k)
}

// splitBy counts α along the edges that a kernel's values take.
func splitBy(f *fragment.Fragment, assigned []uint32, parts int, k kernels.Kernel) model.Split {
	if f.Directed && traits.Of(k).SendsBothWays {
		view := *f
		if view.Both == nil {
			view.Both = csr.Union(f.Team(), f.Out, f.In, f.Owned)
			defer view.Both.Free()
		}
		f = view.Undirected()
	}
	return f.Census(assigned, parts).Split
}

// fastest leaves a tie to epc, which needs the least memory.
func fastest(times map[comm.Scheme]float64) comm.Scheme {
	best := comm.EdgeProportional
	for _, scheme := range comm.Schemes() {
		if times[scheme] < times[best] {
			best = scheme
		}
	}
	return best
}
