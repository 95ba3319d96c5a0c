package partition

import (
	"slices"

	"graphmeter/internal/graph/csr"
	"graphmeter/internal/partition/hypergraph"
)

// neighbourExpansion is NE (Zhang et al., 2017). It fills one part after another,
// always from the vertex on the part's boundary that has the fewest edges left.
func neighbourExpansion(t *task) []uint32 {
	edges := make([]csr.Arc, len(t.EdgeList()))
	for i, e := range t.EdgeList() {
		edges[i] = csr.Arc{From: t.Index[e.From], To: t.Index[e.To]}
	}
	return onOneRank(t, edges, len(edges), func(all []csr.Arc) []uint32 { return expand(t, all, nil) })
}

type expansion struct {
	edges    []csr.Arc
	assigned []uint32
	// Vertex v's edges are incident[starts[v]:starts[v+1]].
	starts, incident []int
	left             []int64  // by vertex: edges without a part
	boundary         []uint32 // by vertex: one more than the last part that it was in
	queue            *hypergraph.Queue
	part             uint32
	room             int
}

// expand partitions edges between indexes. Hubs, if not nil, are never expanded from,
// and no edge joins two of them.
func expand(t *task, edges []csr.Arc, hubs []bool) []uint32 {
	x := newExpansion(int(t.Vertices), edges, hubs)
	seed := uint32(0)
	for part := range t.parts {
		x.part, x.room = uint32(part), len(edges)*(part+1)/t.parts-len(edges)*part/t.parts
		for x.queue.Clear(); x.room > 0; {
			if x.queue.Len() == 0 {
				for x.left[seed] <= 0 {
					seed++
				}
				x.enter(seed)
				continue
			}
			v, _ := x.queue.First()
			x.queue.Pop()
			for _, edge := range x.incident[x.starts[v]:x.starts[v+1]] {
				if x.assigned[edge] == unplaced {
					x.place(edge)
					x.enter(x.edges[edge].From ^ x.edges[edge].To ^ v)
				}
			}
		}
	}
	return x.assigned
}

func newExpansion(n int, edges []csr.Arc, hubs []bool) *expansion {
	x := &expansion{
		edges: edges, assigned: slices.Repeat([]uint32{unplaced}, len(edges)), starts: make([]int, n+1),
		left: make([]int64, n), boundary: make([]uint32, n), queue: hypergraph.NewQueue(n),
	}
	eachEnd := func(visit func(edge int, v uint32)) {
		for edge, e := range edges {
			for _, v := range [2]uint32{e.From, e.To} {
				if hubs == nil || !hubs[v] {
					visit(edge, v)
				}
			}
		}
	}
	eachEnd(func(_ int, v uint32) { x.left[v]++ })
	for v, count := range x.left {
		x.starts[v+1] = x.starts[v] + int(count)
	}
	x.incident = make([]int, x.starts[n])
	next := slices.Clone(x.starts)
	eachEnd(func(edge int, v uint32) {
		x.incident[next[v]] = edge
		next[v]++
	})
	return x
}

// enter puts a vertex on the boundary, and with it its edges to those already there.
func (x *expansion) enter(v uint32) {
	if x.boundary[v] != x.part+1 {
		x.boundary[v] = x.part + 1
		for _, edge := range x.incident[x.starts[v]:x.starts[v+1]] {
			if x.assigned[edge] == unplaced && x.boundary[x.edges[edge].From^x.edges[edge].To^v] == x.part+1 {
				x.place(edge)
			}
		}
	}
	if x.left[v] > 0 {
		x.queue.Set(v, -x.left[v])
	}
}

func (x *expansion) place(edge int) {
	if x.room == 0 {
		return
	}
	x.assigned[edge] = x.part
	x.room--
	for _, v := range [2]uint32{x.edges[edge].From, x.edges[edge].To} {
		x.left[v]--
		if _, queued := x.queue.Key(v); queued {
			x.queue.Set(v, -x.left[v])
		}
	}
}
