// Package likeness compares graphs by the shape of their communities, as Table 8 of
// Meng et al. (2025) does.
package likeness

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"graphmeter/internal/graph/whole"
	"graphmeter/internal/machine/traits"
	"graphmeter/kernels"
	"graphmeter/results"
)

// smallest is the fewest vertices in a community that counts: a pair has no shape.
const smallest = 3

// A Profile has the distribution of six measures over a graph's communities.
type Profile struct {
	Communities int
	histograms  [measures][bins]float64
}

const measures, bins = 6, 33

// Describe finds and measures the communities of a graph, ignoring direction.
func Describe(g *whole.Graph) (p Profile) {
	neighbours := g.Neighbours
	labels, ends := find(neighbours)
	members, places := make([][]int, len(labels)), make([]int, len(labels))
	for v, label := range labels {
		places[v], members[label] = len(members[label]), append(members[label], v)
	}
	for label, vertices := range members {
		if len(vertices) < smallest {
			continue
		}
		inside, own, leaving := make([][]whole.Arc, len(vertices)), 0, 0
		for i, v := range vertices {
			own += len(neighbours[v])
			for _, w := range neighbours[v] {
				if labels[w] == label {
					inside[i] = append(inside[i], whole.Arc{To: places[w]})
				} else {
					leaving++
				}
			}
		}
		p.add(whole.New(inside, false), float64(leaving)/float64(max(1, min(own, ends-own))))
	}
	return p
}

func (p *Profile) add(g *whole.Graph, conductance float64) {
	share := func(x float64) int { return min(int(20*x), 19) }
	clustering, inTriangles := serially("lcc", g, 0).Reals, 0
	for _, coefficient := range clustering {
		if coefficient > 0 {
			inTriangles++
		}
	}
	n, hops := float64(len(clustering)), serially("bfs", g, 0).Integers
	diameter := farthest(serially("bfs", g, slices.Index(hops, uint32(farthest(hops)))).Integers) // by a double sweep
	p.Communities++
	for measure, bin := range [measures]int{
		share(floats.Sum(clustering) / n), share(float64(inTriangles) / n), share(float64(bridges(g.Neighbours)) / float64(max(1, g.Edges()))),
		min(diameter, bins-1), share(conductance), bits.Len(uint(n)),
	} {
		p.histograms[measure][bin]++
	}
}

func serially(kernel string, g *whole.Graph, source int) kernels.Result {
	selected, _ := kernels.Select(kernel)
	return traits.Of(selected[0]).Twin(g, kernels.Params{}, whole.Named{Source: uint32(source)})
}

// farthest is of those that were reached: a community can fall apart.
func farthest(hops []uint32) int {
	return int(slices.Max(slices.DeleteFunc(slices.Clone(hops), func(h uint32) bool { return h == kernels.Unreached })))
}

// Divergence returns the Jensen-Shannon divergence of each measure, in bits: 0 for the same
// distribution, and 1 for two that do not overlap. Both graphs must have communities.
func Divergence(a, b Profile) results.Divergence {
	var d [measures]float64
	for i := range d {
		floats.Scale(1/float64(a.Communities), a.histograms[i][:])
		floats.Scale(1/float64(b.Communities), b.histograms[i][:])
		d[i] = max(0, stat.JensenShannon(a.histograms[i][:], b.histograms[i][:])/math.Ln2)
	}
	return results.Divergence{Clustering: d[0], TriangleParticipation: d[1], BridgeRatio: d[2], Diameter: d[3], Conductance: d[4], Size: d[5]}
}

// find moves each vertex to the neighbouring community that raises modularity most, until
// few move: the first level of the Louvain method (Blondel et al., 2008). Label propagation
// would often leave one giant community, and so no distribution. It also counts the ends of edges.
func find(neighbours [][]int) (labels []int, ends int) {
	const mostSweeps = 20
	n := len(neighbours)
	labels, volumes, links := make([]int, n), make([]int, n), make([]int, n)
	for v := range labels {
		labels[v], volumes[v], ends = v, len(neighbours[v]), ends+len(neighbours[v])
	}
	for sweep, moved := 0, n; sweep < mostSweeps && moved > n/1000; sweep++ {
		moved = 0
		for v, around := range neighbours {
			for _, w := range around {
				links[labels[w]]++
			}
			volumes[labels[v]] -= len(around)
			gain := func(label int) int { return links[label]*ends - volumes[label]*len(around) }
			best := labels[v]
			for _, w := range around {
				if gain(labels[w]) > gain(best) {
					best = labels[w]
				}
			}
			for _, w := range around {
				links[labels[w]] = 0
			}
			if volumes[best] += len(around); best != labels[v] {
				labels[v] = best
				moved++
			}
		}
	}
	return labels, ends
}

// bridges counts the edges that lie on no cycle (Tarjan, 1974).
func bridges(neighbours [][]int) (count int) {
	entered, clock := make([]int, len(neighbours)), 0
	var earliest func(v, parent int) int // that the subtree of v has an edge to
	earliest = func(v, parent int) int {
		clock++
		entered[v] = clock
		low := clock
		for _, w := range neighbours[v] {
			if entered[w] == 0 {
				reach := earliest(w, v)
				if low = min(low, reach); reach > entered[v] {
					count++
				}
			} else if w != parent {
				low = min(low, entered[w])
			}
		}
		return low
	}
	for v := range neighbours {
		if entered[v] == 0 {
			earliest(v, -1)
		}
	}
	return count
}
