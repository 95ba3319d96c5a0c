package cost

import (
	"cmp"
	"fmt"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/partition"
	"graphmeter/internal/run"
	"graphmeter/kernels"
	"graphmeter/results"
)

// MostPredicted is the most ranks in a prediction.
const MostPredicted = partition.MostParts

// A Prediction is the order to forecast a run at some rank counts.
type Prediction struct {
	run.Work
	// At lists rank counts. With a partition file it may be empty.
	At           []int
	RanksPerHost int
	// Threads are those of a rank, or 0 for its share of a host.
	Threads int
	Network string
	Form    comm.Form
	// MayRepartition lets the recommendation name another partition.
	MayRepartition bool
	// Plot is the path of a file that Draw fills, and SimGrid that of a folder for traces. Either may be empty.
	Plot, SimGrid string
	Draw          func(*results.Prediction) []byte
}

// Predict carries out the order, on any number of ranks.
func Predict(j run.Job, order Prediction) (*results.Prediction, error) {
	idle, layout := idleBytes(j), order.Graph.Layout
	plot, err := j.CreateOptional(order.Plot, append(order.Inputs(), order.Network)...)
	if err != nil {
		return nil, err
	}
	defer plot.Discard()
	network, err := readNetwork(j, order.Network)
	if err != nil {
		return nil, err
	}
	record := &results.Prediction{
		Schema: results.Schema, Network: network.Name, Line: network.Line,
		Partition: order.Graph.Partition(), DedicatedMaster: layout.DedicatedMaster, RanksPerHost: order.RanksPerHost,
	}
	if err := order.countRows(j, &network, record); err != nil {
		return nil, err
	}
	if j.IsPipe(order.Graph) {
		record.Assumptions = []string{"a pipe can be read only once, which is enough for one iteration's traffic alone"}
	} else if err := order.forecastRows(j, network, idle, record); err != nil {
		return nil, err
	}
	return record, plot.Write(func() ([]byte, error) { return order.Draw(record), nil })
}

// countRows makes the rows, with what follows from the partitions alone. It settles the rank counts.
func (p *Prediction) countRows(j run.Job, network *results.Network, record *results.Prediction) (err error) {
	if j.IsPipe(p.Graph) && (p.Plot+p.SimGrid != "" || slices.ContainsFunc(p.Kernels, func(k kernels.Kernel) bool { return !traits.Of(k).Foreseeable })) {
		return fmt.Errorf("%s can be read only once, but a forecast reads the graph for each rank count; save it to a file", p.Graph.Name)
	}
	var f *fragment.Fragment
	if f, record.Graph, err = loadForPlanning(j, p.Graph); err != nil {
		return err
	}
	defer f.Free()
	route := comm.Route{Form: p.Form, DedicatedMaster: p.Graph.Layout.DedicatedMaster}
	idle := payload.FirstWorker(route)
	if p.At = slices.Clone(p.At); len(p.At) == 0 {
		p.At = []int{idle} // no parts: as many as the file has
	}
	for i, ranks := range p.At {
		plan, err := f.Assign(p.Graph.Layout, ranks-idle)
		if err != nil {
			return err
		}
		p.At[i] = plan.Parts + idle
		ahead, cluster := outlookOf(f, plan, false), model.Spread(network, p.At[i], p.RanksPerHost)
		for _, k := range p.Kernels {
			own := ahead
			if own.split != nil && f.Directed && traits.Of(k).SendsBothWays {
				own.split = new(splitBy(f, plan.Vertices, plan.Parts, k))
			}
			record.Rows = append(record.Rows, own.rows(cluster, route, k, f.Summary)...)
		}
	}
	return nil
}

