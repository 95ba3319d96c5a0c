package vertex_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphmeter/internal/fragment/graphtest"
	"graphmeter/internal/machine/seeded"
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

// An actor does what its state's bits say, so that every message changes all that follows.
type actor struct {
	toAll  func(uint64)
	along  func(base uint64)
	to     func(id int, message uint64)
	halt   func()
	report func(uint64)
}

func (a actor) act(state *uint64, id, vertices int, received, reported uint64) {
	*state = seeded.Hash(*state + uint64(id) + 3*received + 5*reported + 1)
	random := seeded.Stream(*state)
	for range random.Below(5) / 2 {
		a.toAll(random.Next())
	}
	if random.Below(4) == 0 {
		a.along(random.Next())
	}
	for range random.Below(4) / 2 {
		a.to(int(random.Below(uint32(vertices))), random.Next())
	}
	if a.report(random.Next()); random.Below(8) > 0 {
		a.halt()
	}
}

const supersteps = 6

// simulate is Pregel on one thread. Only every so many vertices act in superstep 0.
func simulate(g *graphtest.Graph, every int) []uint64 {
	arcs, states, halted := arcsOf(g), make([]uint64, g.N), make([]bool, g.N)
	inbox, reported := map[int]uint64{}, uint64(0)
	for step := range supersteps {
		next, reports := map[int]uint64{}, uint64(0)
		for v := range g.N {
			received, hasMail := inbox[v]
			if halted[v] = (halted[v] && !hasMail) || (step == 0 && v%every != 0); halted[v] {
				continue
			}
			along := func(message func(to int, weight float64) uint64) {
				for to, weight := range arcs[v] {
					next[to] += message(to, weight)
				}
			}
			actor{
				toAll: func(m uint64) { along(func(int, float64) uint64 { return m }) },
				along: func(m uint64) {
					along(func(to int, weight float64) uint64 { return m + uint64(to) + math.Float64bits(weight) })
				},
				to:     func(to int, m uint64) { next[to] += m },
				halt:   func() { halted[v] = true },
				report: func(m uint64) { reports += m },
			}.act(&states[v], v, g.N, received+uint64(len(arcs[v])), reported)
		}
		inbox, reported = next, reports
	}
	return states
}

// actors is the program that simulate follows, with messages in some wrapping.
func actors[M any](g *spmd.Graph, every int, p vertex.Program[uint64, M], wrap func(uint64) M, unwrap func(M) uint64) (*vertex.Result[uint64], error) {
	reports := vertex.NewAggregator(vertex.Sum[uint64]())
	p.Aggregators, p.Supersteps = vertex.Aggregators{reports}, supersteps
	p.Compute = func(v *vertex.Vertex[uint64, M], messages []M) {
		if v.Superstep() == 0 && int(v.ID())%every != 0 {
			v.VoteToHalt()
			return
		}
		received := uint64(v.Degree())
		for _, m := range messages {
			received += unwrap(m)
		}
		actor{
			toAll: func(m uint64) { v.SendToNeighbours(wrap(m)) },
			along: func(m uint64) {
				for e := range v.Edges() {
					v.SendAlong(e, wrap(m+uint64(e.To)+math.Float64bits(e.Weight)))
				}
			},
			to:   func(to int, m uint64) { v.Send(vertex.ID(to), wrap(m)) },
			halt: v.VoteToHalt, report: func(m uint64) { reports.Add(v, m) },
		}.act(&v.Value, int(v.ID()), int(g.Vertices()), received, reports.Value(v))
	}
	return vertex.Run(g, p)
}

func TestProgramsAgreeWithASerialPregel(t *testing.T) {
	same := func(m uint64) uint64 { return m }
	spell := func(m uint64) []uint64 { return append(make([]uint64, m%3), m) }
	add := func(list []uint64) (sum uint64) {
		for _, m := range list {
			sum += m
		}
		return sum
	}
	lists := vertex.Program[uint64, []uint64]{Codec: vertex.Slices[uint64]()}
	joined := lists
	joined.Combiner = vertex.Combine(func(a, b []uint64) []uint64 { return slices.Concat(a, b) })
	for name, run := range map[string]func(*spmd.Graph, int) (*vertex.Result[uint64], error){
		"plain": func(g *spmd.Graph, every int) (*vertex.Result[uint64], error) {
			return actors(g, every, vertex.Program[uint64, uint64]{}, same, same)
		},
		"combined": func(g *spmd.Graph, every int) (*vertex.Result[uint64], error) {
			return actors(g, every, vertex.Program[uint64, uint64]{Combiner: vertex.Sum[uint64]()}, same, same)
		},
		"lists": func(g *spmd.Graph, every int) (*vertex.Result[uint64], error) {
			return actors(g, every, lists, spell, add)
		},
		"combined lists": func(g *spmd.Graph, every int) (*vertex.Result[uint64], error) {
			return actors(g, every, joined, spell, add)
		},
	} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			g, every := graphtest.DrawGraph(t), rapid.SampledFrom([]int{1, 40}).Draw(t, "every")
			got, err := onGraph(graphtest.DrawLaunch(t), g, func(g *spmd.Graph) (*vertex.Result[uint64], error) { return run(g, every) })
			if want := simulate(g, every); err != nil || !slices.Equal(got, want) {
				t.Fatalf("got %v, %v; want %v", got, err, want)
			}
		}))
	}
}

func TestProgramsAgreeOnAGraphThatKeepsThreadsBusy(t *testing.T) {
	g := graphtest.Scattered(rand.New(rand.NewPCG(3, 3)), 5000, 40_000)
	same := func(m uint64) uint64 { return m }
	got, err := onGraph(graphtest.Launch{Ranks: 2, Threads: 3}, g, func(g *spmd.Graph) (*vertex.Result[uint64], error) {
		return actors(g, 1, vertex.Program[uint64, uint64]{}, same, same)
	})
	if err != nil || !slices.Equal(got, simulate(g, 1)) {
		t.Errorf("the values differ from the serial ones (%v)", err)
	}
}
