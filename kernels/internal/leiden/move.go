package leiden

import (
	"slices"

	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
)

const (
	// A large level has 8 turns. Neighbours of one turn may miss each other, and each turn takes four supersteps.
	turnBits                = 3
	largeSweeps, mostSweeps = 2, 20
	// Sweeps end with one that gains less than a share of what all before it did.
	leastShare = 1 << 10
	// Gains are counted in whole parts of the weight, so that their sum does not depend on its order.
	gainUnits = 1 << 40
)

// A schedule says in which turn a vertex decides. On a small level each has its own.
type schedule struct {
	salt    uint64
	isSmall bool
}

func (s schedule) turnOf(index uint32) uint64 {
	if s.isSmall { // no two are alike
		return uint64(seeded.Shuffled(index, uint32(s.salt)))
	}
	return seeded.Hash(s.salt+uint64(index)) >> (64 - turnBits)
}

func (l *level) schedule(label uint64) schedule {
	return schedule{uint64(l.random.Fork(label)), l.isSmall}
}

// turns lists the owned vertices that have arcs.
func (l *level) turns(s schedule) [][]uint32 {
	if l.isSmall {
		var keyed []uint64
		for v := range l.owned {
			if !l.isEmpty(v) {
				keyed = append(keyed, s.turnOf(l.index[v])<<32|uint64(v))
			}
		}
		slices.Sort(keyed)
		order := make([]uint32, len(keyed))
		for i, key := range keyed {
			order[i] = uint32(key)
		}
		return slices.Collect(slices.Chunk(order, 1))
	}
	turns := make([][]uint32, 1<<turnBits)
	for i := range turns {
		turns[i] = make([]uint32, 0, (l.owned+l.owned/16)>>turnBits)
	}
	for v, index := range l.index[:l.owned] {
		if turn := &turns[s.turnOf(index)]; !l.isEmpty(uint32(v)) {
			*turn = append(*turn, uint32(v))
		}
	}
	return turns
}

// improve moves vertices between communities. It is collective.
func (l *level) improve(communities *grouping, label, sweeps uint64) {
	var turns [][]uint32
	for sweep, before := uint64(0), int64(0); sweep < sweeps; sweep++ {
		if sweep == 0 || !l.isSmall { // new turns part the neighbours that keep swapping places
			turns = l.turns(l.schedule(label + sweep))
		}
		gain := l.sum(communities.sweep(turns, nil, nil))
		if gain <= before/leastShare {
			return
		}
		before += gain
	}
}

// refine splits the communities into connected parts. A vertex that is still alone may join a part that it has an arc to,
// unless that part's founder might leave in the same turn. It is collective.
func (l *level) refine(communities *grouping) *grouping {
	parts, s := l.newGrouping(nil), l.schedule(forRefining)
	parts.sweep(l.turns(s), func(v uint32) bool { return parts.total[v] == l.strength[v] }, func(v, part uint32) bool {
		return communities.of[parts.memberOf(part)] == communities.of[v] && s.turnOf(parts.founder[part]) != s.turnOf(l.index[v])
	})
	return parts
}

// A mover is one thread's part in a sweep.
type mover struct {
	moves      []move
	gain       int64
	arcs, rows int
}

// sweep lets each vertex move once, and returns this rank's gain. Nil allows all.
func (g *grouping) sweep(turns [][]uint32, mayLeave func(v uint32) bool, mayJoin func(v, group uint32) bool) int64 {
	const grain = 128
	movers := par.NewPrivate[mover](g.team)
	var turn []uint32
	var moves []move
	decide := func(worker, lo, hi int) {
		m, t := movers.Of(worker), g.tallies.Of(worker)
		for i, v := range turn[lo:hi] {
			if g.prefetchAfter(turn, lo+i); mayLeave != nil && !mayLeave(v) {
				continue
			}
			if to, gain := g.choose(t, v, mayJoin); to != g.of[v] {
				m.moves, m.gain = append(m.moves, move{v, to}), m.gain+int64(min(1, gain/g.weight)*gainUnits)
			}
			m.arcs, m.rows = m.arcs+len(t.labels), m.rows+1
		}
	}
	for _, turn = range turns {
		g.team.For(len(turn), grain, decide)
		moves = moves[:0]
		for m := range movers.All {
			g.top.Did(m.arcs, m.rows)
			if moves, *m = append(moves, m.moves...), (mover{moves: m.moves[:0], gain: m.gain}); len(turn) <= grain {
				break // a single task is the caller's
			}
		}
		g.apply(moves)
	}
	return par.Total(movers, func(m *mover) int64 { return m.gain })
}

// choose returns the best group for a vertex. A group scores the weight of the arcs to it, less what chance would give.
func (g *grouping) choose(t *tally, v uint32, mayJoin func(v, group uint32) bool) (to uint32, gain float64) {
	own, total, chance := g.of[v], g.total, g.Resolution*g.strength[v]/g.weight
	t.read(&g.rows, v, g.of)
	inside, outside := t.split(&g.rows, own)
	stay := inside - float64(chance*(total[own]-g.strength[v])) // rounded, so that no processor fuses it
	if stay >= outside {
		return own, 0
	}
	t.begin(len(t.labels))
	t.add()
	to, best := own, stay
	for _, at := range t.used {
		group, weight := t.take(at)
		if weight < best || group == own {
			continue
		}
		score := weight - float64(chance*total[group])
		if (score > best || (score == best && to != own && g.founder[group] < g.founder[to])) && (mayJoin == nil || mayJoin(v, group)) {
			to, best = group, score
		}
	}
	return to, best - stay
}
