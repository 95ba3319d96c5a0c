package graph500

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"graphmeter/comm"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
)

// A validator holds searches against the tuples. It knows nothing of the graph that was built from them. Each rank
// has a range of the vertex numbers, and its tuples; none has more than a bit for every vertex.
type validator struct {
	c      *comm.Comm
	team   *par.Team
	bounds shard.Bounds
	// The tuples' ends are places in the list of this rank's distinct ends.
	tuples list
	ends   []uint32
}

// A node is what a search says of a vertex. The zero value is that of one outside the tree.
type node struct {
	distance float64
	parent   uint32
	isInTree bool
}

// newValidator takes over the tuples.
func newValidator(c *comm.Comm, vertices int, tuples list) *validator {
	met := bitset.New(vertices)
	for _, t := range tuples {
		met.Add(t.from)
		met.Add(t.to)
	}
	v, places := &validator{c, par.NewTeam(c.Threads()), shard.Even(vertices, c.Size()), tuples, met.AppendTo(nil, 0)}, bitset.NewRanked(met)
	v.team.For(len(tuples), par.Grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			tuples[i].from, tuples[i].to = places.Rank(tuples[i].from), places.Rank(tuples[i].to)
		}
	})
	return v
}

func (v *validator) first() uint32 { return v.bounds.Start(v.c.Rank()) }

func ask[T any](v *validator, vertices []uint32, table []T) []T {
	return shard.Ask(&v.bounds, v.c.Rank(), vertices, table, shard.Plain[uint32](v.c), shard.Plain[T](v.c))
}

// unite returns the set of this rank's vertices, counted from its first, whose places any rank has marked.
func (v *validator) unite(places bitset.Set) bitset.Set {
	var marked []uint32
	for place := range places.All {
		marked = append(marked, v.ends[place])
	}
	own, first := bitset.New(v.bounds.Size(v.c.Rank())), v.first()
	for _, vertex := range comm.Shuffle(v.c, shard.Address(shard.Route(&v.bounds, marked), marked)).Data {
		own.Add(vertex - first)
	}
	return own
}

// joined returns this rank's vertices that have an edge to another.
func (v *validator) joined() bitset.Set {
	places := bitset.New(len(v.ends))
	for _, t := range v.tuples {
		if t.from != t.to {
			places.Add(t.from)
			places.Add(t.to)
		}
	}
	return v.unite(places)
}

func broken(rule int, format string, args ...any) error {
	return fmt.Errorf("it breaks rule %d: "+format, append([]any{rule}, args...)...)
}

// check applies the specification's five rules to the nodes of this rank's range, and counts the tuples within
// the tree's component. Unless the search was by weights, each tuple has the length 1. It is collective.
func (v *validator) check(root uint32, nodes []node, byWeights bool) (tuples int64, _ error) {
	if err := v.c.Agree(v.checkTree(root, nodes)); err != nil {
		return 0, err
	}
	s := v.scan(ask(v, v.ends, nodes), byWeights)
	hasEdge, hasTightEdge := v.unite(s.hasEdge), v.unite(s.hasTightEdge)
	var noEdge, noTightEdge error
	first := v.first()
	for i, n := range nodes {
		switch vertex := first + uint32(i); {
		case !n.isInTree || vertex == root:
		case !hasEdge.Has(uint32(i)):
			noEdge = broken(5, "no edge joins vertex %d and its parent %d", vertex, n.parent)
		case !hasTightEdge.Has(uint32(i)):
			noTightEdge = broken(2, "the distance of vertex %d is not that of its parent %d and the edge between them", vertex, n.parent)
		}
	}
	for _, fault := range []error{noEdge, noTightEdge, s.leaves.describe(v, 4, "leaves the tree"), s.shortens.describe(v, 3, "would shorten a path")} {
		if err := v.c.Agree(fault); err != nil {
			return 0, err
		}
	}
	return comm.Sum(v.c, s.within.Load()), nil
}

