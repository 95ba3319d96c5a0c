package fragment

import (
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/partition"
)

// Spread is the second half of Load: it moves the graph to where the options want it.
func (f *Fragment) Spread(options Options) error {
	parts := f.comm.Size() - options.idleRanks()
	method, _ := partition.Find(options.Partition)
	isInPlace := f.board.isLaid() || (method.IsLoaded() && options.keepsRanges(method))
	if isInPlace || (options.PartitionFile == "" && parts == 1) {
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
	case plan.IsCut() && !plan.IsCheckerboard:
		f.cut(plan, owners, idle)
	default:
		f.migrate(owners, plan.IsCheckerboard, int(idle))
	}
	f.Cut = plan.IsCut()
	f.Derive(options.Needs)
}

// Derive makes the adjacencies that are needed beside Out, and frees the others.
func (f *Fragment) Derive(needs Needs) {
	if needs&PairRows != 0 && f.comm.Size() == 2 && !f.Cut {
		needs, f.loaded = needs|MirrorRows, f.loaded|PairRows
	}
	if f.loaded = f.loaded&^(InEdges|BothWays) | needs&(InEdges|BothWays); !f.Directed {
		f.In, f.Both, f.loaded = f.Out, f.Out, f.loaded|InEdges|BothWays
		f.Extend(needs)
		return
	}
	if f.Cut { // which gathers along weighted in-edges, and takes both sides for both ways
		f.dropIn()
		f.In, f.loaded = csr.TransposeRows(f.team, f.Out, uint32(f.Local()), f.Local()), f.loaded|InEdges|BothWays
		return
	}
	if needs&(InEdges|BothWays) != 0 && f.In == nil {
		f.In = csr.Transpose(f.team, f.Out)
	}
	if needs&BothWays != 0 && f.Both == nil {
		f.Both = csr.Union(f.team, f.Out, f.In, f.Owned)
	}
	if needs&MirrorRows == 0 {
		f.Out.Trim(f.Owned)
	}
	if needs&InEdges == 0 {
		f.dropIn()
	} else if needs&(MirrorRows|TargetRows) == 0 {
		f.In.Trim(f.Owned)
	}
	f.Extend(needs)
}

// Extend gives mirrors the rows that are needed, unless they have them. It needs [InEdges].
func (f *Fragment) Extend(needs Needs) {
	add := func(a, reverse *csr.Adjacency) {
		if a.Rows() < f.Local() {
			csr.AddReverseRows(f.team, a, reverse, f.Owned, f.Local())
		}
	}
	if needs&MirrorRows != 0 {
		add(f.Out, f.In)
	}
	if f.Directed && needs&(MirrorRows|TargetRows) != 0 {
		add(f.In, f.Out)
	}
}

func (f *Fragment) dropIn() {
	if f.In != nil {
		f.In.Free()
		f.In = nil
	}
}
