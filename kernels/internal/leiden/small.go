package leiden

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/bitset"
)

// mostPasses is how often a small level is solved, each time from the last answer.
const mostPasses = 4

// These go by indexes.
type (
	gatheredVertex struct {
		index, community uint32
		strength         float64
	}
	gatheredArc struct {
		from, to uint32
		weight   float64
	}
)

// solveOnOneRank is [level.solve] for a small level. It is collective.
func (l *level) solveOnOneRank(start []name) []uint32 {
	var vertices []gatheredVertex
	var arcs []gatheredArc
	for v := range l.owned {
		if l.isEmpty(v) {
			continue
		}
		vertex := gatheredVertex{l.index[v], l.index[v], l.strength[v]}
		if start != nil {
			vertex.community = start[v].index
		}
		vertices = append(vertices, vertex)
		for i, weight := range l.weightsOf(v, &l.tallies.Of(0).scratch) {
			arcs = append(arcs, gatheredArc{l.index[v], l.index[l.row(v)[i]], weight})
		}
	}
	all := toOneRank(l.top, vertices)
	all.Data = slices.Clone(all.Data)
	answers := l.solveGathered(all.Data, toOneRank(l.top, arcs).Data)
	answers = engine.Send(l.top, answering(all, answers)).Data

	labels := slices.Clone(l.index[:l.owned])
	for v := range l.owned {
		if !l.isEmpty(v) {
			labels[v], answers = answers[0], answers[1:]
		}
	}
	return labels
}

func toOneRank[T any](x *engine.Exchange, list []T) comm.Parcels[T] {
	lists := make([][]T, x.Comm().Size())
	lists[x.Slots().Owner(0)] = list
	return engine.Send(x, comm.Pack(lists))
}

// answering addresses one reply for each item that has arrived.
func answering[T, R any](arrived comm.Parcels[T], replies []R) comm.Parcels[R] {
	return comm.Parcels[R]{Data: replies, Offsets: arrived.Offsets}
}

// solveGathered returns a label for each of the vertices. The arcs of each are together.
func (l *level) solveGathered(vertices []gatheredVertex, arcs []gatheredArc) (labels []uint32) {
	if len(vertices) == 0 {
		return nil
	}
	known := bitset.New(int(l.top.Vertices))
	for _, v := range vertices {
		known.Add(v.index)
	}
	ids, n := bitset.NewRanked(known), len(vertices)
	whole := level{search: l.search, owned: uint32(n), index: known.AppendTo(nil, 0), strength: make([]float64, n), isSmall: true}
	built := newRows(n, int64(len(arcs)), wide)
	defer built.free()
	for at, arc := range arcs {
		v := ids.Rank(arc.from)
		if built.ends[v] == 0 {
			built.starts[v] = uint64(at)
		}
		built.ends[v] = uint64(at + 1)
		built.put(uint64(at), []uint32{ids.Rank(arc.to)}, []float64{arc.weight})
	}
	whole.rows, whole.arena = built, nil

	found, start := make([]uint32, n), make([]name, n)
	for _, v := range vertices {
		whole.strength[ids.Rank(v.index)], found[ids.Rank(v.index)] = v.strength, v.community
	}
	for pass := range uint64(mostPasses) {
		for v, community := range found {
			start[v] = name{ids.Rank(community), community}
		}
		last := found
		whole.random = l.random.Fork(forPasses + pass)
		if found = whole.solve(start); slices.Equal(found, last) {
			break
		}
	}
	for _, v := range vertices {
		labels = append(labels, found[ids.Rank(v.index)])
	}
	return labels
}
