package leiden

import (
	"slices"
	"sync/atomic"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
)

// contract returns the level whose vertices are the parts, and the community that each starts in. A part stays
// on its founder's rank. This level's exchange must rest until leave is called. It is collective.
func (l *level) contract(parts, communities *grouping, founders []uint32) (coarse *level, start []name, leave func()) {
	slots, first := shard.BySize([]int{len(founders)}), uint32(0)
	if l.x != nil {
		slots = shard.BySize(comm.AllGather(l.x.Comm(), len(founders)))
		first = slots.Start(l.x.Comm().Rank())
	}
	names := parts.nameAnew(founders, first)
	coarse = &level{search: l.search, owned: uint32(len(founders)), isSmall: l.isSmall, random: l.random.Fork(forNextLevel)}
	coarse.index, coarse.strength = make([]uint32, len(founders)), make([]float64, len(founders))
	for i, v := range founders {
		coarse.index[i], coarse.strength[i] = names[v].index, parts.total[v]
	}
	labels := make([]uint32, len(parts.of))
	for v, part := range parts.of {
		labels[v] = names[part].slot
	}
	if width := l.coarseWidth(coarse.strength); l.x == nil {
		coarse.rows = l.merge(&l.rows, labels[:l.owned], len(founders), labels, width, func(part int) uint32 { return uint32(part) })
	} else {
		shares := l.merge(&l.rows, parts.of[:l.owned], len(names), labels, width, func(part int) uint32 { return names[part].slot })
		l.free()
		arrived, owners := l.sendRows(&shares, names, &slots)
		shares.free()
		coarse.rows = l.merge(&arrived, owners, len(founders), nil, width, func(int) uint32 { return none })
		arrived.free()
	}
	start = coarse.inherit(communities, founders, names)
	if leave = func() {}; l.x != nil {
		leave = coarse.findBorder(l.x, slots)
	}
	return coarse, start, leave
}

// nameAnew returns each part's name as a vertex of the next level.
func (g *grouping) nameAnew(founders []uint32, first uint32) []name {
	names := slices.Repeat([]name{{none, none}}, len(g.total))
	for i, v := range founders {
		names[v].slot = first + uint32(i)
	}
	for v, part := range g.of[:g.owned] {
		names[part].index = min(names[part].index, g.index[v])
	}
	agree(g, names, func(a, b name) name { return name{min(a.slot, b.slot), min(a.index, b.index)} })
	return names
}

// inherit names each community after its least vertex on this level, among those that have arcs.
func (l *level) inherit(communities *grouping, founders []uint32, names []name) []name {
	least := func(a, b name) name {
		if b.index < a.index {
			return b
		}
		return a
	}
	leads, start := slices.Repeat([]name{{none, none}}, len(communities.total)), make([]name, len(founders))
	for i, v := range founders {
		if lead := &leads[communities.of[v]]; !l.isEmpty(uint32(i)) {
			*lead = least(*lead, names[v])
		}
	}
	agree(communities, leads, least)
	for i, v := range founders {
		if start[i] = names[v]; !l.isEmpty(uint32(i)) {
			start[i] = leads[communities.of[v]]
		}
	}
	return start
}

// coarseWidth goes by the strengths, which no arc exceeds.
func (l *level) coarseWidth(strengths []float64) uint64 {
	const exactInFloat32 = 1 << 24
	if l.sum(int64(oneIf(slices.ContainsFunc(strengths, func(s float64) bool { return s > exactInFloat32 })))) > 0 {
		return wide
	}
	return narrow
}

// merge makes one row of each group of rows, with one arc for each label of their targets but the group's own.
func (l *level) merge(from *rows, groupOf []uint32, groups int, labels []uint32, width uint64, own func(group int) uint32) rows {
	const grain = 32
	members, arcs := from.byGroup(groupOf, groups), from.arcs()
	l.top.Did(2*int(arcs), len(groupOf))
	into := newRows(groups, arcs, width)
	var filled atomic.Uint64
	l.team.For(groups, grain, func(worker, lo, hi int) {
		t := l.tallies.Of(worker)
		t.targets, t.sums = t.targets[:0], t.sums[:0]
		for group := lo; group < hi; group++ {
			into.starts[group] = uint64(len(t.targets))
			t.mergeRows(from, members, group, labels, own(group))
			into.ends[group] = uint64(len(t.targets))
		}
		at := filled.Add(uint64(len(t.targets))) - uint64(len(t.targets))
		into.put(at, t.targets, t.sums)
		for group := lo; group < hi; group++ {
			into.starts[group], into.ends[group] = at+into.starts[group], at+into.ends[group]
		}
	})
	into.targets = into.targets[:filled.Load()]
	return into
}

