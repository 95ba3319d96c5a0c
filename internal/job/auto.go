package job

import (
	"fmt"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/csr"
	"graphmeter/internal/engine"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/model"
	"graphmeter/internal/payload"
	"graphmeter/kernels"
)

// Auto is the scheme that the model chooses.
const Auto comm.Scheme = "auto"

// A chooser gives each kernel of a run its route.
type chooser struct {
	route   comm.Route
	cluster model.Cluster
}

func (j Job) newChooser(order Run) (*chooser, error) {
	c := &chooser{route: order.Route, cluster: model.Cluster{Hosts: j.Hosts()}}
	if order.Route.Scheme != Auto {
		return c, nil
	}
	network, err := j.readNetwork(order.Network)
	c.cluster.Network = &network
	return c, err
}

func (c chooser) needs() engine.Needs {
	if c.route.Scheme == Auto {
		return engine.InEdges
	}
	return 0
}

// choose also says why, if the choice was the model's.
func (c chooser) choose(f *engine.Fragment, k kernels.Kernel) (route comm.Route, reason string) {
	if route = c.route; route.Scheme != Auto {
		return route, ""
	}
	route.Scheme = comm.EdgeProportional
	switch {
	case f.Comm().Size() == 1:
		return route, "one rank sends nothing"
	case traits.Of(k).WordBytes == 0 || f.Cut:
		return route, "its traffic is sparse or meant for single ranks, and the other schemes would carry it to all"
	}
	times := fullExchange(c.cluster, route, splitOf(f, route, k), k)
	var figures []string
	for _, scheme := range comm.Schemes() {
		figures = append(figures, fmt.Sprintf("%s %.3g ms", scheme, 1e3*times[scheme]))
	}
	route.Scheme = fastest(times)
	return route, fmt.Sprintf("on the network %s, the model gives an iteration %s", c.cluster.Network.Name, strings.Join(figures, ", "))
}

// splitOf describes the partition that a fragment has.
func splitOf(f *engine.Fragment, route comm.Route, k kernels.Kernel) model.Split {
	return splitBy(f, f.Owners(payload.FirstWorker(route)), f.Comm().Size()-payload.FirstWorker(route), k)
}

// splitBy counts α along the edges that a kernel's values take.
func splitBy(f *engine.Fragment, assigned []uint32, parts int, k kernels.Kernel) model.Split {
	if f.Directed && traits.Of(k).SendsBothWays {
		view := *f
		if view.Both == nil {
			view.Both = csr.Union(f.Team(), f.Out, f.In)
			defer view.Both.Free()
		}
		f = view.Undirected()
	}
	return f.Census(assigned, parts).Split
}

// fullExchange returns the refined time of an iteration in each scheme.
func fullExchange(cluster model.Cluster, route comm.Route, split model.Split, k kernels.Kernel) map[comm.Scheme]float64 {
	times := map[comm.Scheme]float64{}
	for _, route.Scheme = range comm.Schemes() {
		times[route.Scheme] = cluster.Refined(split.Step(route, traits.Of(k).WordBytes))
	}
	return times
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
