package partition

import (
	"slices"
	"sync/atomic"

	"graphmeter/internal/cost/model"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
	"graphmeter/results"
)

// A Census describes the parts of a vertex partition.
type Census struct {
	model.Split
	// By part: its mirrors, the ends of edges in it, the edges with just one end in it,
	// and the arcs that leave its vertices.
	Mirrors, Ends, Cut, Arcs []int64
}

func newCensus(parts int, alpha []uint32) Census {
	counts := func() []int64 { return make([]int64, parts) }
	return Census{model.Split{Vertices: counts(), Alpha: alpha}, counts(), counts(), counts(), counts()}
}

func (c *Census) columns() [][]int64 { return [][]int64{c.Vertices, c.Mirrors, c.Ends, c.Cut, c.Arcs} }

// TakeCensus counts for a part at each local id. It is collective, and needs no
// more of the graph than its adjacencies and the number of owned vertices.
func TakeCensus(g *Graph, assigned []uint32, parts int) Census {
	all := newCensus(parts, make([]uint32, parts*parts))
	threads, tallies := make([]Census, g.Team.Size()), par.NewPrivate[*tally](g.Team)
	for worker := range threads {
		threads[worker], *tallies.Of(worker) = newCensus(parts, all.Alpha), newTally(parts)
	}
	sides := g.sides()
	csr.ForRows(g.Team, g.In, 0, uint32(len(g.Order)), func(worker int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			threads[worker].count(g, v, sides, assigned, *tallies.Of(worker))
		}
	})
	shard.SumEach(g.Comm, all.Alpha)
	for i, column := range all.columns() {
		for worker := range threads {
			for part, count := range threads[worker].columns()[i] {
				column[part] += count
			}
		}
		shard.SumEach(g.Comm, column)
	}
	return all
}

func (c *Census) count(g *Graph, v uint32, sides []*csr.Adjacency, assigned []uint32, around *tally) {
	own := assigned[v]
	around.count(v, sides[:1], assigned) // the in-edges
	c.Arcs[own] += int64(g.Out.Degree(v))
	for _, part := range around.parts {
		if from, to := int(part), int(own); from != to {
			if !g.Directed {
				from, to = to, from
			}
			atomic.AddUint32(&c.Alpha[from*len(c.Ends)+to], 1)
		}
	}
	if g.Directed {
		around.count(v, sides, assigned)
	}
	for _, part := range around.parts {
		if part != own {
			c.Mirrors[part]++
		}
	}
	c.Vertices[own]++
	c.Ends[own] += int64(g.degree(v))
	c.Cut[own] += int64(g.degree(v) - around.in[own])
}

// Quality returns the measures of a vertex partition. The three ratios are sums over
// the parts, to which an empty part adds nothing.
func (c *Census) Quality(byVertices bool) results.Quality {
	ends, vertices := sum(c.Ends), sum(c.Vertices)
	cuts := &results.Cuts{
		EdgeCut: sum(c.Cut) / 2, CutFraction: ratio(sum(c.Cut), ends), Volume: c.Volume(),
		VertexBalance: balance(c.Vertices), EdgeBalance: balance(c.Ends),
	}
	for part, cut := range c.Cut {
		cuts.Conductance += ratio(cut, min(c.Ends[part], ends-c.Ends[part]))
		cuts.RatioCut += ratio(cut, c.Vertices[part])
		cuts.NormalisedCut += ratio(cut, c.Ends[part])
	}
	q := results.Quality{Balance: cuts.EdgeBalance, ReplicationFactor: ratio(vertices+sum(c.Mirrors), vertices), Cuts: cuts}
	if byVertices {
		q.Balance = cuts.VertexBalance
	}
	return q
}

func sum(counts []int64) (total int64) {
	for _, count := range counts {
		total += count
	}
	return total
}

func ratio(a, b int64) float64 {
	if b == 0 {
		return 0
	}
	return float64(a) / float64(b)
}

// balance is the heaviest load over the mean.
func balance(loads []int64) float64 {
	return max(1, ratio(slices.Max(loads)*int64(len(loads)), sum(loads)))
}
