package gen

import (
	"fmt"
	"math"

	"graphmeter/comm"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/seeded"
	"graphmeter/io/edges"
)

// Bipartite makes the purchases of Andersen and Zukunft's experiments: each user buys a normally
// distributed number of distinct items, all equally likely unless there are groups. Users are the vertices from 0 and items
// follow them, so that a file lists the user first. Edges have no weights.
type Bipartite struct {
	Users, Items int
	// A user's number of items is rounded, and kept from 1 to Items.
	Mean, Deviation float64
	Seed            uint64
	// Groups, if not 0, plants that many. Users and items are dealt out to them in turn, and four of
	// five of a user's draws are from the items of its own.
	Groups int
}

// Validate names a setting that is out of range.
func (g Bipartite) Validate() error {
	switch {
	case g.Users < 1 || g.Items < 1 || max(g.Users, g.Items) > ids.MaxVertices:
		return fmt.Errorf("there are %d users and %d items; each must be from 1 to %d", g.Users, g.Items, ids.MaxVertices)
	case g.Groups < 0 || g.Groups > g.Items:
		return fmt.Errorf("there are %d groups; each needs at least one of the %d items", g.Groups, g.Items)
	case !(g.Mean > 0 && g.Deviation >= 0) || math.IsInf(g.Mean+g.Deviation, 1):
		return fmt.Errorf("the mean is %v and the deviation %v; they must be above 0, and at least 0", g.Mean, g.Deviation)
	}
	return checkVertices(g.Users + g.Items)
}

// Info describes the graph.
func (g Bipartite) Info() edges.Info {
	described := info("bipartite", g.Users, float64(g.Users)*min(g.Mean, float64(g.Items)))
	described.Weighted = false
	return described
}

// Read generates the purchases of this rank's share of the users.
func (g Bipartite) Read(c *comm.Comm, sink edges.Sink) error {
	if err := g.Validate(); err != nil {
		return err
	}
	streams := seeded.Stream(g.Seed).Fork(forEdges)
	lo, hi := share(c, g.Users)
	newEmitter(c, sink, g.Seed).emit(lo, hi, func(b *batch, lo, hi int) {
		bought := bitset.New(g.Items)
		for user := lo; user < hi; user++ {
			random, first := streams.Fork(uint64(user)), len(b.Edges)
			normal := math.Sqrt(-2*math.Log(random.Unit())) * math.Cos(2*math.Pi*random.Unit()) // by Box and Muller
			for count := int(min(max(math.Round(g.Mean+g.Deviation*normal), 1), float64(g.Items))); len(b.Edges)-first < count; {
				if item := g.draw(user, &random); !bought.Has(item) {
					bought.Add(item)
					b.Edges = append(b.Edges, edges.Edge{From: int64(user), To: int64(g.Users) + int64(item), Weight: 1})
				}
			}
			for _, e := range b.Edges[first:] {
				bought.Remove(uint32(e.To - int64(g.Users)))
			}
		}
	})
	return nil
}

func (g Bipartite) draw(user int, random *seeded.Stream) uint32 {
	const loyalty = 0.8
	if g.Groups == 0 || random.Unit() > loyalty {
		return random.Below(uint32(g.Items))
	}
	group := user % g.Groups
	return uint32(group) + uint32(g.Groups)*random.Below(uint32((g.Items-group-1)/g.Groups+1))
}
