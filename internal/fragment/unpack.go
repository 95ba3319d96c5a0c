package fragment

import (
	"slices"
	"sync/atomic"

	"graphmeter/internal/files/gmg"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/shard"
)

// unpack builds the fragment from a binary file, without parsing, routing or
// sorting edges. The file names neighbours by their position in the order of
// tiers: on a single rank those are the local ids, and on several the rows need
// only regrouping by owner.
func (f *Fragment) unpack(file *gmg.File, options Options) error {
	c := f.comm
	f.Summary, f.profile = Summary{Vertices: file.Vertices, Edges: file.Edges, Directed: file.Directed}, file.Profile()
	f.slots = f.profile.Cut(c.Size(), options.idleRanks())
	f.Owned = uint32(f.slots.Size(c.Rank()))
	own, err := file.ReadRange(f.slots.Start(c.Rank()), int(f.Owned))
	if err = c.Agree(err); err != nil {
		return err
	}
	f.directory = ids.NewDirectory(c, f.slots, own.IDs, file.Named)
	locals := make([]uint32, f.Owned)
	f.orderByTier(own.Tiers, locals)
	f.setIndex(locals, nil)
	u := unpacker{f, own, locals, f.positions(own.Tiers)}

	weightBytes := 0
	if options.Needs&Weights != 0 {
		weightBytes = file.WeightBytes
	}
	f.Out, err = u.rows(gmg.Out, weightBytes)
	if err == nil && f.Directed && (c.Size() > 1 || options.Needs&(InEdges|BothWays) != 0) {
		f.In, err = u.rows(gmg.In, 0)
	}
	if err = c.Agree(err); err != nil {
		return err
	}
	u.link()
	return nil
}

type unpacker struct {
	*Fragment
	own *gmg.Range
	// locals and positions are by place in the range.
	locals, positions []uint32
}

// rows copies a section into the rows of the owned vertices.
func (u unpacker) rows(section gmg.Section, weightBytes int) (*csr.Adjacency, error) {
	sizes := make([]uint32, u.Owned)
	for i, v := range u.locals {
		sizes[v] = u.own.Degrees[section][i]
	}
	a := csr.Allocate(u.team, sizes, weightBytes)
	into := mem.Bytes(a.Narrow)
	if a.Wide != nil {
		into = mem.Bytes(a.Wide)
	}
	u.Did(len(a.Targets), a.Rows())
	var negative atomic.Bool
	err := u.own.EachRow(u.team, section, weightBytes > 0, u.positions, func(_, i int, targets []uint32, weights []byte) {
		v := u.locals[i]
		copy(a.Row(v), targets)
		if copy(into[int(a.Offsets[v])*weightBytes:], weights) > 0 && a.HasNegative(v) {
			negative.Store(true)
		}
	})
	a.Negative = negative.Load()
	return a, err
}

// link makes the mirrors, and turns positions into local ids.
func (u unpacker) link() {
	sides := []*csr.Adjacency{u.Out}
	if u.In != nil {
		sides = append(sides, u.In)
	}
	met := bitset.New(int(u.Vertices))
	if u.comm.Size() > 1 {
		met.AddAll(u.positions)
		for _, a := range sides {
			csr.Mark(u.team, met, a.Targets)
		}
	}
	known := bitset.NewRanked(met)
	slots := u.slotsAt(known.Members(0, uint32(known.Len())))
	foreign := slices.DeleteFunc(slices.Clone(slots), func(slot uint32) bool { return u.slots.Owner(slot) == u.comm.Rank() })
	bitset.New(int(u.Vertices)).Sort(foreign)
	u.linkMirrors(foreign, nil)
	u.describeMirrors()
	if u.comm.Size() == 1 {
		return
	}

	localOf := u.ToLocal(slots)
	groups := []int{int(u.Owned)}
	for rank := range u.comm.Size() {
		groups = append(groups, int(u.FirstMirror(rank+1)-u.FirstMirror(rank)))
	}
	for _, a := range sides {
		const regroupCost = 3 // if copying an arc costs 1
		u.Did(regroupCost*len(a.Targets), u.Local())
		csr.Regroup(u.team, a, &known, localOf, shard.BySize(groups))
	}
}
