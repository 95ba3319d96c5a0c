package kernels

import (
	"fmt"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/kernels/internal/clique"
)

// cliques counts the cliques of exactly k vertices, ignoring direction.
//
// A clique is its root and a clique of k−1 among the root's seniors (Danisch,
// Balalau and Sozio, 2018). Those are few, so the edges among them fit a small
// bit matrix, in which package clique counts.
func cliques(x *engine.Exchange, p Params) (Result, error) {
	switch p.K {
	case 1:
		return Result{Count: uint64(x.Vertices)}, nil
	case 2:
		return Result{Count: comm.Sum(x.Comm(), x.Both.Offsets[x.Owned]) / 2}, nil
	case 3:
		return triangles(x, p)
	}
	var arena mem.Arena
	defer arena.Free()
	graph := orient(x, &arena, x.Both)
	counters := par.NewPrivate[cliqueCounter](x.Team())
	graph.eachRoot(func(worker int, lo, hi uint32) {
		counter := counters.Of(worker)
		for u := lo; u < hi; u++ {
			graph.prefetchAfter(u, hi)
			if seniors := graph.seniors(u); len(seniors) >= p.K-1 {
				counter.induce(graph, seniors)
				counter.total = clique.Add(counter.total, counter.matrix.Count(p.K-1))
			}
		}
	})

	var own uint64
	for counter := range counters.All {
		own = clique.Add(own, counter.total)
	}
	total := engine.Fold(x, own, clique.Add)
	if total == clique.TooMany {
		return Result{}, fmt.Errorf("kc: the number of %d-cliques does not fit 64 bits", p.K)
	}
	return Result{Count: total}, nil
}

// A cliqueCounter is one thread's space for the cliques of a root.
type cliqueCounter struct {
	matrix clique.Matrix
	marks  bitset.Marks // the seniors, whose ranks are their rows
	common []uint32
	total  uint64
}

// induce fills the matrix with the edges among the seniors.
func (c *cliqueCounter) induce(graph *oriented, seniors []uint32) {
	c.matrix.Reset(len(seniors))
	if c.marks.Set == nil {
		c.marks = bitset.NewMarks(graph.x.Local())
	}
	c.marks.Mark(seniors)
	for i, v := range seniors {
		c.common = c.marks.AppendMembers(c.common[:0], graph.seniors(v))
		for _, w := range c.common {
			c.matrix.Join(uint32(i), c.marks.Rank(w))
		}
	}
	c.marks.RemoveAll(seniors)
}
