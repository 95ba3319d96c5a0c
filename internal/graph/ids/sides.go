package ids

import (
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
)

// Separate makes two vertices of an id that is at both ends of arcs: a source and a target.
// Sources come first, and each side is in the order of its ids. It replaces the indexes in
// the arcs, and returns the new directory and the number of sources. It is collective.
func (d *Directory) Separate(team *par.Team, arcs csr.List) (_ *Directory, sources uint32, _ error) {
	c, from, to := d.comm, bitset.New(d.Len()), bitset.New(d.Len())
	arcs.Each(team, func(_ int, arcs []csr.Arc) {
		for _, arc := range arcs {
			from.Claim(arc.From)
			to.Claim(arc.To)
		}
	})
	shard.Merge(c, from, bitset.Union)
	shard.Merge(c, to, bitset.Union)
	left, right := bitset.NewRanked(from), bitset.NewRanked(to)
	if left.Len()+right.Len() > MaxVertices {
		return nil, 0, errTooMany
	}
	sources = uint32(left.Len())
	arcs.Each(team, func(_ int, arcs []csr.Arc) {
		for i, arc := range arcs {
			arcs[i] = csr.Arc{From: left.Rank(arc.From), To: sources + right.Rank(arc.To)}
		}
	})
	bounds := shard.Even(left.Len()+right.Len(), c.Size())
	lo, hi := bounds.Start(c.Rank()), bounds.Start(c.Rank()+1)
	old := append(left.Members(min(lo, sources), min(hi, sources)), right.Members(max(lo, sources)-sources, max(hi, sources)-sources)...)
	return &Directory{Bounds: bounds, Own: d.Lookup(old), comm: c, named: d.named, twoSided: true}, sources, nil
}
