package partition

import (
	"cmp"
	"slices"

	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/shard"
)

// twoPhase is 2PS-HDRF (Mayer, Orujzade and Jacobsen, 2020). It clusters the vertices
// in one stream and deals the clusters to the parts. Edges within a part stay there,
// and HDRF places the rest.
func twoPhase(t *task) []uint32 {
	degrees := t.degrees()
	clusters, volumes := streamClusters(t, degrees)

	order := make([]uint32, len(volumes))
	for cluster := range order {
		order[cluster] = uint32(cluster)
	}
	slices.SortStableFunc(order, func(a, b uint32) int { return cmp.Compare(volumes[b], volumes[a]) })
	homes, dealt := make([]uint32, len(volumes)), newLoads(t.parts, 0)
	for _, cluster := range order {
		homes[cluster] = dealt.lightest()
		dealt.add(homes[cluster], volumes[cluster])
	}

	s := newEdgeStream(t)
	s.run(func(e csr.Arc) uint32 {
		if part := homes[clusters[t.Index[e.From]]]; part == homes[clusters[t.Index[e.To]]] && s.loads.fits(part, 1) {
			return part
		}
		return unplaced
	})
	return s.hdrf(degrees)
}

// streamClusters returns each vertex's cluster by index, and the sum of each cluster's
// degrees. At each edge, the end in the smaller cluster joins the other if it fits.
func streamClusters(t *task, degrees []uint32) (clusters []uint32, volumes []int64) {
	clusters, volumes = make([]uint32, t.Vertices), make([]int64, t.Vertices)
	for index := range clusters {
		clusters[index] = uint32(index)
	}
	for _, v := range t.Order {
		volumes[t.Index[v]] = int64(degrees[v])
	}
	shard.SumEach(t.Comm, volumes)
	most := t.Edges / int64(t.parts) // half a part
	t.relay(func() {
		for _, e := range t.EdgeList() {
			mover, host := e.From, e.To
			if volumes[clusters[t.Index[mover]]]-int64(degrees[mover]) > volumes[clusters[t.Index[host]]]-int64(degrees[host]) {
				mover, host = host, mover
			}
			from, to, degree := &clusters[t.Index[mover]], clusters[t.Index[host]], int64(degrees[mover])
			if *from != to && volumes[to]+degree <= most {
				volumes[*from] -= degree
				volumes[to] += degree
				*from = to
			}
		}
	}, mem.Bytes(clusters), mem.Bytes(volumes))
	return clusters, volumes
}
