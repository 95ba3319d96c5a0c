package partition

import (
	"graphmeter/comm"
	"graphmeter/internal/graph/idorder"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/partition/hypergraph"
)

// leastVolume minimises Σα, the words that the scheme epc sends.
//
// A vertex costs a word for each other part that has an edge to it. So if the vertex
// and its in-neighbours form a net, Σα is the number of parts that each net touches,
// less one (Çatalyürek and Aykanat, 1999), for directed graphs too. Rank 0 partitions
// that hypergraph if it has the memory; if not, see refineVolume.
func leastVolume(t *task) []uint32 {
	const bytesPerPin, bytesPerVertex = 100, 1000 // over all levels and attempts, with the gains of 32 parts
	pins := t.Vertices + t.Edges*int64(3-len(t.sides()))
	if needed := pins*bytesPerPin + t.Vertices*bytesPerVertex; t.Distributed || comm.AllGather(t.Comm, host.Memory())[0]/2 < needed {
		const passes = 3
		return refineVolume(t, fennelPasses(t, max(t.Passes, passes)))[:len(t.Order)]
	}

	// Each vertex travels as its weight, its net's size, and the net's pins.
	var own []uint32
	var sorter idorder.Sorter
	for _, v := range t.Order {
		own = append(own, uint32(t.weight(v)), uint32(1+t.In.Degree(v)), t.Index[v])
		for _, arc := range sorter.Row(t.In, v, t.Index) {
			own = append(own, arc.Index)
		}
	}
	inOrder := onOneRank(t, own, len(t.Order), func(all []uint32) []uint32 {
		weights := make([]int64, t.Vertices)
		nets := hypergraph.NewBuilder(weights)
		for v := range weights {
			weights[v] = int64(all[0])
			nets.Add(all[2:][:all[1]], nil, 1)
			all = all[2+all[1]:]
		}
		return nets.Build().Partition(t.Team, t.parts, t.limit(t.totalWeight()), t.Seed)
	})
	assigned := make([]uint32, len(t.Order))
	for i, v := range t.Order {
		if assigned[v] = inOrder[i]; t.weight(v) == 0 {
			assigned[v] = t.hash(v) // or all such would pile up in one part
		}
	}
	return assigned
}
