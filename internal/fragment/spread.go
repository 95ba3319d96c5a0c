package fragment

import (
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/partition"
)

// Spread is the second half of Load: it moves the graph to where the options want it.
func (f *Fragment) Spread(options Options) error {
	parts := f.comm.Size() - options.idleRanks()
	method, _ := partition.Find(options.Partition)
	isInPlace := method.IsLoaded() && !options.Settings.ByVertices && f.Users == 0
	if options.PartitionFile == "" && (parts == 1 || isInPlace) {
		f.Cut = method.Family != partition.Vertex
		f.Derive(options.Needs)
		return nil
	}
	f.Derive(InEdges)
	plan, err := f.Assign(options, parts)
	if err == nil {
		f.Adopt(plan, options)
	}
	return err
}

// Adopt moves a fragment of the range partition to another. It is collective.
func (f *Fragment) Adopt(plan Plan, options Options) {
	idle := uint32(options.idleRanks())
	owners := make([]uint32, f.Owned)
	for v := range owners {
		owners[v] = plan.Vertices[v] + idle
	}
	switch {
	case plan.Parts == 1:
	case plan.IsCut():
		f.cut(plan, owners, idle)
	default:
		f.migrate(owners)
	}
	f.Cut = plan.IsCut()
	f.Derive(options.Needs)
}

// Derive makes the adjacencies that are needed beside Out, and frees the others.
func (f *Fragment) Derive(needs Needs) {
	if f.loaded = f.loaded&^(InEdges|BothWays) | needs&(InEdges|BothWays); !f.Directed {
		f.In, f.Both, f.loaded = f.Out, f.Out, f.loaded|InEdges|BothWays
		return
	}
	if f.Cut { // which gathers along weighted in-edges, and takes both sides for both ways
		f.dropIn()
		f.In, f.loaded = csr.TransposeRows(f.team, f.Out, uint32(f.Local())), f.loaded|InEdges|BothWays
		return
	}
	if needs&(InEdges|BothWays) != 0 && f.In == nil {
		f.In = csr.Transpose(f.team, f.Out)
	}
	if needs&BothWays != 0 && f.Both == nil {
		f.Both = csr.Union(f.team, f.Out, f.In)
	}
	if needs&InEdges == 0 {
		f.dropIn()
	}
}

func (f *Fragment) dropIn() {
	if f.In != nil {
		f.In.Free()
		f.In = nil
	}
}