func (o outlook) rows(cluster model.Cluster, route comm.Route, k kernels.Kernel, graph fragment.Summary) (rows []results.Row) {
	times := map[comm.Scheme]float64{}
	for _, route.Scheme = range comm.Schemes() {
		row := newRow(len(cluster.Hosts), k, route)
		if traits.Of(k).Foreseeable {
			row.RefinedSeconds, row.PayloadBytes = o.Iteration(cluster, route, traits.Of(k).WordBytes)
		}
		row.PaperSeconds, row.MemoryBytes = paperSeconds(cluster.Network, route.Scheme, o.split, k), o.memoryPerRank(graph, k, route.Scheme)
		rows, times[route.Scheme] = append(rows, row), row.RefinedSeconds
	}
	rows[slices.Index(comm.Schemes(), fastest(times))].Best = true
	return rows
}

func (p *Prediction) forecastRows(j run.Job, network results.Network, idle int64, record *results.Prediction) (err error) {
	f := &forecaster{Work: p.Work, form: p.Form, network: network, threads: p.Threads}
	if record.Assumptions, err = f.prepare(j, idle, record.Graph.Vertices); err != nil {
		return err
	}
	if p.SimGrid != "" {
		f.export = simGridWriter(p.SimGrid)
	}
	at := func(ranks int) ([]results.Row, error) {
		j.Begin(fmt.Sprint("rehearsing ", ranks, " ranks"))
		return f.rows(j.Comm, model.Spread(nil, ranks, p.RanksPerHost).Hosts)
	}
	memory := cmp.Or(j.Memory, model.HostOf(&network).MemoryBytes, host.Memory())
	choice, perCount := chooser{hostBytes: memory, perHost: p.RanksPerHost}, len(record.Rows)/len(p.At)
	for i, ranks := range p.At {
		rows, err := at(ranks)
		if err != nil {
			return err
		}
		choice.add(rows, record.Partition)
		for r, seen := range rows {
			row := &record.Rows[i*perCount+r]
			if row.Forecast, row.Best = seen.Forecast, seen.Best; !traits.Of(p.Kernels[r/len(comm.Schemes())]).Foreseeable {
				row.RefinedSeconds, row.PayloadBytes, row.Iterations = seen.RefinedSeconds, seen.PayloadBytes, seen.Iterations
			}
		}
	}
	if slices.Max(p.At) > mostBroadcasting {
		record.Assumptions = append(record.Assumptions, fmt.Sprint("beyond ", mostBroadcasting, " ranks, the schemes that broadcast are estimated from the traffic of epc"))
	}
	f.export = nil
	if err := p.tryOthers(j, f, &choice, at); err != nil {
		return err
	}
	if j.Rank() == 0 {
		setEfficiency(record.Rows)
		if record.Recommended = choice.best(); record.Recommended == nil {
			j.Warn("none of these launches fits hosts of " + figures.Size(memory) + "; try more ranks, or --memory")
		}
	}
	return nil
}

// tryOthers adds launches that were not asked about: one rank, if one process holds the graph anyway, and a
// checkerboard on the best count and the next.
func (p *Prediction) tryOthers(j run.Job, f *forecaster, choice *chooser, at func(int) ([]results.Row, error)) error {
	layout := p.Graph.Layout
	if j.Size() == 1 && !slices.Contains(p.At, 1) && layout.PartitionFile == "" && !layout.DedicatedMaster {
		rows, err := at(1)
		if choice.add(rows, p.Graph.Partition()); err != nil {
			return err
		}
	}
	const smallestBoard = 4
	f.Graph.Layout.Partition = partition.Names(partition.Arc)[0]
	if !p.MayRepartition || f.Graph.Suits(p.Kernels) != nil {
		return nil
	}
	best := slices.Max(p.At)
	if found := choice.best(); found != nil {
		best = found.Ranks
	}
	counts := slices.Compact(slices.Sorted(slices.Values(p.At)))
	first, _ := slices.BinarySearch(counts, comm.Broadcast(j.Comm, []int{best})[0])
	for _, ranks := range counts[first:min(first+2, len(counts))] {
		if ranks >= smallestBoard {
			rows, err := at(ranks)
			if choice.add(rows, f.Graph.Partition()); err != nil {
				return err
			}
		}
	}
	return nil
}
