//go:build !race

// The counts gain nothing from the race detector, which takes minutes over these graphs.

package kernels_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/gen"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/network/wire"
	"graphmeter/io/edges"
	"graphmeter/kernels"
	"graphmeter/spmd"
)

// counts are what a rank asks of its transport. A collective that is a tree takes a message for each level.
type counts struct{ supersteps, collectives, messages, bytes int }

type counter struct {
	wire.Transport
	*counts
}

func (c counter) tree(bytes int) {
	c.collectives, c.messages, c.bytes = c.collectives+1, c.messages+bits.Len(uint(c.Size()-1)), c.bytes+bytes
}

func (c counter) send(messages []wire.Message) {
	for _, m := range messages {
		c.messages, c.bytes = c.messages+1, c.bytes+len(m.Data)
	}
}

func (c counter) Allreduce(words []int64, op wire.Op) {
	c.tree(8 * len(words))
	c.Transport.Allreduce(words, op)
}

func (c counter) Allgather(all []byte, offsets []int) {
	c.tree(len(all) - offsets[c.Rank()+1] + offsets[c.Rank()])
	c.Transport.Allgather(all, offsets)
}

func (c counter) Alltoall(send []byte, sendOffsets []int, recv []byte, recvOffsets []int, meanwhile wire.Work) {
	c.collectives++
	for rank := range c.Size() {
		if data := send[sendOffsets[rank]:sendOffsets[rank+1]]; len(data) > 0 && rank != c.Rank() {
			c.send([]wire.Message{{Data: data}})
		}
	}
	c.Transport.Alltoall(send, sendOffsets, recv, recvOffsets, meanwhile)
}

func (c counter) Transfer(sends, recvs []wire.Message) {
	c.send(sends)
	c.Transport.Transfer(sends, recvs)
}

func (c counter) Swap(sends []wire.Message, from []int, place func(i, length int) []byte, greatest []int64) {
	if c.send(sends); len(greatest) > 0 {
		c.tree(8 * len(greatest))
	}
	c.Transport.Swap(sends, from, place, greatest)
}

// count returns the messages and bytes of all ranks, and the rest of the busiest.
func count(t *testing.T, ranks int, source func(*comm.Comm) edges.Source, name string, options spmd.Options) (loading, running counts) {
	t.Helper()
	if err := local.Run(ranks, func(plain *comm.Comm) error {
		var own counts
		c := (*comm.Comm)(wire.Join(counter{(*wire.End)(plain).Transport(), &own}))
		comm.WithThreads(1)(c)
		take := func(into *counts) {
			all := counts{own.supersteps, comm.Max(plain, own.collectives), comm.Sum(plain, own.messages), comm.Sum(plain, own.bytes)}
			if own = (counts{}); c.Rank() == 0 {
				*into = all
			}
		}
		graph := source(plain)
		own = counts{}
		g, err := spmd.Load(c, graph, options)
		if err != nil {
			return err
		}
		defer g.Free()
		take(&loading)
		_, err = kernel(name).Run(g, kernels.Defaults())
		own.supersteps = (*engine.Handle)(g).Exchange().Traffic().Supersteps
		take(&running)
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return loading, running
}

// A kept graph is one rank's share of a generator's, so that generating is not counted.
type kept struct{ edges.List }

func (k *kept) Add(_ int, batch *edges.Batch) {
	k.Edges, k.Vertices = append(k.Edges, batch.Edges...), append(k.Vertices, batch.Vertices...)
}

func (*kept) Intern([]byte) int64 { panic("generators have no names") }

func generated(g gen.Generator) func(*comm.Comm) edges.Source {
	return func(c *comm.Comm) edges.Source {
		var k kept
		if comm.WithThreads(1)(c); g.Read(c, &k) != nil {
			panic("the generator's settings are wrong")
		}
		return &k.List
	}
}

// farFlung is a random graph whose weights span 15 decades.
func farFlung(c *comm.Comm) edges.Source {
	const vertices, edgeCount = 200_000, 1_000_000
	random, list := rand.New(rand.NewPCG(1, uint64(c.Rank()))), &edges.List{}
	for range edgeCount / c.Size() {
		list.Edges = append(list.Edges, edges.Edge{From: random.Int64N(vertices), To: random.Int64N(vertices), Weight: math.Pow(10, 15*random.Float64())})
	}
	return list
}

// With one thread a rank, the counts are the same on every run.
func TestFewMessages(t *testing.T) {
	grid, roads := generated(gen.Grid{Side: 300, Seed: 1}), generated(gen.Roads{Vertices: 100_000, Seed: 1})
	world := generated(gen.FFT{Vertices: 60_000, Alpha: 10, Seed: 1})
	for name, c := range map[string]struct {
		ranks         int
		source        func(*comm.Comm) edges.Source
		kernel        string
		options       spmd.Options
		most, loading counts
	}{
		"bfs on a grid":  {ranks: 16, source: grid, kernel: "bfs", most: counts{supersteps: 40, messages: 3500}},
		"bfs on roads":   {ranks: 16, source: roads, kernel: "bfs", most: counts{supersteps: 40, messages: 5000}},
		"sssp on a grid": {ranks: 16, source: grid, kernel: "sssp", most: counts{supersteps: 30, messages: 3500}},
		"sssp on roads":  {ranks: 16, source: roads, kernel: "sssp", most: counts{supersteps: 35, messages: 5000}},
		"bc on a grid":   {ranks: 16, source: grid, kernel: "bc", most: counts{collectives: 60, messages: 35_000}},
		"bc on roads":    {ranks: 16, source: roads, kernel: "bc", most: counts{collectives: 60, messages: 55_000}},
		"sssp in a small world": {
			ranks: 16, source: world, kernel: "sssp", most: counts{supersteps: 60, collectives: 10}, loading: counts{bytes: 28e6},
		},
		"cd in a small world":  {ranks: 16, source: world, kernel: "cd", most: counts{supersteps: 140, messages: 35_000}},
		"sssp over 15 decades": {ranks: 3, source: farFlung, kernel: "sssp", most: counts{supersteps: 150}},
		"pr on 4 by 4":         {ranks: 16, source: world, kernel: "pr", options: spmd.Options{Partition: "2d"}, most: counts{bytes: 10 * 8 * 6 * 60_000}},
		"pr on 8 by 8":         {ranks: 64, source: world, kernel: "pr", options: spmd.Options{Partition: "2d"}, most: counts{bytes: 10 * 8 * 14 * 60_000}},
		"bc by two hops":       {ranks: 64, source: world, kernel: "bc", options: spmd.Options{Route: comm.Route{Scheme: comm.TwoHop}}, most: counts{messages: 16_000}},
	} {
		t.Run(name, func(t *testing.T) {
			loading, got := count(t, c.ranks, c.source, c.kernel, c.options)
			for _, pair := range [][2]int{
				{got.supersteps, c.most.supersteps}, {got.collectives, c.most.collectives}, {got.messages, c.most.messages},
				{got.bytes, c.most.bytes}, {loading.bytes, c.loading.bytes},
			} {
				if pair[1] > 0 && (pair[0] == 0 || pair[0] > pair[1]) {
					t.Errorf("%d where at most %d are due: loading took %+v, and running %+v", pair[0], pair[1], loading, got)
				}
			}
		})
	}
}
