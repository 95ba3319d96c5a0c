package leiden

import (
	"math"
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/shard"
)

// A name is how all ranks know a vertex, and the group that it founded. The founder's owner keeps the group's total.
type name struct{ slot, index uint32 }

const none = math.MaxUint32

// A grouping divides a level's vertices into communities, or into parts. A group's id is its
// founder's local id. Those of strangers, whose founders this rank does not know, come after.
type grouping struct {
	*level
	of []uint32 // by local id
	// These are by group. unsent is what this rank has added to the totals of other ranks' groups.
	total, unsent []float64
	founder       []uint32 // its index

	strangers  []stranger
	strangerAt map[uint32]uint32 // by slot
	touched    []uint32          // groups with a local founder, whose totals have changed
	names      []name            // by local id, for sending
}

type stranger struct {
	slot uint32
	// members counts local vertices, and member is the last of them to come.
	members, member uint32
}

// newGrouping puts each owned vertex in the named group, or without names in its own. It is collective.
func (l *level) newGrouping(start []name) *grouping {
	n := len(l.index)
	g := &grouping{level: l, of: mem.OnHeap[uint32](n), total: mem.OnHeap[float64](n), founder: slices.Clip(l.index)}
	for v := range g.of {
		g.of[v] = uint32(v)
	}
	if copy(g.total, l.strength); l.x != nil {
		g.unsent, g.names, g.strangerAt = make([]float64, n), make([]name, n), map[uint32]uint32{}
		engine.Publish(l.x, g.total)
	}
	if start != nil {
		moves := make([]move, len(start))
		for v, group := range start {
			moves[v] = move{uint32(v), g.idOf(group)}
		}
		g.apply(moves)
	}
	return g
}

func (g *grouping) isStranger(id uint32) bool { return int(id) >= len(g.of) }

func (g *grouping) stranger(id uint32) *stranger { return &g.strangers[int(id)-len(g.of)] }

func (g *grouping) slotOf(id uint32) uint32 {
	if g.isStranger(id) {
		return g.stranger(id).slot
	}
	return g.x.SlotOf(id)
}

func (g *grouping) idOf(group name) uint32 {
	if g.x == nil {
		return group.slot
	}
	id, known := g.x.AtSlot(group.slot)
	if !known {
		if id, known = g.strangerAt[group.slot]; !known {
			id = uint32(len(g.total))
			g.strangerAt[group.slot], g.strangers = id, append(g.strangers, stranger{slot: group.slot})
			g.total, g.unsent, g.founder = append(g.total, 0), append(g.unsent, 0), append(g.founder, group.index)
		}
	}
	return id
}

// memberOf returns a local vertex of a group that none has left.
func (g *grouping) memberOf(id uint32) uint32 {
	if g.isStranger(id) {
		return g.stranger(id).member
	}
	return id
}

// A move takes an owned vertex to a group.
type move struct{ vertex, to uint32 }

// apply makes the moves, and brings all ranks up to date. It is collective.
func (g *grouping) apply(moves []move) {
	if g.x == nil {
		for _, m := range moves {
			g.total[g.of[m.vertex]] -= g.strength[m.vertex]
			g.total[m.to] += g.strength[m.vertex]
			g.of[m.vertex] = m.to
		}
		return
	}
	moved := make([]uint32, len(moves))
	for i, m := range moves {
		g.add(g.of[m.vertex], -g.strength[m.vertex])
		g.add(m.to, g.strength[m.vertex])
		g.place(m.vertex, m.to)
		moved[i], g.names[m.vertex] = m.vertex, name{g.slotOf(m.to), g.founder[m.to]}
	}
	for _, v := range engine.PublishChanged(g.x, g.names, moved, nil)[len(moved):] {
		g.place(v, g.idOf(g.names[v]))
	}
	g.exchangeTotals()
}

func (g *grouping) add(id uint32, strength float64) {
	if id < g.owned {
		g.total[id] += strength
	} else {
		g.unsent[id] += strength
	}
	if !g.isStranger(id) {
		g.touched = append(g.touched, id)
	}
}

func (g *grouping) place(v, id uint32) {
	if g.isStranger(g.of[v]) {
		g.stranger(g.of[v]).members--
	}
	if g.of[v] = id; g.isStranger(id) {
		s := g.stranger(id)
		s.members, s.member = s.members+1, v
	}
}

// exchangeTotals asks for those of strangers. Any other goes to the founder's mirrors, and only if it has changed.
func (g *grouping) exchangeTotals() {
	touched := g.x.SortDistinct(g.touched)
	owned := csr.Below(touched, g.owned)
	changed, asked := touched[:owned], slices.Clone(touched[owned:])
	for i, s := range g.strangers {
		if id := len(g.of) + i; s.members > 0 || g.unsent[id] != 0 {
			asked = append(asked, uint32(id))
		}
	}
	pool(g, asked, g.unsent, g.total, func(id uint32, strength float64) {
		if strength != 0 {
			g.total[id], changed = g.total[id]+strength, append(changed, id)
		}
	})
	for _, id := range asked {
		g.unsent[id] = 0
	}
	g.touched = engine.PublishChanged(g.x, g.total, g.x.Distinct(changed), nil)[:0]
}

// pool takes the offers for some groups of other ranks to their owners, which fold them into the table.
// Then it fetches those groups' entries. Both lists are by group. It is collective.
func pool[T any](g *grouping, ids []uint32, offers, table []T, fold func(id uint32, offer T)) {
	type letter struct {
		offer T
		slot  uint32
	}
	slots, letters := make([]uint32, len(ids)), make([]letter, len(ids))
	for i, id := range ids {
		slots[i] = g.slotOf(id)
		letters[i] = letter{offers[id], slots[i]}
	}
	routing, first := shard.Route(g.x.Slots(), slots), g.x.Slots().Start(g.x.Comm().Rank())
	arrived := engine.Send(g.x, shard.Address(routing, letters))
	for _, l := range arrived.Data {
		fold(l.slot-first, l.offer)
	}
	replies := make([]T, len(arrived.Data))
	for i, l := range arrived.Data {
		replies[i] = table[l.slot-first]
	}
	for i, reply := range shard.Restore(routing, engine.Send(g.x, answering(arrived, replies)).Data) {
		table[ids[i]] = reply
	}
}

// agree gives each group that has a local vertex the least of all ranks' entries in a table. It is collective.
func agree[T any](g *grouping, table []T, least func(a, b T) T) {
	if g.x == nil {
		return
	}
	var ids []uint32
	isListed := make([]bool, len(table))
	for _, id := range g.of {
		if id >= g.owned && !isListed[id] {
			ids, isListed[id] = append(ids, id), true
		}
	}
	pool(g, ids, table, table, func(id uint32, offer T) { table[id] = least(table[id], offer) })
}

// handDown gives each owned vertex the label of its group's founder, or its own index if that has none. It is collective.
func (g *grouping) handDown(founders, theirs []uint32) []uint32 {
	table, labels := slices.Repeat([]uint32{none}, len(g.total)), make([]uint32, g.owned)
	for i, v := range founders {
		table[v] = theirs[i]
	}
	agree(g, table, func(a, b uint32) uint32 { return min(a, b) })
	for v := range labels {
		labels[v] = min(table[g.of[v]], g.index[v])
	}
	return labels
}
