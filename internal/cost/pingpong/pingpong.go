// Package pingpong measures the network between the ranks of a job.
package pingpong

import (
	"errors"
	"slices"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/network/wire"
	"graphmeter/results"
)

// Lengths double up to longest. On a slow network they stop once a message takes
// slowEnough, but not before they are well past any eager limit.
const (
	longest       = 8 << 20
	pastEager     = 256 << 10
	slowEnough    = 100 * time.Millisecond
	fewestRepeats = 3
	mostRepeats   = 200
	// timePerLength is spent on repeats beyond the fewest.
	timePerLength = 20 * time.Millisecond
)

// Calibrate times one pair of ranks within a host and one between hosts, as far as
// there are any, then short messages among all ranks, and the library's broadcast.
// All ranks get the result.
func Calibrate(c *comm.Comm) (results.Network, error) {
	n := results.Network{Schema: results.Schema}
	if c.Size() < 2 {
		return n, errors.New("a ping-pong needs at least 2 ranks")
	}
	hosts := c.Hosts()
	for rank, host := range hosts {
		if first := slices.Index(hosts, host); first != rank {
			n.WithinHost = measureLink(c, first, rank)
			n.Line = n.WithinHost.OneWay.Line
			break
		}
	}
	if other := slices.Index(hosts, 1); other >= 0 {
		n.BetweenHosts = measureLink(c, 0, other)
		n.Line = n.BetweenHosts.OneWay.Line
	}
	if further := c.Size() - 2; further > 0 {
		n.Gap = max(timeAllToAll(c)-n.Ts, time.Nanosecond.Seconds()) / float64(further)
	}
	bytes := min(longest, max(pastEager/2, int64(slowEnough.Seconds()/2/n.Tw)))
	n.Broadcast = model.Cluster{Network: &n, Hosts: hosts}.BroadcastShape(bytes, timeBroadcast(c, bytes))
	return n, nil
}

// measureLink has the other ranks wait.
func measureLink(c *comm.Comm, a, b int) *results.Link {
	var oneWay, twoWay []results.Sample
	if c.Rank() == a || c.Rank() == b {
		p := &pair{c, a + b - c.Rank(), c.Rank() == a, slices.Repeat([]byte{1}, longest), slices.Repeat([]byte{1}, longest)}
		oneWay, twoWay = p.sweep(p.pingPong, 2), p.sweep(p.swap, 1)
	}
	return &results.Link{
		Ranks:  [2]int{a, b},
		OneWay: model.Fit(comm.Concat(c, oneWay).Of(a)),
		TwoWay: model.Fit(comm.Concat(c, twoWay).Of(a)),
	}
}

type pair struct {
	c       *comm.Comm
	peer    int
	leads   bool
	out, in []byte
}

func (p *pair) message(data []byte) []wire.Message { return []wire.Message{{Peer: p.peer, Data: data}} }

func (p *pair) pingPong(length int) {
	if p.leads {
		p.wire().Transfer(p.message(p.out[:length]), nil)
	}
	p.wire().Transfer(nil, p.message(p.in[:length]))
	if !p.leads {
		p.wire().Transfer(p.message(p.out[:length]), nil)
	}
}

func (p *pair) wire() wire.Wire { return (*wire.End)(p.c).All() }

func (p *pair) swap(length int) {
	p.wire().Transfer(p.message(p.out[:length]), p.message(p.in[:length]))
}

// sweep times an exchange, which takes that many messages in a row, at each length.
func (p *pair) sweep(exchange func(length int), messages int) (samples []results.Sample) {
	exchange(1) // makes the connection
	for length := 8; length <= longest; length *= 2 {
		start := time.Now()
		exchange(length) // the warm-up also tells how many repeats there is time for
		warmUp := time.Since(start) + 1
		repeats := p.settle(max(fewestRepeats, min(mostRepeats, int(timePerLength/warmUp))))
		times := make([]float64, repeats)
		for i := range times {
			p.swap(1) // so that both start together
			start := time.Now()
			exchange(length)
			times[i] = max(time.Since(start), 1).Seconds() / float64(messages)
		}
		slices.Sort(times)
		samples = append(samples, results.Sample{
			Bytes: int64(length), Seconds: times[repeats/2], Fastest: times[0], Slowest: times[repeats-1], Repeats: repeats,
		})
		if slowness := p.settle(min(1, int(times[repeats/2]/slowEnough.Seconds()))); slowness > 0 && length >= pastEager {
			break
		}
	}
	return samples
}

// settle returns the leader's number, below 256, on both ranks.
func (p *pair) settle(number int) int {
	data := []byte{byte(number)}
	if p.leads {
		p.wire().Transfer(p.message(data), nil)
	} else {
		p.wire().Transfer(nil, p.message(data))
	}
	return int(data[0])
}
