package model

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"graphmeter/results"
)

// parseBenchmark fits a network to the table of osu_latency, or to that of IMB's PingPong. Both give half a round
// trip in microseconds. A job's other output may stand around and within the table.
func parseBenchmark(text string) (results.Network, error) {
	var samples []results.Sample
	column, inPingPong := 0, false
	for line := range strings.Lines(text) {
		fields := strings.Fields(line)
		switch {
		case strings.Contains(line, "# OSU") || strings.Contains(line, "# Benchmarking"):
			column, inPingPong = 0, slices.Contains(fields, "PingPong") || strings.Contains(line, "MPI Latency Test")
		case inPingPong && slices.Contains(fields, "t[usec]"):
			column = slices.Index(fields, "t[usec]")
		case inPingPong && strings.Contains(line, "Size") && strings.Contains(line, "(us)"):
			column = 1
		case column > 0 && column < len(fields):
			bytes, bytesErr := strconv.ParseInt(fields[0], 10, 64)
			time, err := strconv.ParseFloat(fields[column], 64)
			if bytesErr != nil || bytes == 0 {
				continue
			}
			if err != nil || bytes < 0 || !(time > 0 && time < slowest/microsecond) {
				return results.Network{}, fmt.Errorf("the row %q has no length and time", strings.TrimSpace(line))
			}
			if len(samples) > 0 && bytes <= samples[len(samples)-1].Bytes {
				return results.Network{}, errors.New("it has several ping-pong tables; keep the one between the hosts that you mean")
			}
			seconds := time * microsecond
			samples = append(samples, results.Sample{Bytes: bytes, Seconds: seconds, Fastest: seconds, Slowest: seconds, Repeats: 1})
		}
	}
	if len(samples) == 0 {
		return results.Network{}, errors.New("it is not a network file, nor the output of osu_latency or of IMB's PingPong")
	}
	if len(samples) < 2*fewestSamples {
		return results.Network{}, fmt.Errorf("its table has %d lengths, but a fit needs %d", len(samples), 2*fewestSamples)
	}
	fit := Fit(samples)
	return results.Network{Schema: results.Schema, Line: fit.Line, BetweenHosts: &results.Link{Ranks: [2]int{0, 1}, OneWay: fit, TwoWay: fit}}, nil
}
