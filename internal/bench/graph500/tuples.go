package graph500

import (
	"graphmeter/comm"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
	"graphmeter/io/edges"
)

const edgeFactor = 16

// The labels of a seed's independent streams.
const (
	forTuples = iota
	forNumbers
	forRoots
)

type tuple struct {
	from, to uint32
	weight   float32
}

// A list is this rank's share of the tuples.
type list []tuple

// generate draws each tuple on its own, so the list has no order to shuffle away, and is the same on any ranks.
func generate(c *comm.Comm, scale int, seed seeded.Stream, arena *mem.Arena) list {
	const weightBits = 24 // of a float32
	all := edgeFactor << scale
	first := all * c.Rank() / c.Size()
	tuples := mem.In[tuple](arena, all*(c.Rank()+1)/c.Size()-first)
	quadrants, streams, numbers := seeded.NewQuadrants(.57, .19, .19), seed.Fork(forTuples), newPermutation(scale, seed.Fork(forNumbers))
	par.NewTeam(c.Threads()).For(len(tuples), par.Grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			random := streams.Fork(uint64(first + i))
			row, column := random.Cell(&quadrants, scale)
			tuples[i] = tuple{numbers.of(uint32(row)), numbers.of(uint32(column)), float32(random.Next()>>(64-weightBits)) / (1 << weightBits)}
		}
	})
	return tuples
}

// A permutation mixes the numbers of some bits without a table. Each of its steps can be undone.
type permutation struct {
	bits int
	keys [3]uint64
}

func newPermutation(bits int, random seeded.Stream) permutation {
	return permutation{bits, [3]uint64{random.Next(), random.Next(), random.Next()}}
}

func (p *permutation) of(number uint32) uint32 {
	x := uint64(number)
	for _, key := range p.keys {
		x = (x*(key|1) + key>>32) & (1<<p.bits - 1)
		x ^= x >> (p.bits/2 + 1)
	}
	return uint32(x)
}

func (list) Info() edges.Info { return edges.Info{Name: "the list of tuples", Format: "memory"} }

func (l list) Read(c *comm.Comm, sink edges.Sink) error {
	team := par.NewTeam(c.Threads())
	batches := par.NewPrivate[edges.Batch](team)
	team.For(len(l), par.Grain, func(worker, lo, hi int) {
		batch := batches.Of(worker)
		batch.Reset()
		for _, t := range l[lo:hi] {
			batch.Edges = append(batch.Edges, edges.Edge{From: int64(t.from), To: int64(t.to), Weight: float64(t.weight)})
		}
		sink.Add(worker, batch)
	})
	return nil
}
