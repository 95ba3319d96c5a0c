package kernels

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/network/payload"
	"graphmeter/spmd"
)

// A candidate is a cluster on its way, with its weights in units.
type candidate struct {
	Cluster
	inner, boundary int64
}

// compareCandidates puts the best first, and on a tie the one with the smaller members. A single
// vertex has the paper's score of 1, but comes last: with unit weights nothing would beat it, and
// no cluster would grow.
func compareCandidates(a, b candidate) int {
	if order := min(len(b.Members), 2) - min(len(a.Members), 2); order != 0 {
		return order
	}
	if a.Score != b.Score {
		return cmp.Compare(b.Score, a.Score)
	}
	return slices.Compare(a.Members, b.Members)
}

// mayTake reports whether a list could have a place for a cluster of that score.
func mayTake(best []candidate, limit int, score float64) bool {
	return len(best) < limit || score >= best[limit-1].Score || len(best[limit-1].Members) == 1
}

// offer puts a candidate in its place among the best, once. Borrowed members are copied.
func offer(best []candidate, limit int, c candidate, borrowed bool) []candidate {
	if len(c.Members) > 1 && !mayTake(best, limit, c.Score) {
		return best
	}
	at, known := slices.BinarySearchFunc(best, c, compareCandidates)
	if known || at == limit {
		return best
	}
	if borrowed {
		c.Members = slices.Clone(c.Members)
	}
	return slices.Insert(best[:min(len(best), limit-1)], at, c)
}

func appendCandidates(data []byte, list []candidate) []byte {
	for _, c := range list {
		data = append(data, mem.Bytes([]int64{int64(math.Float64bits(c.Score)), c.inner, c.boundary})...)
		data = payload.AppendRecord(data, 0, mem.Bytes(c.Members))
	}
	return data
}

func readCandidates(data []byte) (list []candidate) {
	for len(data) > 0 {
		var words [3]int64
		_, members, rest := payload.CutRecord(data[copy(mem.Bytes(words[:]), data):])
		c := candidate{Cluster{make([]spmd.ID, len(members)/mem.SizeOf[spmd.ID]()), math.Float64frombits(uint64(words[0]))}, words[1], words[2]}
		copy(mem.Bytes(c.Members), members)
		list, data = append(list, c), rest
	}
	return list
}

// A weightTable has the weights of one vertex's edges, by neighbour.
type weightTable struct {
	slots []weightSlot
	shift uint
	total int64
}

type weightSlot struct {
	key    spmd.ID // the neighbour's complement, so that 0 is free
	weight int64
}

// reset empties the table, which may be nil, and makes room for that many edges.
func (t *weightTable) reset(edges int) *weightTable {
	if t == nil {
		t = new(weightTable)
	}
	width := uint(bits.Len(uint(edges)) + 2) // at most a quarter full, since most searches fail
	t.slots, t.shift, t.total = append(t.slots[:0], make([]weightSlot, 1<<width)...), 64-width, 0
	return t
}

func (t *weightTable) slotOf(neighbour spmd.ID) *weightSlot {
	i := uint64(neighbour) * seeded.Golden >> (t.shift & 63)
	for t.slots[i].key != 0 && t.slots[i].key != ^neighbour {
		i = (i + 1) & uint64(len(t.slots)-1)
	}
	return &t.slots[i]
}

func (t *weightTable) add(neighbour spmd.ID, weight int64) {
	*t.slotOf(neighbour) = weightSlot{^neighbour, weight}
	t.total += weight
}

func (t *weightTable) weightTo(neighbour spmd.ID) int64 { return t.slotOf(neighbour).weight }
