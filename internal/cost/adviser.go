package cost

import (
	"fmt"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/wire"
	"graphmeter/internal/run"
	"graphmeter/results"
)

// Advise returns the maker of an adviser that asks the model, for a network.
func Advise(network string) func(run.Job) (run.Adviser, error) {
	return func(j run.Job) (run.Adviser, error) {
		read, err := readNetwork(j, network)
		return adviser{j, &read}, err
	}
}

type adviser struct {
	j       run.Job
	network *results.Network
}

func (a adviser) RoundTrip() float64 { return 2 * a.network.Ts }

// replay is collective, and gives rank 0 the timing.
func (a adviser) replay(t run.Task, own wire.Script) model.Timing {
	machine := model.Machine{
		Cluster: model.Cluster{Network: a.network, Hosts: a.j.Hosts()}, Rate: model.HostOf(a.network).Rates[t.Name],
		Local: comm.Max(a.j.Comm, t.Fragment.Local()), Threads: a.j.Threads(),
	}
	return machine.Replay(model.GatherScripts(a.j.Comm, own))
}

func (a adviser) Communication(t run.Task, script wire.Script) float64 {
	return a.replay(t, script).Talk
}

// Choose cannot rehearse the whole run, which would take as long as the run. It replays a few supersteps that
// are typical of the algorithm, on this partition.
func (a adviser) Choose(t run.Task, route comm.Route) (_ comm.Route, reason string) {
	if route.Scheme = comm.EdgeProportional; a.j.Size() == 1 {
		return route, "one rank sends nothing"
	}
	const supersteps = 4
	times := map[comm.Scheme]float64{}
	var list []string
	for _, route.Scheme = range comm.Schemes() {
		script := typicalScript(t, route, supersteps)
		times[route.Scheme] = comm.Broadcast(a.j.Comm, []float64{a.replay(t, script).Total / supersteps})[0]
		list = append(list, fmt.Sprint(route.Scheme, " ", figures.Seconds(times[route.Scheme])))
	}
	route.Scheme = fastest(times)
	return route, fmt.Sprintf("on the network %s, the model gives a typical superstep %s", a.network.Name, strings.Join(list, ", "))
}

// typicalScript has the exchange send a word for a sample of the mirrors, and then scales what it sent.
func typicalScript(t run.Task, route comm.Route, supersteps int) (script wire.Script) {
	const sampleOfAPair, bytesSent = 64, 9 // with the word's position
	x, typical := t.Exchange(route, payload.Count), traits.Of(t).Typical
	if traits.Of(t).Orients {
		typical.Bytes = float64(4 * x.Edges / x.Vertices)
	}
	var owned, mirrors []uint32
	stride, words := x.Longest/sampleOfAPair+1, make([]uint64, x.Local())
	for v := 0; v < x.Local(); v += stride {
		if uint32(v) < x.Owned {
			owned = append(owned, uint32(v))
		} else {
			mirrors = append(mirrors, uint32(v))
		}
	}
	var note *engine.Note
	if typical.HasNote {
		note = &engine.Note{}
	}
	once := (*wire.End)(x.Comm()).Record(func() {
		if typical.ToOwners {
			engine.Reduce(x, words, mirrors, note, func(int, []uint32, []uint64) {})
		} else {
			engine.PublishChanged(x, words, owned, note)
		}
	})
	const control = 32 // bytes that are lengths or a note, and do not grow
	scale := func(bytes *float32) {
		*bytes = min(*bytes, control) + max(*bytes-control, 0)*float32(typical.Bytes*float64(stride)/bytesSent)
	}
	for i := range once.Sizes {
		scale(&once.Sizes[i].Bytes)
	}
	for i := range once.Calls {
		scale(&once.Calls[i].Bytes)
		once.Calls[i].Before = wire.Effort{}
	}
	return wire.Script{Calls: slices.Repeat(once.Calls, supersteps), Sizes: slices.Repeat(once.Sizes, supersteps)}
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
