package kernels

import (
	"slices"
	"sync/atomic"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// clustering returns each vertex's local clustering coefficient as LDBC
// Graphalytics defines it: the arcs among its d neighbours, over d(d−1).
//
// It finds triangles as [triangles] does, and credits each corner with the arcs
// on the opposite side. A directed graph lists a mutual senior twice.
func clustering(x *engine.Exchange, _ Params) (Result, error) {
	var arena mem.Arena
	defer arena.Free()
	sides, arcsPerEntry := []*csr.Adjacency{x.Out}, 2.0
	if x.Directed {
		sides, arcsPerEntry = append(sides, x.In), 1
	}
	graph := orient(x, &arena, sides...)
	credit := mem.In[uint64](&arena, x.Local())
	corners := par.NewPrivate[cornerCounter](x.Team())
	graph.eachRoot(func(worker int, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			graph.prefetchAfter(u, hi)
			corners.Of(worker).count(graph, u, credit)
		}
	})

	var credited []uint32
	for v := x.Owned; int(v) < x.Local(); v++ {
		if credit[v] > 0 {
			credited = append(credited, v)
		}
	}
	engine.Reduce(x, credit, credited, nil, func(_ int, vertices []uint32, credits []uint64) {
		for i, v := range vertices {
			credit[v] += credits[i]
		}
	})
	coefficient := make([]float64, x.Owned)
	for v := range x.Owned {
		if d := float64(x.Both.Degree(v)); d > 1 {
			coefficient[v] = arcsPerEntry * float64(credit[v]) / (d * (d - 1))
		}
	}
	return Result{Reals: coefficient}, nil
}

// A cornerCounter is one thread's space for the triangles of a root.
type cornerCounter struct {
	marks   bitset.Marks // a senior's rank is its place in seniors
	seniors []corner
	common  []uint32
}

type corner struct {
	vertex uint32
	arcs   uint32 // between it and the root
	credit uint64
}

func (c *cornerCounter) count(graph *oriented, root uint32, credit []uint64) {
	if c.marks.Set == nil {
		c.marks = bitset.NewMarks(len(credit))
	}
	list := graph.seniors(root)
	c.seniors = slices.Grow(c.seniors[:0], len(list))
	for i, v := range list {
		if i == 0 || v != list[i-1] {
			c.seniors = append(c.seniors, corner{vertex: v})
		}
		c.seniors[len(c.seniors)-1].arcs++
	}
	c.marks.Mark(list)
	opposite := 0
	for i := range c.seniors {
		v := &c.seniors[i]
		c.common = c.marks.AppendMembers(c.common[:0], graph.seniors(v.vertex))
		opposite += len(c.common)
		for j, third := range c.common {
			if j == 0 || third != c.common[j-1] {
				w := &c.seniors[c.marks.Rank(third)]
				v.credit += uint64(w.arcs)
				w.credit += uint64(v.arcs)
			}
		}
	}
	c.marks.RemoveAll(list)
	atomic.AddUint64(&credit[root], uint64(opposite))
	for _, v := range c.seniors {
		if v.credit > 0 {
			atomic.AddUint64(&credit[v.vertex], v.credit)
		}
	}
}
