package model

import (
	"math/bits"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/network/payload"
)

// A Step is the traffic of one superstep, as counted or as foreseen.
type Step struct {
	Route comm.Route
	// Blocks has each rank's own bytes, in a scheme that broadcasts.
	Blocks []int64
	// Loads gives what each rank moves in each hop, in one that does not.
	Loads func(hosts []int) [][]Load
}

// Bytes returns the payload of the step.
func (s Step) Bytes() (bytes int64) {
	if !payload.Broadcasts(s.Route.Scheme) {
		for _, load := range slices.Concat(s.Loads(make([]int, len(s.Blocks)))...) {
			bytes += load.Near.Out + load.Far.Out
		}
		return bytes
	}
	s.Route.Form = comm.Explicit
	s.schedule("", func(round []message) {
		for _, m := range round {
			bytes += m.bytes
		}
	})
	return bytes
}

type message struct {
	from, to int
	bytes    int64
}

// A scheduler collects messages into rounds, in which all travel at once.
type scheduler struct {
	round []message
	emit  func([]message)
}

func (s *scheduler) send(from, to int, bytes int64) {
	if bytes > 0 && from != to {
		s.round = append(s.round, message{from, to, bytes})
	}
}

func (s *scheduler) endRound() {
	if len(s.round) > 0 {
		s.emit(s.round)
	}
	s.round = s.round[:0]
}

// schedule gives the messages of a step that broadcasts, round by round: for the explicit form as
// package payload sends them, and for the library as MPI libraries usually do.
func (s Step) schedule(broadcast string, emit func([]message)) {
	out, ranks, total := &scheduler{emit: emit}, len(s.Blocks), int64(0)
	for _, block := range s.Blocks {
		total += block
	}
	explicit := s.Route.Form == comm.Explicit
	switch s.Route.Scheme {
	case comm.Ring:
		if first := payload.FirstWorker(s.Route); explicit || total > shortAllgather {
			out.ring(first, s.Blocks[first:])
		} else {
			out.doubling(first, s.Blocks[first:])
		}
	case comm.MasterWorker:
		for worker, block := range s.Blocks {
			if out.send(worker, 0, block); explicit {
				out.endRound()
			}
		}
		if out.endRound(); explicit {
			broadcast = "linear"
		}
		out.broadcast(broadcast, ranks, total)
	}
}

func (s *scheduler) ring(first int, blocks []int64) {
	n := len(blocks)
	for round := range n - 1 {
		for i := range n {
			s.send(first+i, first+(i+1)%n, blocks[(i+n-round)%n])
		}
		s.endRound()
	}
}

// doubling is Bruck's allgather: each round passes on all that a rank has.
func (s *scheduler) doubling(first int, blocks []int64) {
	n := len(blocks)
	before := make([]int64, 2*n+1)
	for i := range 2 * n {
		before[i+1] = before[i] + blocks[i%n]
	}
	for have := 1; have < n; have *= 2 {
		for i := range n {
			s.send(first+i, first+(i+n-have)%n, before[i+min(have, n-have)]-before[i])
		}
		s.endRound()
	}
}

// broadcastShapes begins with the one that is assumed without a measurement.
var broadcastShapes = []string{"tree", "fan", "pipeline", "scatter", "linear"}

func (s *scheduler) broadcast(shape string, ranks int, bytes int64) {
	switch shape {
	case "linear":
		for rank := range ranks {
			s.send(0, rank, bytes)
			s.endRound()
		}
	case "fan": // a binomial tree in which a rank serves all its children at once
		for depth := 1; depth <= bits.Len(uint(ranks-1)); depth++ {
			for rank := range ranks {
				if bits.OnesCount(uint(rank)) == depth {
					s.send(rank&(rank-1), rank, bytes)
				}
			}
			s.endRound()
		}
	case "pipeline": // segments follow each other down a chain
		const segment, mostSegments = 32 << 10, 256
		segments := int(min(bytes/segment+1, mostSegments))
		for round := range ranks - 2 + segments {
			for from := max(0, round-segments+1); from <= min(round, ranks-2); from++ {
				s.send(from, from+1, (bytes+int64(round-from))/int64(segments))
			}
			s.endRound()
		}
	case "scatter": // each rank gets a share, and a ring does the rest
		shares := make([]int64, ranks)
		for rank := range shares {
			shares[rank] = (bytes + int64(rank)) / int64(ranks)
			s.send(0, rank, shares[rank])
		}
		s.endRound()
		s.ring(0, shares)
	default: // a binomial tree
		for level := range bits.Len(uint(ranks - 1)) {
			for from := 0; from < 1<<level && from+1<<level < ranks; from++ {
				s.send(from, from+1<<level, bytes)
			}
			s.endRound()
		}
	}
}
