package partition

import (
	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/idorder"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/network/wire"
)

// A Graph is one rank's range of the graph that is being partitioned. Package fragment
// makes it.
type Graph struct {
	*idorder.Graph
	Comm    *comm.Comm
	Team    *par.Team
	Profile shard.Profile
	// Users is how many vertices come before the items, in a bipartite graph.
	Users uint32

	edges []csr.Arc
}

// EdgeList returns the edges that begin at this rank's vertices, between local ids,
// in the order of their ids. An undirected edge begins at its smaller end.
func (g *Graph) EdgeList() []csr.Arc {
	if g.edges == nil {
		var sorter idorder.Sorter
		g.edges = []csr.Arc{}
		for _, v := range g.Order {
			for _, arc := range sorter.Row(g.Out, v, g.Index) {
				if g.Directed || g.Index[v] < arc.Index {
					g.edges = append(g.edges, csr.Arc{From: v, To: arc.Local})
				}
			}
		}
	}
	return g.edges
}

// sides returns the adjacencies that together have each end of an edge once.
func (g *Graph) sides() []*csr.Adjacency {
	if g.Directed {
		return []*csr.Adjacency{g.In, g.Out}
	}
	return []*csr.Adjacency{g.Out}
}

func (g *Graph) degree(v uint32) int {
	if g.Directed {
		return g.Out.Degree(v) + g.In.Degree(v)
	}
	return g.Out.Degree(v)
}

// everywhere returns a value for each local id, from those of the owned ones.
func (g *Graph) everywhere(value func(v uint32) uint32) []uint32 {
	values := make([]uint32, len(g.Index))
	for _, v := range g.Order {
		values[v] = value(v)
	}
	g.Publish(values)
	return values
}

func (g *Graph) degrees() []uint32 {
	return g.everywhere(func(v uint32) uint32 { return uint32(g.degree(v)) })
}

// A task is one call of a method.
type task struct {
	*Graph
	Settings
	parts int
}

// random returns the stream of a vertex, which is the same on every rank.
func (t *task) random(v uint32) seeded.Stream { return seeded.Stream(t.Seed).Fork(uint64(t.Index[v])) }

func (t *task) hash(v uint32) uint32 {
	random := t.random(v)
	return random.Below(uint32(t.parts))
}

// weight is what an owned vertex adds to the load of its part.
func (t *task) weight(v uint32) int64 {
	if t.ByVertices || t.Edges == 0 {
		return 1
	}
	return int64(t.degree(v))
}

func (t *task) totalWeight() int64 {
	if t.ByVertices || t.Edges == 0 {
		return t.Vertices
	}
	return 2 * t.Edges
}

// limit returns the most that a part may hold of a total.
func (t *task) limit(total int64) int64 {
	parts := int64(t.parts)
	return max((total+parts-1)/parts, int64((1+t.Imbalance)*float64(total)/float64(parts)))
}

// eachEdge returns place's part for each edge, working on all threads.
func (t *task) eachEdge(place func(e csr.Arc) uint32) []uint32 {
	edges := t.EdgeList()
	assigned := make([]uint32, len(edges))
	t.Team.For(len(edges), par.Grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			assigned[i] = place(edges[i])
		}
	})
	return assigned
}

// relay runs body on one rank after another, so on the whole graph in the order of
// its ids. The state goes from each rank to the next, and at last to all.
func (t *task) relay(body func(), state ...[]byte) {
	c, w := t.Comm, (*wire.End)(t.Comm).All()
	pass := func(peer int) (messages []wire.Message) {
		for _, data := range state {
			messages = append(messages, wire.Message{Peer: peer, Data: data})
		}
		return messages
	}
	if c.Rank() > 0 {
		w.Transfer(nil, pass(c.Rank()-1))
	}
	if body(); c.Size() == 1 {
		return
	}
	if w.Transfer(pass((c.Rank()+1)%c.Size()), nil); c.Rank() == 0 {
		w.Transfer(nil, pass(c.Size()-1))
	}
	for _, data := range state {
		copy(data, comm.Broadcast(c, data))
	}
}

// onOneRank gathers every rank's items, has rank 0 answer them, and returns the
// answers for this rank's. There are that many of those.
func onOneRank[T any](t *task, items []T, answers int, solve func(all []T) []uint32) []uint32 {
	all, counts := comm.Gather(t.Comm, items), comm.AllGather(t.Comm, answers)
	out := comm.Parcels[uint32]{Offsets: make([]int, t.Comm.Size()+1)}
	if t.Comm.Rank() == 0 {
		out.Data = solve(all.Data)
		for rank, count := range counts {
			out.Offsets[rank+1] = out.Offsets[rank] + count
		}
	}
	return comm.Shuffle(t.Comm, out).Data
}