// byGroup lists the rows that have arcs.
func (r *rows) byGroup(groupOf []uint32, groups int) comm.Parcels[uint32] {
	offsets := make([]int, groups+2)
	for v, group := range groupOf {
		if !r.isEmpty(uint32(v)) {
			offsets[group+2]++
		}
	}
	for group := range groups {
		offsets[group+2] += offsets[group+1]
	}
	members := make([]uint32, offsets[groups+1])
	for v, group := range groupOf {
		if !r.isEmpty(uint32(v)) {
			members[offsets[group+1]] = uint32(v)
			offsets[group+1]++
		}
	}
	return comm.Parcels[uint32]{Data: members, Offsets: offsets[:groups+1]}
}

func (t *tally) mergeRows(from *rows, members comm.Parcels[uint32], group int, labels []uint32, own uint32) {
	distinct := 0
	for _, v := range members.Of(group) {
		distinct += len(from.row(v))
	}
	if labels != nil {
		distinct = min(distinct, len(labels))
	}
	t.begin(distinct)
	for i, v := range members.Of(group) {
		from.prefetchAfter(members.Data, members.Offsets[group]+i)
		t.read(from, v, labels)
		t.add()
	}
	for _, at := range t.used {
		if label, weight := t.take(at); label != own {
			t.targets, t.sums = append(t.targets, label), append(t.sums, weight)
		}
	}
}

// sendRows takes this rank's share of each part's row to the part's owner, in bounded rounds. It returns
// what arrives, and the owned vertex that each row is for. On the way a row is its slot, its length, its targets and its weights.
func (l *level) sendRows(shares *rows, names []name, slots *shard.Bounds) (arrived rows, owners []uint32) {
	const wordsPerRound = 1 << 20
	c := l.x.Comm()
	sizes := make([][]int64, c.Size()) // rows and arcs
	for rank := range sizes {
		sizes[rank] = make([]int64, 2)
	}
	var waiting []uint32
	for part := range uint32(len(names)) {
		if !shares.isEmpty(part) {
			size := sizes[slots.Owner(names[part].slot)]
			size[0], size[1], waiting = size[0]+1, size[1]+int64(len(shares.row(part))), append(waiting, part)
		}
	}
	var expected [2]int64
	for i, size := range comm.Shuffle(c, comm.Pack(sizes)).Data {
		expected[i%2] += size
	}
	arrived = newRows(int(expected[0]), expected[1], shares.width)
	lists, at := make([][]uint32, c.Size()), uint64(0)
	keep := func(slot uint32, targets, weights []uint32) {
		copy(arrived.targets[at:], targets)
		copy(arrived.weights[at*arrived.width:], weights)
		arrived.starts[len(owners)], at = at, at+uint64(len(targets))
		arrived.ends[len(owners)], owners = at, append(owners, slot-slots.Start(c.Rank()))
	}
	for comm.Any(c, len(waiting) > 0) {
		for words := 0; len(waiting) > 0 && words < wordsPerRound; waiting = waiting[1:] {
			slot, targets, weights := names[waiting[0]].slot, shares.row(waiting[0]), shares.weightWords(waiting[0])
			if owner := slots.Owner(slot); owner == c.Rank() {
				keep(slot, targets, weights)
			} else {
				lists[owner] = append(append(append(lists[owner], slot, uint32(len(targets))), targets...), weights...)
				words += len(targets) + len(weights)
			}
		}
		for words := engine.Send(l.x, comm.Pack(lists)).Data; len(words) > 0; {
			split, end := 2+uint64(words[1]), 2+uint64(words[1])*(1+arrived.width)
			keep(words[0], words[2:split], words[split:end])
			words = words[end:]
		}
		for rank := range lists {
			lists[rank] = lists[rank][:0]
		}
	}
	return arrived, owners
}

// findBorder gives the level mirrors, and replaces the slots in its rows by local ids.
func (l *level) findBorder(finer *engine.Exchange, slots shard.Bounds) (leave func()) {
	met, first := bitset.New(int(slots.Start(slots.Ranks()))), slots.Start(finer.Comm().Rank())
	l.team.For(len(l.targets), par.Grain, func(_, lo, hi int) {
		for _, slot := range l.targets[lo:hi] {
			met.Claim(slot)
		}
	})
	mirrors := slices.DeleteFunc(met.AppendTo(nil, 0), func(slot uint32) bool { return slot-first < l.owned })
	l.x, leave = finer.On(finer.Outline(slots, l.index, mirrors))
	l.index = l.x.Index
	l.team.For(len(l.targets), par.Grain, func(_, lo, hi int) { l.x.ToLocal(l.targets[lo:hi]) })
	return leave
}
