package cost

import (
	"fmt"
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/partition"
	"graphmeter/internal/run"
	"graphmeter/kernels"
	"graphmeter/results"
)

// Limits on the rank counts of a prediction.
const (
	MostPredicted = partition.MostParts
	// MostRehearsed is for kernels that must be run to show their traffic.
	MostRehearsed = 256
)

// A Prediction is the order to foresee a kernel's communication.
type Prediction struct {
	Graph  run.Graph
	Kernel kernels.Kernel
	Params run.Params
	// At lists rank counts. With a partition file it may be empty.
	At           []int
	RanksPerHost int
	Network      string
	Form         comm.Form
}

// needsRehearsal reports whether the traffic depends on more than the partition.
func (p Prediction) needsRehearsal() bool { return !traits.Of(p.Kernel).Foreseeable }

// Predict carries out the order, on any number of ranks.
func Predict(j run.Job, order Prediction) (*results.Prediction, error) {
	network, err := ReadNetwork(j, order.Network)
	if err != nil {
		return nil, err
	}
	layout := order.Graph.Layout
	f, description, err := LoadForPlanning(j, order.Graph)
	if err != nil {
		return nil, err
	}
	defer f.Free()
	record := &results.Prediction{
		Schema: results.Schema, Graph: description, Network: network.Name, Line: network.Line,
		Partition: order.Graph.Partition(), DedicatedMaster: layout.DedicatedMaster, RanksPerHost: order.RanksPerHost,
	}
	route := comm.Route{Form: order.Form, DedicatedMaster: layout.DedicatedMaster}
	if len(order.At) == 0 {
		order.At = []int{payload.FirstWorker(route)} // no parts: as many as the file has
	}
	for _, ranks := range order.At {
		plan, err := f.Assign(layout, ranks-payload.FirstWorker(route))
		if err != nil {
			return nil, err
		}
		if ranks = plan.Parts + payload.FirstWorker(route); order.needsRehearsal() && ranks > MostRehearsed {
			return nil, fmt.Errorf("%s has %d parts, too many to predict %s for", layout.PartitionFile, plan.Parts, order.Kernel.Name)
		}
		ahead := OutlookOf(f, plan, false)
		if ahead.split != nil && f.Directed && traits.Of(order.Kernel).SendsBothWays {
			ahead.split = new(splitBy(f, plan.Vertices, plan.Parts, order.Kernel))
		}
		cluster := model.Spread(&network, ranks, order.RanksPerHost)
		var rows []results.Row
		if j.Rank() == 0 {
			rows, err = order.rows(cluster, route, ahead, f.Summary)
		}
		if err = j.Agree(err); err != nil {
			return nil, err
		}
		record.Rows = append(record.Rows, rows...)
	}
	return record, nil
}

func (p Prediction) rows(cluster model.Cluster, route comm.Route, ahead Outlook, graph fragment.Summary) (rows []results.Row, err error) {
	if p.needsRehearsal() {
		if rows, err = p.rehearse(cluster, route); err != nil {
			return nil, err
		}
	}
	times := map[comm.Scheme]float64{}
	for i, scheme := range comm.Schemes() {
		if route.Scheme = scheme; !p.needsRehearsal() {
			rows = append(rows, newRow(len(cluster.Hosts), p.Kernel, route))
			rows[i].RefinedSeconds, rows[i].PayloadBytes = ahead.Iteration(cluster, route, traits.Of(p.Kernel).WordBytes)
		}
		rows[i].PaperSeconds = paperSeconds(cluster.Network, scheme, ahead.split, p.Kernel)
		rows[i].MemoryBytes = ahead.memoryPerRank(graph, p.Kernel, scheme)
		times[scheme] = rows[i].RefinedSeconds * float64(rows[i].Iterations)
	}
	rows[slices.Index(comm.Schemes(), fastest(times))].Best = true
	return rows, nil
}

// rehearse runs the kernel in each scheme, on ranks inside this process, to count
// its bytes.
func (p Prediction) rehearse(cluster model.Cluster, route comm.Route) (rows []results.Row, err error) {
	err = local.Run(len(cluster.Hosts), func(c *comm.Comm) error {
		j, route := run.Job{Comm: c, Warn: func(string) {}, Memory: math.MaxInt64}, route
		f, err := j.Prepare(p.Graph, []kernels.Kernel{p.Kernel}, p.Params, 0)
		if err != nil {
			return err
		}
		defer f.Free()
		for _, route.Scheme = range comm.Schemes() {
			seen, err := observe(j, f.Tasks[0], route, cluster.Hosts, payload.Log)
			if err != nil {
				return err
			}
			if c.Rank() == 0 {
				rows = append(rows, seen.row(cluster, p.Kernel))
			}
		}
		return nil
	}, comm.WithThreads(1))
	return rows, err
}
