package cost

import (
	"encoding/json"
	"fmt"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/cost/pingpong"
	"graphmeter/internal/files/config"
	"graphmeter/internal/run"
	"graphmeter/results"
)

// Calibrate measures the network, and writes it to a file unless path is empty.
func Calibrate(j run.Job, path string) (*results.Network, error) {
	file, err := j.CreateOptional(path)
	if err != nil {
		return nil, err
	}
	defer file.Discard()
	network, err := calibrate(j)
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

// RoundTrip returns what finds the seconds that a short message takes there and back, on a network.
func RoundTrip(network string) func(run.Job) (float64, error) {
	return func(j run.Job) (float64, error) {
		j.Warn = func(string) {} // any network will do for that
		read, err := ReadNetwork(j, network)
		return 2 * read.Ts, err
	}
}

// ReadNetwork returns a built-in network, or the one in the file that rank 0 sees.
func ReadNetwork(j run.Job, name string) (results.Network, error) {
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
		return network, fmt.Errorf("the network %q is not hpc, chameleon or a file: %w", name, err)
	}
	if network, err = model.ParseNetwork(comm.Broadcast(j.Comm, text)); err != nil {
		return network, fmt.Errorf("%s: %w", name, err)
	}
	if network.Name = name; network.WithinHost != nil && network.BetweenHosts == nil {
		j.Warn(name + " was calibrated on one host, so it describes memory copies, not a network")
	}
	return network, nil
}
