package dynamic

import (
	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/graph/ids"
	"graphmeter/io/edges"
)

// PreferNumbers turns a stream's names into numbers, if all are plainly that. It is collective.
func PreferNumbers(c *comm.Comm, s *formats.Stream) {
	var numbers []int64
	for _, name := range s.Ends.Names {
		if number, isPlain := cells.PlainWhole(name); isPlain {
			numbers = append(numbers, number)
		}
	}
	if !comm.Any(c, len(numbers) < len(s.Ends.Names)) {
		s.Ends = ids.Table{Numbers: numbers}
	}
}

// Brought returns the vertices that a stream's insertions name, as a graph without edges.
func Brought(s *formats.Stream, info edges.Info) edges.Source { return brought{s, info} }

type brought struct {
	*formats.Stream
	info edges.Info
}

func (b brought) Info() edges.Info { return b.info }

func (b brought) Read(_ *comm.Comm, sink edges.Sink) error {
	var places []int
	for i, u := range b.Updates {
		if !u.Deletes {
			places = append(places, 2*i, 2*i+1)
		}
	}
	sink.Add(0, &edges.Batch{Vertices: b.Ends.Pick(places).Codes(sink.Intern)})
	return nil
}
