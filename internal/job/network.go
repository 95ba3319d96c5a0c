package job

import (
	"encoding/json"
	"fmt"

	"graphmeter/comm"
	"graphmeter/internal/config"
	"graphmeter/internal/model"
	"graphmeter/internal/pingpong"
	"graphmeter/results"
)

// Calibrate measures the network, and writes it to a file unless path is empty.
func (j Job) Calibrate(path string) (*results.Network, error) {
	file, err := j.createOptional(path)
	if err != nil {
		return nil, err
	}
	defer file.discard()
	network, err := j.calibrate()
	if err != nil {
		return nil, err
	}
	return &network, file.write(func() ([]byte, error) {
		text, err := json.MarshalIndent(network, "", "  ")
		return append(text, '\n'), err
	})
}

func (j Job) calibrate() (results.Network, error) {
	j.begin("calibrating")
	network, err := pingpong.Calibrate(j.Comm)
	network.Launch = new(j.launch())
	if err == nil && network.BetweenHosts == nil {
		j.Warn("all ranks share one host's memory, so these figures describe memory copies, not a network")
	}
	return network, err
}

// readNetwork returns a built-in network, or the one in the file that rank 0 sees.
func (j Job) readNetwork(name string) (results.Network, error) {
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
