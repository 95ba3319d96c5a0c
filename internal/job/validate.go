package job

import (
	"graphmeter/comm"
	"graphmeter/internal/engine"
	"graphmeter/internal/model"
	"graphmeter/internal/payload"
	"graphmeter/internal/report"
	"graphmeter/internal/stats"
	"graphmeter/kernels"
	"graphmeter/results"
)

// A Validate is the order to hold the models against this launch.
type Validate struct {
	Graph   Graph
	Kernels []kernels.Kernel
	Params  Params
	Forms   []comm.Form
	Repeat  int
	// Network takes the place of calibrating, unless it is empty.
	Network string
	// Plot is the path of an SVG file, or empty.
	Plot string
}

// Validate carries out the order.
func (j Job) Validate(order Validate) (*results.Validation, error) {
	if err := j.keepApart(order.Graph.inputs(), order.Plot); err != nil {
		return nil, err
	}
	plot, err := j.createOptional(order.Plot)
	if err != nil {
		return nil, err
	}
	defer plot.discard()
	record := &results.Validation{
		Schema: results.Schema, Launch: j.launch(), Partition: order.Graph.partition(), DedicatedMaster: order.Graph.Layout.DedicatedMaster,
	}
	ready, err := j.prepare(order.Graph, order.Kernels, order.Params, engine.InEdges)
	if err != nil {
		return nil, err
	}
	defer ready.Free()
	if record.Graph = ready.description; order.Network == "" {
		record.Network, err = j.calibrate()
	} else {
		record.Network, err = j.readNetwork(order.Network)
	}
	if err != nil {
		return nil, err
	}

	cluster, route := model.Cluster{Network: &record.Network, Hosts: j.Hosts()}, comm.Route{DedicatedMaster: record.DedicatedMaster}
	for _, t := range ready.tasks {
		f, k := t.f, t.Kernel
		var split *model.Split
		if !f.Cut {
			split = new(splitOf(f, route, k))
		}
		for _, route.Form = range order.Forms {
			route.Scheme = Auto
			chosen, _ := chooser{route, cluster}.choose(f, k)
			for _, route.Scheme = range comm.Schemes() {
				row, err := j.measure(t, route, cluster, order.Repeat)
				if err != nil {
					return nil, err
				}
				row.Best = route == chosen
				if row.PaperSeconds = paperSeconds(cluster.Network, route.Scheme, split, k); row.PaperSeconds != nil {
					row.PaperError = new(relativeError(*row.PaperSeconds, row.Seconds))
				}
				record.Rows = append(record.Rows, row)
			}
		}
	}
	return record, plot.write(func() ([]byte, error) { return report.ValidationSVG(record), nil })
}

// measure takes the median of the trials. The model sees the first trial's bytes,
// and no times.
func (j Job) measure(t task, route comm.Route, cluster model.Cluster, repeat int) (row results.Row, _ error) {
	transfers, waits := make([]float64, repeat), make([]float64, repeat)
	for trial := range repeat {
		seen, err := j.observe(t, route, payload.Isolate)
		if err != nil {
			return row, err
		}
		if transfers[trial], waits[trial] = seen.times(); trial == 0 {
			row = seen.row(cluster, t.Kernel)
		}
	}
	row.Measured = &results.Measured{Seconds: stats.Median(transfers), WaitSeconds: stats.Median(waits)}
	row.RefinedError = relativeError(row.RefinedSeconds, row.Seconds)
	return row, nil
}

// relativeError is 0 where nothing was measured.
func relativeError(model, measured float64) float64 {
	if measured == 0 {
		return 0
	}
	return model/measured - 1
}
