package cost

import (
	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/run"
	"graphmeter/results"
)

// A Validation is the order to hold the models against this launch.
type Validation struct {
	run.Work
	Forms  []comm.Form
	Repeat int
	// Whole compares ordinary runs with their forecasts, in the first form alone.
	Whole bool
	// Network takes the place of calibrating, unless it is empty.
	Network string
	// Plot is the path of a file that Draw fills, or empty.
	Plot string
	Draw func(*results.Validation) []byte
}

// Validate carries out the order.
func Validate(j run.Job, order Validation) (*results.Validation, error) {
	plot, err := j.CreateOptional(order.Plot, append(order.Inputs(), order.Network)...)
	if err != nil {
		return nil, err
	}
	defer plot.Discard()
	record := &results.Validation{
		Schema: results.Schema, Launch: j.Launch(), Partition: order.Graph.Partition(), DedicatedMaster: order.Graph.Layout.DedicatedMaster,
	}
	validate := validateSupersteps
	if order.Whole {
		validate = validateWhole
	}
	if err := validate(j, order, record); err != nil {
		return nil, err
	}
	return record, plot.Write(func() ([]byte, error) { return order.Draw(record), nil })
}

func validateSupersteps(j run.Job, order Validation, record *results.Validation) error {
	ready, err := j.Prepare(order.Work, fragment.InEdges)
	if err != nil {
		return err
	}
	defer ready.Free()
	if record.Graph = ready.Description; order.Network == "" {
		record.Network, err = calibrate(j)
	} else {
		record.Network, err = readNetwork(j, order.Network)
	}
	if err != nil {
		return err
	}

	cluster, route := model.Cluster{Network: &record.Network, Hosts: j.Hosts()}, comm.Route{DedicatedMaster: record.DedicatedMaster}
	for _, t := range ready.Tasks {
		f, k := t.Fragment, t.Kernel
		var split *model.Split
		if !f.Cut {
			split = new(splitOf(f, route, k))
		}
		for _, route.Form = range order.Forms {
			chosen, _ := adviser{j, &record.Network}.Choose(t, route)
			for _, route.Scheme = range comm.Schemes() {
				row, err := measure(j, t, route, cluster, order.Repeat)
				if err != nil {
					return err
				}
				row.Best = route == chosen
				if row.PaperSeconds = paperSeconds(cluster.Network, route.Scheme, split, k); row.PaperSeconds != nil {
					row.PaperError = new(relativeError(*row.PaperSeconds, row.Seconds))
				}
				record.Rows = append(record.Rows, row)
			}
		}
	}
	return nil
}

// measure takes the median of the trials. The model sees the first trial's bytes,
// and no times.
func measure(j run.Job, t run.Task, route comm.Route, cluster model.Cluster, repeat int) (row results.Row, _ error) {
	transfers, waits := make([]float64, repeat), make([]float64, repeat)
	for trial := range repeat {
		seen, err := observe(j, t, route, cluster.Hosts, payload.Isolate)
		if err != nil {
			return row, err
		}
		if transfers[trial], waits[trial] = seen.times(); trial == 0 {
			row = seen.row(cluster, t.Kernel)
		}
	}
	row.Measured = &results.Measured{Seconds: figures.Median(transfers), WaitSeconds: figures.Median(waits)}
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
