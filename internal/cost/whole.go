package cost

import (
	"cmp"
	"fmt"
	"time"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/run"
	"graphmeter/results"
)

// validateWhole holds the forecast against ordinary runs. Those come first, so that their memory is theirs
// alone; the forecast sees nothing of them.
func validateWhole(j run.Job, order Validation, record *results.Validation) (err error) {
	idle, start := idleBytes(j), time.Now()
	if j.IsPipe(order.Graph) {
		return fmt.Errorf("%s can be read only once, but the runs and the forecast each read the graph; save it to a file", order.Graph.Name)
	}
	ready, err := j.Prepare(order.Work, 0)
	if err != nil {
		return err
	}
	defer ready.Free()
	record.Graph, record.UploadSeconds = ready.Description, j.Since(start)
	route := comm.Route{Form: order.Forms[0], DedicatedMaster: record.DedicatedMaster}
	var seconds []float64
	for _, t := range ready.Tasks {
		for _, route.Scheme = range comm.Schemes() {
			measured, err := j.Time(t, route, order.Repeat)
			if seconds = append(seconds, measured.Seconds); err != nil {
				return err
			}
		}
	}
	record.PeakRSSBytes = j.PeakRSS()

	f := &forecaster{Work: order.Work, form: route.Form, threads: j.Threads()}
	if order.Network == "" {
		f.network, err = calibrateAll(j, idle, nil)
	} else {
		f.network, err = readNetwork(j, order.Network)
	}
	if err != nil {
		return err
	}
	if _, err := f.prepare(j, idle, ready.Vertices); err != nil {
		return err
	}
	if record.Network = f.network; f.network.Host != nil {
		record.Network.Host.Rates = f.rates
	}
	if record.Rows, err = f.rowsNearby(j, record.PeakRSSBytes-idle*int64(j.Size())); err != nil {
		return err
	}
	for i, t := range ready.Tasks {
		chosen, _ := adviser{j, &f.network}.Choose(t, route)
		for s := 0; s < len(comm.Schemes()) && j.Rank() == 0; s++ {
			at := i*len(comm.Schemes()) + s
			record.Rows[at].RunSeconds, record.Rows[at].Best = seconds[at], record.Rows[at].Scheme == string(chosen.Scheme)
		}
	}
	return nil
}

// rowsNearby rehearses this launch on rank 0 alone, which spares the network, if a graph of that many bytes fits there with ease.
func (f *forecaster) rowsNearby(j run.Job, bytes int64) (rows []results.Row, err error) {
	const ease = 4
	j.Begin("rehearsing")
	if ease*bytes > comm.Min(j.Comm, cmp.Or(j.Memory, host.Memory())) {
		return f.rows(j.Comm, j.Hosts())
	}
	if j.Rank() == 0 {
		err = local.Run(1, func(alone *comm.Comm) (err error) {
			rows, err = f.rows(alone, j.Hosts())
			return err
		})
	}
	return rows, j.Agree(err)
}
