package kernels

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/bitset"
)

// finish sends the open vertices to one rank, which labels them. On the way a vertex is its index, the
// number of its arcs, and the indexes that those lead to.
func (s *strong) finish() {
	x, open := s.x, s.open()
	var own []uint32
	for _, v := range open {
		start := len(own)
		own = append(own, x.Index[v], 0)
		for _, w := range x.Out.Row(v) {
			if s.class[w] == s.class[v] {
				own = append(own, x.Index[w])
			}
		}
		own[start+1] = uint32(len(own) - start - 2)
	}
	parcels := make([][]uint32, x.Comm().Size())
	parcels[x.Slots().Owner(0)] = own
	all := engine.Send(x, comm.Pack(parcels))

	x.Did(len(all.Data), 0)
	known := bitset.New(int(x.Vertices))
	var starts []int
	for at := 0; at < len(all.Data); at += 2 + int(all.Data[at+1]) {
		known.Add(all.Data[at])
		starts = append(starts, at)
	}
	places := bitset.NewRanked(known)
	rows := make([][]uint32, len(starts))
	for _, at := range starts {
		row := all.Data[at+2:][:all.Data[at+1]]
		places.ToRanks(row)
		rows[places.Rank(all.Data[at])] = row
	}
	leasts, indexes := leastInComponent(rows), known.AppendTo(nil, 0)
	answers := comm.Parcels[uint32]{}
	for _, offset := range all.Offsets {
		before, _ := slices.BinarySearch(starts, offset)
		answers.Offsets = append(answers.Offsets, before)
	}
	for _, at := range starts {
		answers.Data = append(answers.Data, indexes[leasts[places.Rank(all.Data[at])]])
	}
	for i, label := range engine.Send(x, answers).Data {
		s.label(open[i], label)
	}
}

// leastInComponent is Tarjan's method (1972), without recursion. It uses up the rows.
func leastInComponent(rows [][]uint32) []uint32 {
	least := slices.Repeat([]uint32{Unreached}, len(rows))
	// A vertex is known by its height on the stack, from 1. low is the lowest that it leads to.
	low := make([]uint32, len(rows))
	type call struct{ v, height uint32 }
	var stack []uint32
	var path []call
	enter := func(v uint32) {
		stack = append(stack, v)
		low[v], path = uint32(len(stack)), append(path, call{v, uint32(len(stack))})
	}
	for root := range uint32(len(rows)) {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			switch top := path[len(path)-1]; {
			case len(rows[top.v]) > 0 && low[rows[top.v][0]] == 0:
				enter(rows[top.v][0])
			case len(rows[top.v]) > 0:
				low[top.v], rows[top.v] = min(low[top.v], low[rows[top.v][0]]), rows[top.v][1:]
			default:
				if path = path[:len(path)-1]; low[top.v] == top.height {
					members := stack[top.height-1:]
					first := slices.Min(members)
					for _, v := range members {
						least[v], low[v] = first, Unreached
					}
					stack = stack[:top.height-1]
				}
			}
		}
	}
	return least
}
