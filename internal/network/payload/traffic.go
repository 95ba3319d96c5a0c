package payload

import (
	"time"

	"graphmeter/comm"
	"graphmeter/internal/network/wire"
)

// A Watch says how closely an exchange follows its supersteps.
type Watch int

const (
	// Count keeps totals alone.
	Count Watch = iota
	// Log also keeps every Step.
	Log
	// Isolate also puts each superstep between barriers, so that its time is
	// transfer alone, without waiting for slower ranks.
	Isolate
)

// Traffic is the payload that one rank has sent. A library collective is
// counted as the explicit schedule of its scheme, which moves the same data.
type Traffic struct {
	Supersteps int
	// Sent holds the bytes for each rank, over all supersteps.
	Sent []int64
	// Steps is kept by the watches Log and Isolate.
	Steps []Step
}

// A Step is one rank's part in a superstep.
type Step struct {
	// Hops are rounds of messages, one after the other.
	Hops []Hop
	// Shares, if not empty, is the scheme by which every rank's Block reached all. Hops then has only
	// what this rank sent.
	Shares comm.Scheme
	Block  int64
	Start  time.Time
	// Wait is the time until the slowest rank arrived, known only to Isolate.
	Wait time.Duration
	// Transfer is the time from then until this rank's data had moved.
	Transfer time.Duration
}

// A Hop is one rank's part in a round of messages.
type Hop struct{ Sent, Received []Size }

// A Size is the payload in a message to or from a peer.
type Size struct {
	Peer  int
	Bytes int64
}

func sizesOf(messages []wire.Message) []Size {
	sizes := make([]Size, len(messages))
	for i, m := range messages {
		sizes[i] = Size{m.Peer, int64(len(m.Data))}
	}
	return sizes
}

// AddSent adds the step's bytes to those for each rank, and returns them.
func (s Step) AddSent(byRank []int64) []int64 {
	for _, hop := range s.Hops {
		for _, size := range hop.Sent {
			byRank[size.Peer] += size.Bytes
		}
	}
	return byRank
}

// Traffic returns what this rank has sent so far.
func (x *Exchange) Traffic() Traffic { return x.traffic }

func (x *Exchange) superstep(move func() Step) {
	(*wire.End)(x.Comm).CountSuperstep()
	start, wait := time.Now(), time.Duration(0)
	if x.watch == Isolate {
		x.Barrier()
		wait = time.Since(start)
	}
	step := move()
	step.Start, step.Wait, step.Transfer = start, wait, time.Since(start)-wait
	if x.watch == Isolate {
		x.Barrier() // or the first to finish would compute on the others' cores
	}
	if x.traffic.Supersteps++; x.See != nil {
		x.See(step)
	}
	if step.AddSent(x.traffic.Sent); x.watch != Count && x.See == nil {
		x.traffic.Steps = append(x.traffic.Steps, step)
	}
}