// checkTree is rule 1. Each round doubles the generations between a vertex and its known ancestor.
func (v *validator) checkTree(root uint32, nodes []node) (err error) {
	ancestors := slices.Repeat([]uint32{absent}, len(nodes))
	var open []uint32
	first, vertices := v.first(), v.bounds.Start(v.c.Size())
	for i, n := range nodes {
		if first+uint32(i) == root && n != (node{0, root, true}) {
			err = broken(1, "the root is not its own parent, at the distance 0")
		}
		if n.isInTree {
			ancestors[i], open = n.parent, append(open, uint32(i))
		}
	}
	for range bits.Len32(vertices) + 1 {
		open = slices.DeleteFunc(open, func(i uint32) bool { return ancestors[i] == root || ancestors[i] >= vertices })
		if !comm.Any(v.c, len(open) > 0) {
			break
		}
		asked := make([]uint32, len(open))
		par.Pick(v.team, asked, ancestors, open)
		for i, ancestor := range ask(v, asked, ancestors) {
			ancestors[open[i]] = ancestor
		}
	}
	for i, n := range nodes {
		if n.isInTree && ancestors[i] != root {
			return errors.Join(err, broken(1, "the parents of vertex %d do not lead to the root", v.first()+uint32(i)))
		}
	}
	return err
}

// A survey is what one pass over the tuples finds.
type survey struct {
	// These have the places of vertices that a tuple joins to their parents, and of those whose distance it explains.
	hasEdge, hasTightEdge bitset.Set
	leaves, shortens      witness
	within                atomic.Int64
}

// A witness is some tuple that breaks a rule.
type witness struct{ atomic.Pointer[tuple] }

func (w *witness) describe(v *validator, rule int, fault string) error {
	if t := w.Load(); t != nil {
		return broken(rule, "the edge between %d and %d %s", v.ends[t.from], v.ends[t.to], fault)
	}
	return nil
}

// An end is all that a scan needs of a vertex, in one fetch. Outside the tree its number is absent.
type end struct {
	distance       float64
	parent, number uint32
}

const absent = math.MaxUint32

// scan takes the nodes by place.
func (v *validator) scan(nodes []node, byWeights bool) *survey {
	s, ends := &survey{hasEdge: bitset.New(len(nodes)), hasTightEdge: bitset.New(len(nodes))}, mem.Make[end](len(nodes))
	defer mem.Free(ends)
	for place, n := range nodes {
		if ends[place] = (end{n.distance, n.parent, v.ends[place]}); !n.isInTree {
			ends[place].number = absent
		}
	}
	v.team.For(len(v.tuples), par.Grain, func(_, lo, hi int) {
		const batch = 64
		var near [batch]struct{ from, to end }
		within := int64(0)
		for tuples := range slices.Chunk(v.tuples[lo:hi], batch) {
			for i, t := range tuples { // apart from the branches, so that the cache misses overlap
				near[i].from, near[i].to = ends[t.from], ends[t.to]
			}
			for i := range tuples {
				t, from, to, length := &tuples[i], &near[i].from, &near[i].to, 1.0
				if byWeights {
					length = float64(t.weight)
				}
				if (from.number == absent) != (to.number == absent) {
					s.leaves.Store(t)
				} else if from.number != absent {
					within++
					if !(to.distance <= from.distance+length && from.distance <= to.distance+length) {
						s.shortens.Store(t)
					}
					if to.parent == from.number {
						s.mark(t.to, to.distance == from.distance+length)
					}
					if from.parent == to.number {
						s.mark(t.from, from.distance == to.distance+length)
					}
				}
			}
		}
		s.within.Add(within)
	})
	return s
}

func (s *survey) mark(child uint32, isTight bool) {
	if s.hasEdge.Claim(child); isTight {
		s.hasTightEdge.Claim(child)
	}
}
