package model

import (
	"graphmeter/comm"
	"graphmeter/internal/network/payload"
	"graphmeter/results"
)

// A Split is all that the models need to know of a partitioned graph.
type Split struct {
	// Vertices is the size of each part.
	Vertices []int64
	// Alpha[i*parts+j] is the number of vertices of part j with an edge from
	// another part i.
	Alpha []uint32
}

// Volume returns Σα.
func (s Split) Volume() (words int64) {
	for _, count := range s.Alpha {
		words += int64(count)
	}
	return words
}

func (s Split) total() (vertices int64) {
	for _, count := range s.Vertices {
		vertices += count
	}
	return vertices
}

// Paper returns the seconds of one iteration by the equations (1) to (3) of the
// paper, in which a word has that many bytes.
func Paper(line results.Line, scheme comm.Scheme, s Split, wordBytes int) float64 {
	n, v, ts, tw := float64(len(s.Vertices)), float64(s.total()), line.Ts, line.Tw*float64(wordBytes)
	switch scheme {
	case comm.MasterWorker:
		return 2*n*ts + (n+1)*v*tw
	case comm.Ring:
		return (n - 1) * (ts + v/n*tw)
	default:
		return n*ts + float64(s.Volume())*tw
	}
}

// Step returns the superstep in which every vertex's word is exchanged.
func (s Split) Step(route comm.Route, wordBytes int) Step {
	idle, parts := payload.FirstWorker(route), len(s.Vertices)
	step := Step{Route: route, Blocks: make([]int64, idle+parts)}
	for part, vertices := range s.Vertices {
		step.Blocks[idle+part] = vertices * int64(wordBytes)
	}
	step.Sent = func(from, to int) int64 {
		if min(from, to) < idle {
			return 0
		}
		return int64(s.Alpha[(from-idle)*parts+to-idle]) * int64(wordBytes)
	}
	return step
}
