package partition

import (
	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
)

// hybridExpansion is HEP (Mayer and Jacobsen, 2021). Edges between two hubs are
// streamed by HDRF, and only the others are held in memory for neighbour expansion.
func hybridExpansion(t *task) []uint32 {
	const tau = 10 // a hub has this many times the mean degree
	degrees := t.degrees()
	isHub := func(v uint32) bool { return int64(degrees[v]) > tau*2*t.Edges/t.Vertices }
	var ownHubs []bool
	for _, v := range t.Order {
		ownHubs = append(ownHubs, isHub(v))
	}
	hubs := comm.Gather(t.Comm, ownHubs).Data

	var held []csr.Arc
	var places []int
	for i, e := range t.EdgeList() {
		if !isHub(e.From) || !isHub(e.To) {
			held, places = append(held, csr.Arc{From: t.Index[e.From], To: t.Index[e.To]}), append(places, i)
		}
	}
	s := newEdgeStream(t)
	for i, part := range onOneRank(t, held, len(held), func(all []csr.Arc) []uint32 { return expand(t, all, hubs) }) {
		s.assigned[places[i]] = part
	}
	s.replicas.addPlaced(t.Graph, s.assigned, s.loads.of)
	return s.hdrf(degrees)
}
