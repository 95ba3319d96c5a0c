package cost

import (
	"fmt"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/fragment"
	"graphmeter/internal/partition"
	"graphmeter/internal/run"
	"graphmeter/results"
)

// A Division is the order to partition a graph by some methods, or to measure the partition in the layout's file.
type Division struct {
	Graph   run.Graph
	Methods []string
	// Parts may be 0 for a file.
	Parts   int
	Network string
	// Output is a file for one method, or empty.
	Output string
}

// Partition carries out the order, on any number of ranks.
func Partition(j run.Job, order Division) (*results.Partitioning, error) {
	network, err := readNetwork(j, order.Network)
	if err != nil {
		return nil, err
	}
	output, err := j.CreateOptional(order.Output, append(order.Graph.Inputs(), order.Network)...)
	if err != nil {
		return nil, err
	}
	defer output.Discard()
	f, description, err := loadForPlanning(j, order.Graph)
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
		j.Begin("partitioning by " + run.Graph{Layout: layout}.Partition())
		start := time.Now()
		plan, err := f.Assign(layout, order.Parts)
		if err != nil {
			return nil, err
		}
		row := results.Partition{Method: run.Graph{Layout: layout}.Partition(), Family: string(familyOf(layout, plan)), Seconds: j.Since(start)}
		if record.Parts = plan.Parts; layout.Settings.ByVertices && !plan.IsCut() {
			record.BalancedBy = "vertices"
		}
		const word = 8
		ahead := outlookOf(f, plan, layout.Settings.ByVertices)
		seconds, _ := ahead.Iteration(model.Spread(&network, plan.Parts, 1), comm.Route{Scheme: comm.EdgeProportional}, word)
		row.Quality, row.PredictedSeconds = ahead.Quality, &seconds
		if err := j.WritePlan(f, plan, output.File); err != nil {
			return nil, err
		}
		if record.Rows = append(record.Rows, row); len(order.Methods) == 1 {
			record.Partition = &row
			warnOfImbalance(j, row, layout)
		}
	}
	if err := output.Commit(); err != nil {
		return nil, err
	}
	return record, nil
}

func familyOf(layout fragment.Options, plan fragment.Plan) partition.Family {
	if layout.PartitionFile != "" && plan.IsCut() {
		return partition.Edge
	}
	method, _ := partition.Find(layout.Partition)
	return method.Family
}

func warnOfImbalance(j run.Job, row results.Partition, layout fragment.Options) {
	if row.Balance <= 1+layout.Settings.Imbalance+1e-9 || layout.PartitionFile != "" {
		return
	}
	cause := "this method takes no account of it"
	if method, _ := partition.Find(layout.Partition); method.Bounded || method.IsLoaded() {
		cause = "single vertices or edges weigh too much for that"
	}
	j.Warn(fmt.Sprintf("the balance is %.3f, beyond the imbalance of %v: %s", row.Balance, layout.Settings.Imbalance, cause))
}
