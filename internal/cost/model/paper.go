package model

import (
	"cmp"

	"graphmeter/comm"
	"graphmeter/internal/network/payload"
	"graphmeter/results"
)

// A Split is all that the models need to know of a partitioned graph.
type Split struct {
	// Vertices is the size of each part.
	Vertices []int64
	// Alpha[i*parts+j] is the words that part i has for another part j: one for each vertex of j with an
	// edge from i. If edges have no direction, each of those words goes the other way.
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
// paper, in which a word has that many bytes, if it has one for the scheme.
func Paper(line results.Line, scheme comm.Scheme, s Split, wordBytes int) (seconds float64, known bool) {
	n, v, ts, tw := float64(len(s.Vertices)), float64(s.total()), line.Ts, line.Tw*float64(wordBytes)
	switch scheme {
	case comm.MasterWorker:
		return 2*n*ts + (n+1)*v*tw, true
	case comm.Ring:
		return (n - 1) * (ts + v/n*tw), true
	case comm.EdgeProportional:
		return n*ts + float64(s.Volume())*tw, true
	}
	return 0, false
}

// Step returns the superstep in which every vertex's word is exchanged.
func (s Split) Step(route comm.Route, wordBytes int) Step {
	idle, parts := payload.FirstWorker(route), len(s.Vertices)
	blocks := make([]int64, idle+parts)
	for part, vertices := range s.Vertices {
		blocks[idle+part] = vertices * int64(wordBytes)
	}
	route.Scheme = cmp.Or(route.Scheme, comm.EdgeProportional)
	return Foreseen(route, blocks, func(from, to int) int64 {
		if min(from, to) < idle {
			return 0
		}
		return int64(s.Alpha[(from-idle)*parts+to-idle]) * int64(wordBytes)
	})
}

// SenderBlocks returns the split in which a part's block is all the words that it has for others.
func (s Split) SenderBlocks() Split {
	blocks := make([]int64, len(s.Vertices))
	for at, words := range s.Alpha {
		blocks[at/len(blocks)] += int64(words)
	}
	return Split{blocks, s.Alpha}
}
