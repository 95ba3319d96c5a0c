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
		method, err := partition.Find(layout.Partition)
		if err != nil {
			return nil, err
		}
		row := results.Partition{Method: Graph{Layout: layout}.partition(), Family: string(method.Family)}
		if method.Family == partition.Vertex {
			if layout.Settings.ByVertices {
				record.BalancedBy = "vertices"
			}
			record.Parts, err = j.partitionVertices(f, layout, order.Parts, &network, &row, output.file)
		} else {
			err = j.partitionEdges(f, method, layout.Settings, order.Parts, &row, output.file)
		}
		if err != nil {
			return nil, err
		}
		if record.Rows = append(record.Rows, row); len(order.Methods) == 1 {
			record.Partition = &row
			j.warnOfImbalance(row, layout)
		}
	}
	return record, nil
}

// loadForPlanning loads by ranges: the graph's layout is what is being planned.
func (j Job) loadForPlanning(g Graph) (*engine.Fragment, results.Graph, error) {
	g.Layout = engine.Options{}
	f, _, description, err := j.prepare(g, nil, Params{}, engine.InEdges|engine.Ranges)
	return f, description, err
}

func (j Job) partitionVertices(f *engine.Fragment, layout engine.Options, parts int, network *results.Network, row *results.Partition, file *outfile.File) (int, error) {
	start := time.Now()
	assigned, parts, err := f.Assign(layout, parts)
	if err != nil {
		return 0, err
	}
	row.Seconds = j.since(start)
	census := f.Census(assigned, parts)
	row.Quality = census.Quality(layout.Settings.ByVertices)
	const word = 8
	row.PredictedSeconds = new(model.Spread(network, parts, 1).Refined(census.Step(comm.Route{Scheme: comm.EdgeProportional}, word)))
	if file == nil {
		return parts, nil
	}
	directory := f.Directory()
	column := values.Integers(split.Store(j.Comm, &directory.Bounds, f.Index[:f.Owned], assigned))
	if err := values.Write(file, f.Team(), directory.Own, column); err != nil {
		return 0, err
	}
	return parts, file.Commit()
}

func (j Job) partitionEdges(f *engine.Fragment, method partition.Method, settings partition.Settings, parts int, row *results.Partition, file *outfile.File) error {
	start, g := time.Now(), f.ForPartitioning()
	assigned := method.Assign(g, parts, settings)
	row.Seconds, row.Quality = j.since(start), partition.EdgeQuality(g, assigned, parts)
	if file == nil {
		return nil
	}
	if err := values.WriteEdges(file, f.Team(), f.Directory().Lookup(f.Index), g.EdgeList(), values.Integers(assigned)); err != nil {
		return err
	}
	return file.Commit()
}

func (j Job) warnOfImbalance(row results.Partition, layout engine.Options) {
	if row.Balance <= 1+layout.Settings.Imbalance+1e-9 || layout.PartitionFile != "" {
		return
	}
	cause := "this method takes no account of it"
	if method, _ := partition.Find(layout.Partition); method.Bounded || method.Name == partition.Default {
		cause = "single vertices or edges weigh too much for that"
	}
	j.Warn(fmt.Sprintf("the balance is %.3f, beyond the imbalance of %v: %s", row.Balance, layout.Settings.Imbalance, cause))
}
