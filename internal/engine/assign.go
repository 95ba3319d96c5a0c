package engine

import (
	"cmp"
	"fmt"

	"graphmeter/internal/listing"
	"graphmeter/internal/partition"
	"graphmeter/internal/split"
	"graphmeter/internal/values"
)

// Assign returns the part that the options' partition gives each local id, and
// the number of parts. For a file, parts may be 0 to take as many as it has. The
// fragment must have the range partition and [InEdges], and stays as it is. It is
// collective.
func (f *Fragment) Assign(options Options, parts int) (assigned []uint32, _ int, err error) {
	if options.PartitionFile != "" {
		assigned, parts, err = f.readPartition(options.PartitionFile, parts)
	} else {
		var method partition.Method
		if method, err = options.method(); err == nil {
			assigned = method.Assign(f.ForPartitioning(), parts, options.Settings)
		}
	}
	if err != nil {
		return nil, 0, err
	}
	assigned = append(assigned, make([]uint32, f.Local()-len(assigned))...)
	shareUncounted(f, assigned)
	return assigned, parts, nil
}

func (f *Fragment) readPartition(path string, parts int) ([]uint32, int, error) {
	c := f.comm
	table, found, err := values.ReadPartition(c, f.team, path, f.directory)
	if err != nil {
		return nil, 0, err
	}
	if found > partition.MostParts && parts == 0 {
		return nil, 0, fmt.Errorf("%s has %d parts, but the limit is %d", path, found, partition.MostParts)
	}
	// With fewer vertices than parts, the last may well be empty.
	if parts = cmp.Or(parts, found); found > parts || (found < parts && int64(parts) <= f.Vertices) {
		return nil, 0, fmt.Errorf("%s has %d parts, but %d are needed: one for each rank that owns vertices", path, found, parts)
	}
	return split.Ask(&f.directory.Bounds, c.Rank(), f.Index[:f.Owned], table, split.Plain[uint32](c), split.Plain[uint32](c)), parts, nil
}

// Owners returns the partition that the fragment has, as [Fragment.Assign] would,
// with the first part on that rank.
func (f *Fragment) Owners(firstRank int) []uint32 {
	owners := make([]uint32, f.Local())
	for v := range owners {
		owners[v] = uint32(f.slots.Owner(f.slotOf(uint32(v))) - firstRank)
	}
	return owners
}

// Census describes the parts that each local id is given. It needs [InEdges], and is
// collective.
func (f *Fragment) Census(assigned []uint32, parts int) partition.Census {
	g := &listing.Graph{Directed: f.Directed, Order: make([]uint32, f.Owned), Out: f.Out, In: f.In}
	return partition.TakeCensus(&partition.Graph{Graph: g, Comm: f.comm, Team: f.team}, assigned, parts)
}

// Listing shows a fragment of the range partition in id order, without its ids.
func (f *Fragment) Listing() *listing.Graph {
	g := &listing.Graph{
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
	return &partition.Graph{Graph: f.Listing(), Comm: f.comm, Team: f.team, Profile: f.profile}
}
