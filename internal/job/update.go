package job

import (
	"time"

	"graphmeter/internal/dynamic"
	"graphmeter/internal/engine"
	"graphmeter/internal/formats"
	"graphmeter/kernels"
	"graphmeter/results"
)

// An Update is the order to apply a stream to a graph, and then perhaps to run some kernels.
type Update struct {
	Run
	Stream string
	Batch  int
	// Path is a file for the changed graph, in that Format, or empty.
	Path, Format string
	Unweighted   bool
	Rebalance    bool
	// PartitionPath is a file for the partition that the graph ends in, or empty.
	PartitionPath string
}

// Update carries out the order. If anything fails, a kernel too, the graph and the partition are
// not written: they may be changed in place, and a second try must find them as they were.
func (j Job) Update(order Update) (*results.Update, error) {
	u := &updating{Job: j, order: order, record: &results.Update{}}
	err := j.keepFilesApart(order)
	if err != nil {
		return nil, err
	}
	if u.partition, err = j.createOptional(order.PartitionPath); err != nil {
		return nil, err
	}
	defer u.partition.discard()
	if order.Path != "" {
		if u.writer, err = formats.Create(j.Comm, order.Path, order.Format); err != nil {
			return nil, err
		}
		defer u.writer.Discard()
	}
	run, err := j.runOn(order.Run, u.prepare)
	if run == nil {
		return nil, err
	}
	u.record.Run, u.record.UploadSeconds = *run, u.uploadSeconds
	if err == nil {
		err = u.commit()
	}
	return u.record, err
}

func (u *updating) commit() error {
	if u.writer != nil {
		if err := u.writer.Commit(); err != nil {
			return err
		}
		u.record.Path = u.order.Path
	}
	return u.partition.commit()
}

type updating struct {
	Job
	order         Update
	record        *results.Update
	writer        *formats.Writer
	partition     optionalFile
	uploadSeconds float64
}

func (u *updating) prepare(also engine.Needs) (*engine.Fragment, []kernels.Params, results.Graph, error) {
	start, order := time.Now(), u.order
	if u.writer != nil && !order.Unweighted {
		also |= engine.Weights
	}
	graph, params, err := u.openFor(order.Graph, order.Kernels, order.Params, also|engine.Ranges)
	if err != nil {
		return nil, nil, results.Graph{}, err
	}
	old, description, err := u.load(graph, engine.LoadRanges)
	if err != nil {
		return nil, nil, description, err
	}
	changing := dynamic.New(old, graph.source.Info())
	defer changing.Free()
	seats, err := u.seatsIn(old, graph.Layout)
	if err != nil {
		return nil, nil, description, err
	}
	u.uploadSeconds = u.since(start)
	f, err := u.change(changing, old.Directory().Named(), graph.Layout)
	if err != nil {
		return nil, nil, description, err
	}
	if err := u.settle(f, seats, graph.Layout); err != nil {
		f.Free()
		return nil, nil, description, err
	}
	description.Vertices, description.Edges = f.Vertices, f.Edges
	return f, params, description, nil
}

// change returns the fragment of the range partition that comes of the stream.
func (u *updating) change(graph *dynamic.Graph, named bool, layout engine.Options) (*engine.Fragment, error) {
	u.begin("applying " + u.order.Stream)
	start, r := time.Now(), u.record
	stream, err := formats.ReadStream(u.Comm, u.order.Stream, u.order.Graph.File.Encoding, named)
	if err != nil {
		return nil, err
	}
	r.ReadSeconds, start = u.since(start), time.Now()
	if r.Changes, err = graph.Apply(stream, u.order.Batch); err != nil {
		return nil, err
	}
	r.Seconds, start = u.since(start), time.Now()
	r.UpdatesPerSecond = float64(r.Updates) / max(r.Seconds, 1e-9)
	f, err := engine.LoadRanges(u.Comm, graph, layout)
	r.RebuildSeconds = u.since(start)
	return f, err
}

// settle writes what was asked for, and moves the graph to its partition.
func (u *updating) settle(f *engine.Fragment, seats *seating, layout engine.Options) error {
	if u.writer != nil {
		f.Derive(engine.InEdges)
		if err := u.writeGraph(u.writer, f, false); err != nil {
			return err
		}
	}
	if seats == nil {
		return f.Spread(layout)
	}
	f.Derive(engine.InEdges)
	plan := seats.planFor(f)
	if u.order.Rebalance {
		u.record.Rebalance = u.rebalance(f, plan, seats, layout.Settings)
	}
	if err := u.writePlan(f, plan, u.partition.file); err != nil {
		return err
	}
	f.Adopt(plan, layout)
	return nil
}
