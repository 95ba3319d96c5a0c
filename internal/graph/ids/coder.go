// Package ids maps the user's vertex ids to indexes and back. A vertex's index
// is its position among all ids in their order, so indexes are dense and compare
// as ids do.
package ids

import (
	"fmt"
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
)

// MaxVertices is the most vertices in a graph: vector instructions take signed
// 32-bit indexes.
const MaxVertices = math.MaxInt32

var errTooMany = fmt.Errorf("the graph has more than %d vertices, which is the limit", MaxVertices)

// entered marks a code as the number of a dictionary entry.
const entered = 1 << 31

// A Coder gives every id a 32-bit code while a graph is read, so that an edge
// takes the same room whatever its ids. A small number is its own code. Threads
// may share a Coder.
type Coder struct {
	numbers dictionary[int64]
	names   dictionary[string]
}

// IsOwnCode reports whether an id is small enough to be its own code.
func IsOwnCode(id int64) bool { return uint64(id) < entered }

// Number returns the code of a numeric id.
func (c *Coder) Number(id int64) uint32 {
	if IsOwnCode(id) {
		return uint32(id)
	}
	return entered | enterNumber(&c.numbers, id)
}

// Name returns a number for a string id, to be passed to [Coder.Number].
func (c *Coder) Name(name []byte) int64 { return int64(enterName(&c.names, name)) }

// Index replaces the codes in arcs by indexes, and returns the way back. The
// codes in lone stand for further vertices, and largest is the greatest of all. It
// is collective.
func (c *Coder) Index(cm *comm.Comm, team *par.Team, arcs, lone csr.List, largest uint32) (*Directory, error) {
	all := slices.Concat(arcs, lone)
	if comm.Any(cm, !c.names.empty()) {
		names, bounds, indexes, err := sortKeys(cm, &c.names)
		if err == nil {
			arcs.Replace(team, indexes)
		}
		return &Directory{comm: cm, Bounds: bounds, Own: Table{Names: names}, named: true}, err
	}
	// A bit for every possible id beats sorting, unless ids are so sparse that
	// the bits would outweigh a rank's edges.
	span := int(comm.Max(cm, largest)) + 1
	if bearable := max(1<<24, 16*comm.Sum(cm, all.Len())/cm.Size()); span <= min(bearable, MaxVertices) {
		return indexByPresence(cm, team, arcs, all, span), nil
	}
	all.Each(team, func(_ int, arcs []csr.Arc) {
		codes := mem.Cast[uint32](arcs)
		for i, code := range codes {
			if code < entered {
				code = enterNumber(&c.numbers, int64(code))
			}
			codes[i] = code &^ entered
		}
	})
	numbers, bounds, indexes, err := sortKeys(cm, &c.numbers)
	if err == nil {
		arcs.Replace(team, indexes)
	}
	return &Directory{comm: cm, Bounds: bounds, Own: Table{Numbers: numbers}}, err
}

func indexByPresence(c *comm.Comm, team *par.Team, arcs, all csr.List, span int) *Directory {
	seen := bitset.New(span)
	all.MarkEnds(team, seen)
	shard.Merge(c, seen, bitset.Union)
	present := bitset.NewRanked(seen)
	if present.Len() < span {
		arcs.ToRanks(team, &present)
	}
	d := &Directory{comm: c, Bounds: shard.Even(present.Len(), c.Size())}
	first := d.Bounds.Start(c.Rank())
	if least := uint32(span - present.Len()); present.Len() > 0 && present.Rank(least) == 0 {
		d.Own = Table{first: int64(least + first), run: d.Bounds.Size(c.Rank())}
		return d
	}
	d.Own.Numbers = mem.OnHeap[int64](d.Bounds.Size(c.Rank()))
	team.For(len(d.Own.Numbers), par.Grain, func(_, lo, hi int) {
		for i, id := range present.Members(first+uint32(lo), first+uint32(hi)) {
			d.Own.Numbers[lo+i] = int64(id)
		}
	})
	return d
}
