package cost

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/cost/pingpong"
	"graphmeter/internal/files/config"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/run"
	"graphmeter/kernels"
	"graphmeter/results"
)

// Calibrate measures the network, and writes it to a file unless path is empty.
func Calibrate(j run.Job, path string) (*results.Network, error) {
	file, err := j.CreateOptional(path)
	if err != nil {
		return nil, err
	}
	defer file.Discard()
	network, err := calibrateAll(j, idleBytes(j), slices.DeleteFunc(kernels.Table(), func(k kernels.Kernel) bool { return k.Kind == kernels.Clusters || k.Kind == kernels.Items }),
		loadingText, loadingBinary, loadingGenerated)
	if err != nil {
		return nil, err
	}
	return &network, file.Write(func() ([]byte, error) {
		text, err := json.MarshalIndent(network, "", "  ")
		return append(text, '\n'), err
	})
}

func calibrate(j run.Job) (results.Network, error) {
	j.Begin("calibrating")
	network, err := pingpong.Calibrate(j.Comm)
	network.Launch = new(j.Launch())
	if err == nil && network.BetweenHosts == nil {
		j.Warn("all ranks share one host's memory, so these figures describe memory copies, not a network")
	}
	return network, err
}

// idleBytes returns the mean memory of a rank so far.
func idleBytes(j run.Job) int64 { return comm.Sum(j.Comm, host.PeakRSS()) / int64(j.Size()) }

// calibrateAll also measures the hosts, with rates for some kernels and kinds of loading. Only rank 0 has those.
func calibrateAll(j run.Job, idle int64, selected []kernels.Kernel, loadings ...string) (results.Network, error) {
	network, err := calibrate(j)
	if err != nil {
		return network, err
	}
	pingpong.CalibrateHost(j.Comm, &network)
	if network.Host.IdleBytes, network.Host.MemoryBytes = idle, comm.Min(j.Comm, host.Memory()); j.Rank() == 0 {
		network.Host.Rates, err = measureRates(selected, loadings, math.MaxInt64)
	}
	return network, j.Agree(err)
}

// readNetwork returns a built-in network, or the one in the file that rank 0 sees.
func readNetwork(j run.Job, name string) (results.Network, error) {
	network, found := model.Builtin(name)
	if found {
		return network, nil
	}
	var text []byte
	var err error
	if j.Rank() == 0 {
		text, err = config.ReadText(name)
	}
	if err = j.Agree(err); err != nil {
		return network, fmt.Errorf("the network %q is not %s or a file: %w", name, strings.Join(model.Builtins(), ", "), err)
	}
	if network, err = model.ParseNetwork(comm.Broadcast(j.Comm, text)); err != nil {
		return network, fmt.Errorf("%s: %w", name, err)
	}
	if network.Name = name; network.WithinHost != nil && network.BetweenHosts == nil {
		j.Warn(name + " was calibrated on one host, so it describes memory copies, not a network")
	}
	return network, nil
}
