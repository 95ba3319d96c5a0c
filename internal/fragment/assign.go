package fragment

import (
	"cmp"
	"fmt"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/values"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/idorder"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/partition"
)

// A Plan is a partition of a fragment that has the range partition.
type Plan struct {
	Parts int
	// Vertices has the part of each local id. In an edge partition that is its master's.
	Vertices []uint32
	// Graph is nil in a vertex partition. Edges has the part of each edge in its EdgeList, unless the
	// arcs follow from the vertices, on a checkerboard.
	Edges          []uint32
	Graph          *partition.Graph
	IsCheckerboard bool
}

// IsCut reports whether the plan divides edges, and so cuts vertices.
func (p Plan) IsCut() bool { return p.Graph != nil }

// CutCensus describes the parts of a plan that is cut. It is collective.
func (p Plan) CutCensus() partition.CutCensus {
	if p.IsCheckerboard {
		return partition.TakeCheckerboardCensus(p.Graph, p.Vertices, p.Parts)
	}
	return partition.TakeCutCensus(p.Graph, p.Edges, p.Vertices, p.Parts)
}

// Assign returns the options' partition. For a file, parts may be 0 to take as many as it
// has. The fragment must have the range partition and [InEdges], and stays as it is. It is
// collective.
func (f *Fragment) Assign(options Options, parts int) (plan Plan, err error) {
	method, err := partition.Find(options.Partition)
	switch g := f.ForPartitioning(); {
	case err != nil:
	case options.PartitionFile != "":
		plan, err = f.readPartition(options.PartitionFile, g, parts)
	case method.Family == partition.Vertex:
		plan = Plan{Parts: parts, Vertices: method.Assign(g, parts, options.Settings)}
	case method.Family == partition.Arc:
		plan = Plan{Parts: parts, Vertices: method.Assign(g, parts, options.Settings), Graph: g, IsCheckerboard: true}
	default:
		plan = Plan{Parts: parts, Edges: method.Assign(g, parts, options.Settings), Graph: g}
	}
	if err != nil {
		return Plan{}, err
	}
	if plan.IsCut() && !plan.IsCheckerboard {
		plan.Vertices = f.chooseMasters(plan)
	}
	plan.Vertices = append(plan.Vertices, make([]uint32, f.Local()-len(plan.Vertices))...)
	shareUncounted(f, plan.Vertices)
	return plan, nil
}

func (f *Fragment) readPartition(path string, g *partition.Graph, parts int) (plan Plan, err error) {
	c := f.comm
	file, err := values.ReadPartition(c, f.team, path, f.directory)
	if err != nil {
		return plan, err
	}
	found, placed := file.Parts, f.Vertices
	if file.OfEdges {
		placed = f.Edges
	}
	if found > partition.MostParts && parts == 0 {
		return plan, fmt.Errorf("%s has %d parts, but the limit is %d", path, found, partition.MostParts)
	}
	// With less to place than there are parts, the last may well be empty.
	if plan.Parts = cmp.Or(parts, found); found > plan.Parts || (found < plan.Parts && int64(plan.Parts) <= placed) {
		return plan, fmt.Errorf("%s has %s, but must have %d: one for each rank that owns vertices", path, figures.Counted(found, "part"), plan.Parts)
	}
	if file.OfEdges {
		plan.Graph = g
		plan.Edges, err = f.matchEdges(path, g, file.Edges)
		return plan, err
	}
	plan.Vertices = shard.Ask(&f.directory.Bounds, c.Rank(), f.Index[:f.Owned], file.Vertices, shard.Plain[uint32](c), shard.Plain[uint32](c))
	return plan, nil
}

// matchEdges returns the part of each edge in the graph's list, from the lines of a file.
func (f *Fragment) matchEdges(path string, g *partition.Graph, lines []values.PlacedEdge) (parts []uint32, err error) {
	sources := make([]uint32, len(lines))
	for i := range lines {
		if line := &lines[i]; !f.Directed && line.From > line.To {
			line.From, line.To = line.To, line.From
		}
		sources[i] = lines[i].From
	}
	lines = comm.Shuffle(f.comm, shard.Address(shard.Route(&f.slots, sources), lines)).Data
	slices.SortFunc(lines, func(a, b values.PlacedEdge) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	if comm.Any(f.comm, !slices.EqualFunc(lines, g.EdgeList(), func(line values.PlacedEdge, e csr.Arc) bool {
		return line.From == f.Index[e.From] && line.To == f.Index[e.To]
	})) {
		return nil, fmt.Errorf("%s places %d edges, which are not the graph's %d, once each", path, comm.Sum(f.comm, len(lines)), f.Edges)
	}
	for _, line := range lines {
		parts = append(parts, line.Part)
	}
	return parts, nil
}

// Owners returns the partition that the fragment has, as a [Plan] has it,
// with the first part on that rank.
func (f *Fragment) Owners(firstRank int) []uint32 {
	owners := make([]uint32, f.Local())
	for v := range owners {
		owners[v] = uint32(f.slots.Owner(f.SlotOf(uint32(v))) - firstRank)
	}
	return owners
}

// Census describes the parts that each local id is given. It needs [InEdges], and is
// collective.
func (f *Fragment) Census(assigned []uint32, parts int) partition.Census {
	g := &idorder.Graph{Directed: f.Directed, Order: make([]uint32, f.Owned), Out: f.Out, In: f.In}
	return partition.TakeCensus(&partition.Graph{Graph: g, Comm: f.comm, Team: f.team}, assigned, parts)
}

// Listing shows a fragment of the range partition in id order, without its ids.
func (f *Fragment) Listing() *idorder.Graph {
	g := &idorder.Graph{
		Vertices: f.Vertices, Edges: f.Edges, Directed: f.Directed, Named: f.directory.Named(),
		Order: make([]uint32, f.Owned), Index: f.Index, Out: f.Out, In: f.In,
		Publish: func(values []uint32) { shareUncounted(f, values) },
	}
	first := f.slots.Start(f.comm.Rank())
	for v, index := range f.Index[:f.Owned] {
		g.Order[index-first] = uint32(v)
	}
	return g
}

// ForPartitioning shows a fragment of the range partition to package partition. It
// needs [InEdges].
func (f *Fragment) ForPartitioning() *partition.Graph {
	return &partition.Graph{Graph: f.Listing(), Comm: f.comm, Team: f.team, Profile: f.profile, Users: f.Users}
}
