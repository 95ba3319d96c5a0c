package job

import (
	"fmt"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/engine"
	"graphmeter/internal/model"
	"graphmeter/internal/outfile"
	"graphmeter/internal/partition"
	"graphmeter/internal/split"
	"graphmeter/internal/values"
	"graphmeter/results"
)

// A Partition is the order to partition a graph by some methods, or to measure the
// partition in the layout's file.
type Partition struct {
	Graph   Graph
	Methods []string
	// Parts may be 0 for a file.
	Parts   int
	Network string
	// Output is a file for one method, or empty.
	Output string
}

// Partition carries out the order, on any number of ranks.
func (j Job) Partition(order Partition) (*results.Partitioning, error) {
	network, err := j.readNetwork(order.Network)
	if err != nil {
		return nil, err
	}
	if err := j.keepApart(order.Graph.inputs(), order.Output); err != nil {
		return nil, err
	}
	output, err := j.createOptional(order.Output)
	if err != nil {
		return nil, err
	}
	defer output.discard()
	f, description, err := j.loadForPlanning(order.Graph)
	if err != nil {
		return nil, err
	}
	defer f.Free()
	layout := order.Graph.Layout
	record := &results.Partitioning{
		Schema: results.Schema, Graph: description, Parts: order.Parts, BalancedBy: "edges",
		Imbalance: layout.Settings.Imbalance, Seed: layout.Settings.Seed, Network: network.Name,
	}
	for _, layout.Partition = range order.Methods {
		j.begin("partitioning by " + Graph{Layout: layout}.partition())
		start := time.Now()
		plan, err := f.Assign(layout, order.Parts)
		if err != nil {
			return nil, err
		}
		row := results.Partition{Method: Graph{Layout: layout}.partition(), Family: string(familyOf(layout, plan)), Seconds: j.since(start)}
		if record.Parts = plan.Parts; layout.Settings.ByVertices && !plan.IsCut() {
			record.BalancedBy = "vertices"
		}
		const word = 8
		ahead := outlookOf(f, plan, layout.Settings.ByVertices)
		seconds, _ := ahead.iteration(model.Spread(&network, plan.Parts, 1), comm.Route{Scheme: comm.EdgeProportional}, word)
		row.Quality, row.PredictedSeconds = ahead.quality, &seconds
		if err := j.writePlan(f, plan, output.file); err != nil {
			return nil, err
		}
		if record.Rows = append(record.Rows, row); len(order.Methods) == 1 {
			record.Partition = &row
			j.warnOfImbalance(row, layout)
		}
	}
	if err := output.commit(); err != nil {
		return nil, err
	}
	return record, nil
}

// loadForPlanning loads by ranges: the graph's layout is what is being planned.
func (j Job) loadForPlanning(g Graph) (*engine.Fragment, results.Graph, error) {
	g.Layout = engine.Options{}
	ready, err := j.prepare(g, nil, Params{}, engine.InEdges|engine.Ranges)
	return ready.Fragment, ready.description, err
}

func familyOf(layout engine.Options, plan engine.Plan) partition.Family {
	if layout.PartitionFile != "" && plan.IsCut() {
		return partition.Edge
	}
	method, _ := partition.Find(layout.Partition)
	return method.Family
}

// writePlan does nothing without a file.
func (j Job) writePlan(f *engine.Fragment, plan engine.Plan, file *outfile.File) (err error) {
	switch directory := f.Directory(); {
	case file == nil:
		return nil
	case plan.IsCut():
		err = values.WriteEdges(file, f.Team(), directory.Lookup(f.Index), plan.Graph.EdgeList(), values.Integers(plan.Edges))
	default:
		err = values.Write(file, f.Team(), directory.Own, values.Integers(split.Store(j.Comm, &directory.Bounds, f.Index[:f.Owned], plan.Vertices)))
	}
	if err != nil {
		return err
	}
	return file.Seal()
}

func (j Job) warnOfImbalance(row results.Partition, layout engine.Options) {
	if row.Balance <= 1+layout.Settings.Imbalance+1e-9 || layout.PartitionFile != "" {
		return
	}
	cause := "this method takes no account of it"
	if method, _ := partition.Find(layout.Partition); method.Bounded || method.IsLoaded() {
		cause = "single vertices or edges weigh too much for that"
	}
	j.Warn(fmt.Sprintf("the balance is %.3f, beyond the imbalance of %v: %s", row.Balance, layout.Settings.Imbalance, cause))
}
