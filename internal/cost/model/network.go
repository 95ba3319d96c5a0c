package model

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"graphmeter/results"
)

// DefaultNetwork is the built-in network that serves when none is named.
const DefaultNetwork = "hpc"

const microsecond, millisecond, mebibyte, gigabit = 1e-6, 1e-3, 1 << 20, 1e9 / 8

// The first two are the paper's. docs/communication-models.md has the sources of the others.
var builtins = []results.Network{
	{Name: "hpc", Line: results.Line{Ts: 0.2 * millisecond, Tw: 0.20 * millisecond / mebibyte}},
	{Name: "chameleon", Line: results.Line{Ts: 0.35 * millisecond, Tw: 1.05 * millisecond / mebibyte}},
	{Name: "ethernet", Line: results.Line{Ts: 26 * microsecond, Tw: 1 / (52 * gigabit)}},
	{Name: "infiniband", Line: results.Line{Ts: 2 * microsecond, Tw: 1 / (400 * gigabit)}},
}

// Builtins returns the names of the built-in networks.
func Builtins() (names []string) {
	for _, n := range builtins {
		names = append(names, n.Name)
	}
	return names
}

// Builtin returns the network of that name.
func Builtin(name string) (n results.Network, found bool) {
	if i := slices.Index(Builtins(), name); i >= 0 {
		n, found = builtins[i], true
	}
	n.Schema = results.Schema
	return n, found
}

// slowest is the most seconds in a parameter: beyond it, sums could overflow.
const slowest = 1e6

// ParseNetwork reads the file that calibrate writes, one with only ts and tw, or what a ping-pong
// benchmark has printed.
func ParseNetwork(text []byte) (results.Network, error) {
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		return parseBenchmark(string(text))
	}
	n := results.Network{Line: results.Line{Ts: math.NaN(), Tw: math.NaN()}}
	if err := json.Unmarshal(text, &n); err != nil {
		return n, fmt.Errorf("it is not a network file: %w", err)
	}
	switch {
	case n.Schema > results.Schema:
		return n, fmt.Errorf("its schema is %d, but this version knows only %d", n.Schema, results.Schema)
	case math.IsNaN(n.Ts) || math.IsNaN(n.Tw):
		return n, errors.New("it is not a network file: it needs ts_seconds and tw_seconds_per_byte")
	case n.Gap < 0 || n.Gap > slowest:
		return n, fmt.Errorf("its gap is %v seconds", n.Gap)
	case n.Broadcast != "" && !slices.Contains(broadcastShapes, n.Broadcast):
		return n, fmt.Errorf("its broadcast is %q, not one of %q", n.Broadcast, broadcastShapes)
	case slices.ContainsFunc(n.Allgather[:], func(shape string) bool { return shape != "" && !slices.Contains(AllgatherShapes, shape) }):
		return n, fmt.Errorf("its allgather is %q, not among %q", n.Allgather, AllgatherShapes)
	case n.Host != nil && !isPossible(n.Host):
		return n, errors.New("its host needs from 0.1 to a million cores, and no figure that is negative or not in seconds")
	}
	lines := []results.Line{n.Line}
	for _, link := range []*results.Link{n.WithinHost, n.BetweenHosts} {
		if link != nil {
			lines = append(lines, link.OneWay.Line, link.TwoWay.Line)
		}
	}
	for _, line := range lines {
		if line.Ts < 0 || line.Tw <= 0 || max(line.Ts, line.Tw) > slowest {
			return n, fmt.Errorf("ts is %v and tw is %v, but ts cannot be negative, tw must be positive, and both are in seconds", line.Ts, line.Tw)
		}
	}
	return n, nil
}

func isPossible(h *results.Host) bool {
	figures := []float64{h.Cores, h.MessageSeconds, h.ByteSeconds, h.LagSeconds, h.LibraryLagSeconds}
	for _, rate := range h.Rates {
		figures = append(figures, rate.ArcSeconds, rate.RowSeconds, rate.Slowdown)
	}
	const fewestCores = 0.1
	return h.Cores >= fewestCores && slices.Min(figures) >= 0 && slices.Max(figures) <= slowest && min(h.IdleBytes, h.MemoryBytes) >= 0
}

// links returns the costs within and between hosts. The network's own line is the
// one-way cost of its outermost link, so editing it changes the predictions.
func links(n *results.Network) (within, between link) {
	outermost := cmp.Or(n.BetweenHosts, n.WithinHost)
	between = link{ts: n.Ts, tw: n.Tw, twoWayTw: n.Tw}
	if outermost != nil {
		measured := linkOf(outermost)
		between.step, between.burst, between.knee = measured.step, measured.burst, measured.knee
		between.twoWayTw *= measured.twoWayTw / measured.tw
	}
	if n.BetweenHosts != nil && n.WithinHost != nil {
		return linkOf(n.WithinHost), between
	}
	return between, between
}

type link struct {
	ts, tw, twoWayTw float64
	// step is added for a message longer than knee.
	step float64
	// burst is the time that an idle link saves up, and then gains on the next bytes.
	burst float64
	knee  int64
}

// A step below zero is a burst that an idle link lets through, on which a busy
// one cannot count.
func linkOf(l *results.Link) link {
	return link{l.OneWay.Ts, l.OneWay.Tw, max(l.TwoWay.Tw, l.OneWay.Tw), max(0, l.OneWay.Step), max(0, -l.OneWay.Step), l.OneWay.KneeBytes}
}

func (l *link) latency(bytes int64) float64 {
	if bytes > l.knee {
		return l.ts + l.step
	}
	return l.ts
}

// drain returns the time for a port to move its bytes. As far as they flow both
// ways at once, they go at the two-way rate.
func (l *link) drain(along, against int64) float64 {
	both := min(along, against)
	return float64(both)*l.twoWayTw + float64(along-both)*l.tw
}
