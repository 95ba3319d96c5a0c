package job

import (
	"errors"
	"slices"
	"time"

	"graphmeter/internal/dynamic"
	"graphmeter/internal/engine"
	"graphmeter/internal/formats"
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

// prepare changes the graph as the user has it read, whatever the kernels: it is what gets saved.
func (u *updating) prepare(also engine.Needs) (ready prepared, _ error) {
	start, order := time.Now(), u.order
	if u.writer != nil && !order.Unweighted {
		also |= engine.Weights
	}
	graph, tasks, err := u.openFor(order.Graph, order.Kernels, order.Params, also|engine.Ranges)
	if err != nil {
		return ready, err
	}
	f, seats, description, err := u.change(graph, start)
	if err != nil {
		return ready, err
	}
	description.Vertices, description.Edges = f.Vertices, f.Edges
	folded := f
	if f.Directed && slices.ContainsFunc(order.Kernels, folds) {
		layout := graph.Layout
		layout.SumWeights, layout.PartitionFile = graph.Merge != "min", "" // the file is of the old vertices
		if folded, err = engine.Load(u.Comm, f.WithoutDirection(), layout); err != nil {
			f.Free()
			return ready, err
		}
	}
	ready = newPrepared(f, folded, description, tasks)
	if err = u.settle(f, seats, graph.Layout); err != nil {
		ready.Free()
	}
	return ready, err
}

// change returns the fragment of the range partition that comes of the stream, and where its vertices were.
func (u *updating) change(graph opened, start time.Time) (f *engine.Fragment, seats *seating, description results.Graph, err error) {
	old, description, err := u.load(graph, engine.LoadRanges)
	if errors.Is(err, engine.ErrEmpty) {
		u.uploadSeconds = u.since(start)
		return u.grow(graph)
	} else if err != nil {
		return nil, nil, description, err
	}
	changing := dynamic.New(old, graph.source.Info())
	defer changing.Free()
	if seats, err = u.seatsIn(old, graph.Layout); err != nil {
		return nil, nil, description, err
	}
	u.uploadSeconds = u.since(start)
	stream, err := u.readStream(old.Directory().Named())
	if err == nil {
		f, err = u.apply(changing, stream, graph.Layout)
	}
	return f, seats, description, err
}

// grow is change for an empty graph. A fragment needs vertices, so it starts from those that the stream brings.
func (u *updating) grow(graph opened) (f *engine.Fragment, seats *seating, description results.Graph, err error) {
	info := graph.source.Info()
	description = results.Graph{Name: graph.Name, Format: info.Format, Directed: info.Directed}
	stream, err := u.readStream(graph.File.StringIDs != formats.No)
	if err != nil {
		return nil, nil, description, err
	}
	if graph.File.StringIDs == formats.Detect {
		dynamic.PreferNumbers(u.Comm, stream)
	}
	bare, err := engine.LoadRanges(u.Comm, dynamic.Brought(stream, info), graph.Layout)
	if err != nil {
		return nil, nil, description, err
	}
	changing := dynamic.New(bare, info)
	defer changing.Free()
	if f, err = u.apply(changing, stream, graph.Layout); err != nil {
		return nil, nil, description, err
	}
	u.record.NewVertices = f.Vertices
	if seats, err = u.seatsIn(f, graph.Layout); err != nil {
		f.Free()
	}
	return f, seats, description, err
}

func (u *updating) readStream(named bool) (*formats.Stream, error) {
	u.begin("applying " + u.order.Stream)
	start := time.Now()
	stream, err := formats.ReadStream(u.Comm, u.order.Stream, u.order.Graph.File.Encoding, named)
	u.record.ReadSeconds = u.since(start)
	return stream, err
}

func (u *updating) apply(graph *dynamic.Graph, stream *formats.Stream, layout engine.Options) (_ *engine.Fragment, err error) {
	start, r := time.Now(), u.record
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
