// Package update applies a stream of changes to a graph, and keeps its partition in step.
package update

import (
	"errors"
	"slices"
	"time"

	"graphmeter/internal/files/formats"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/dynamic"
	"graphmeter/internal/run"
	"graphmeter/internal/run/convert"
	"graphmeter/results"
)

// An Order is to apply a stream to a graph, and then perhaps to run some kernels.
type Order struct {
	run.Order
	Stream string
	Batch  int
	// Path is a file for the changed graph, in that Format, or empty.
	Path, Format string
	Unweighted   bool
	Rebalance    bool
	// PartitionPath is a file for the partition that the graph ends in, or empty.
	PartitionPath string
}

// Apply carries out the order. If anything fails, a kernel too, the graph and the partition are
// not written: they may be changed in place, and a second try must find them as they were.
func Apply(j run.Job, order Order) (*results.Update, error) {
	u := &updating{Job: j, order: order, record: &results.Update{}}
	err := keepFilesApart(j, order)
	if err != nil {
		return nil, err
	}
	if u.partition, err = j.CreateOptional(order.PartitionPath); err != nil {
		return nil, err
	}
	defer u.partition.Discard()
	if order.Path != "" {
		if u.writer, err = formats.Create(j.Comm, order.Path, order.Format); err != nil {
			return nil, err
		}
		defer u.writer.Discard()
	}
	ran, err := j.RunOn(order.Order, u.prepare)
	if ran == nil {
		return nil, err
	}
	u.record.Run, u.record.UploadSeconds = *ran, u.uploadSeconds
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
	return u.partition.Commit()
}

type updating struct {
	run.Job
	order         Order
	record        *results.Update
	writer        *formats.Writer
	partition     run.OptionalFile
	uploadSeconds float64
}

// prepare changes the graph as the user has it read, whatever the kernels: it is what gets saved.
func (u *updating) prepare() (ready run.Prepared, _ error) {
	start, order := time.Now(), u.order
	also := fragment.Ranges
	if u.writer != nil && !order.Unweighted {
		also |= fragment.Weights
	}
	graph, tasks, err := u.OpenFor(order.Work, also)
	if err != nil {
		return ready, err
	}
	f, seats, description, err := u.change(graph, start)
	if err != nil {
		return ready, err
	}
	description.Vertices, description.Edges = f.Vertices, f.Edges
	folded := f
	if f.Directed && slices.ContainsFunc(order.Kernels, run.Folds) {
		layout := graph.Layout
		layout.SumWeights, layout.PartitionFile = graph.Merge != "min", "" // the file is of the old vertices
		if folded, err = fragment.Load(u.Comm, f.WithoutDirection(), layout); err != nil {
			f.Free()
			return ready, err
		}
	}
	ready = run.NewPrepared(f, folded, description, tasks)
	if err = u.settle(f, seats, graph.Layout); err != nil {
		ready.Free()
	}
	return ready, err
}

// change returns the fragment of the range partition that comes of the stream, and where its vertices were.
func (u *updating) change(graph run.Opened, start time.Time) (f *fragment.Fragment, seats *seating, description results.Graph, err error) {
	old, description, err := u.Load(graph, fragment.LoadRanges)
	if errors.Is(err, fragment.ErrEmpty) {
		u.uploadSeconds = u.Since(start)
		return u.grow(graph)
	} else if err != nil {
		return nil, nil, description, err
	}
	changing := dynamic.New(old, graph.Source.Info())
	defer changing.Free()
	if seats, err = u.seatsIn(old, graph.Layout); err != nil {
		return nil, nil, description, err
	}
	u.uploadSeconds = u.Since(start)
	stream, err := u.readStream(old.Directory().Named())
	if err == nil {
		f, err = u.apply(changing, stream, graph.Layout)
	}
	return f, seats, description, err
}

// grow is change for an empty graph. A fragment needs vertices, so it starts from those that the stream brings.
func (u *updating) grow(graph run.Opened) (f *fragment.Fragment, seats *seating, description results.Graph, err error) {
	info := graph.Source.Info()
	description = results.Graph{Name: graph.Name, Format: info.Format, Directed: info.Directed}
	stream, err := u.readStream(graph.File.StringIDs != formats.No)
	if err != nil {
		return nil, nil, description, err
	}
	if graph.File.StringIDs == formats.Detect {
		dynamic.PreferNumbers(u.Comm, stream)
	}
	bare, err := fragment.LoadRanges(u.Comm, dynamic.Brought(stream, info), graph.Layout)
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
	u.Begin("applying " + u.order.Stream)
	start := time.Now()
	stream, err := formats.ReadStream(u.Comm, u.order.Stream, u.order.Graph.File.Encoding, named)
	u.record.ReadSeconds = u.Since(start)
	return stream, err
}

func (u *updating) apply(graph *dynamic.Graph, stream *formats.Stream, layout fragment.Options) (_ *fragment.Fragment, err error) {
	start, r := time.Now(), u.record
	if r.Changes, err = graph.Apply(stream, u.order.Batch); err != nil {
		return nil, err
	}
	r.Seconds, start = u.Since(start), time.Now()
	r.UpdatesPerSecond = float64(r.Updates) / max(r.Seconds, 1e-9)
	f, err := fragment.LoadRanges(u.Comm, graph, layout)
	r.RebuildSeconds = u.Since(start)
	return f, err
}

// settle writes what was asked for, and moves the graph to its partition.
func (u *updating) settle(f *fragment.Fragment, seats *seating, layout fragment.Options) error {
	if u.writer != nil {
		f.Derive(fragment.InEdges)
		if err := convert.WriteGraph(u.Job, u.writer, f, false); err != nil {
			return err
		}
	}
	if seats == nil {
		return f.Spread(layout)
	}
	f.Derive(fragment.InEdges)
	plan := seats.planFor(f)
	if u.order.Rebalance {
		u.record.Rebalance = rebalance(u.Job, f, plan, seats, layout.Settings)
	}
	if err := u.WritePlan(f, plan, u.partition.File); err != nil {
		return err
	}
	f.Adopt(plan, layout)
	return nil
}

// keepFilesApart lets the graph and the partition be changed in place, and nothing else.
func keepFilesApart(j run.Job, u Order) error {
	if err := j.KeepApart([]string{u.Stream}, append(u.Outputs(), u.Path, u.PartitionPath)...); err != nil {
		return err
	}
	if err := j.KeepApart(u.Graph.Inputs(), append(u.Outputs(), u.PartitionPath)...); err != nil {
		return err
	}
	return j.KeepApart([]string{u.Graph.Layout.PartitionFile}, append(u.Outputs(), u.Path)...)
}
