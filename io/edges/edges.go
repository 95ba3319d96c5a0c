// Package edges defines how a graph enters the program: a [Source], which is a
// file or a generator, hands batches of edges to a [Sink].
package edges

import "graphmeter/comm"

// An Edge joins two vertices, by the user's ids. Its weight is 1 if it has none.
type Edge struct {
	From, To int64
	Weight   float64
}

// A Batch is a part of a graph. Edges and vertices may repeat.
type Batch struct {
	Edges []Edge
	// Vertices exist even if no edge touches them.
	Vertices []int64
}

// Reset empties the batch and keeps its memory.
func (b *Batch) Reset() { b.Edges, b.Vertices = b.Edges[:0], b.Vertices[:0] }

// A Sink receives a graph. Threads may call it at once.
//
// Late rows of a file can show that it must be read another way, as when its ids turn out to be
// text. If the sink has a method Restart(), which forgets all that it got, the file is read again.
type Sink interface {
	// Add copies a batch. Concurrent calls have different workers, each below
	// the rank's number of threads.
	Add(worker int, batch *Batch)
	// Intern returns the number that stands for a string id in this rank's
	// batches. A graph's ids are all interned or all plain numbers.
	Intern(name []byte) int64
}

// A Source yields a graph, spread over the ranks in any way.
type Source interface {
	Info() Info
	// Read gives this rank's share to the sink. It is collective, and all ranks
	// return the same error.
	Read(c *comm.Comm, sink Sink) error
}

// Info is what is known of a graph before it is read.
type Info struct {
	// Name is how messages refer to the graph.
	Name   string
	Format string
	// Directed says how to take the edges.
	Directed bool
	// These are estimates, for telling early that a graph will not fit. They are zero if unknown.
	Vertices, Edges int64
	Weighted        bool
}

// List is a Source for edges that each rank already holds in memory.
type List struct {
	Batch
	Directed bool
}

// Info describes the list.
func (l *List) Info() Info {
	return Info{Name: "the edge list", Format: "memory", Directed: l.Directed}
}

// Read gives this rank's edges to the sink.
func (l *List) Read(_ *comm.Comm, sink Sink) error {
	sink.Add(0, &l.Batch)
	return nil
}
