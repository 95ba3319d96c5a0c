package gen

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
	"graphmeter/io/edges"
)

// FFT is the failure-free trial generator, FFT-DG, of Meng et al., "Revisiting
// Graph Analytics Benchmark" (2025). Vertices stand in a random order, and each
// jumps ahead by growing random steps, linking to those that have room.
//
// The paper gives no degree limits; docs/generators.md has those that reproduce
// its Table 4.
type FFT struct {
	Vertices int
	// Alpha shortens the jumps, which makes more edges.
	Alpha float64
	// Density multiplies the degree limits. Zero means 1.
	Density int
	// Diameter, if not 0, cuts the graph into a chain of groups so that its
	// diameter is about that.
	Diameter int
	Seed     uint64
}

// Validate names a setting that is out of range.
func (g FFT) Validate() error {
	const densest = 1000
	switch {
	case !(g.Alpha >= 1) || math.IsInf(g.Alpha, 1):
		return fmt.Errorf("alpha is %v; it must be a number of at least 1", g.Alpha)
	case g.Density < 0 || g.Density > densest:
		return fmt.Errorf("the density is %d; it must be from 1 to %d", g.Density, densest)
	case g.Diameter < 0 || (g.Diameter > g.Vertices && g.Vertices > 0):
		return fmt.Errorf("the diameter is %d; it must be from 1 to the number of vertices", g.Diameter)
	}
	return checkVertices(g.Vertices)
}

// Info describes the graph.
func (g FFT) Info() edges.Info {
	const filled = 0.28 // edges for each unit of the limits: the least among the presets
	n := float64(g.Vertices)
	perVertex := filled * g.meanLimit() * math.Sqrt(float64(max(g.Density, 1))) * min(1, g.Alpha/10)
	return info("fft", g.Vertices, n*min(perVertex, n/float64(max(g.Diameter, 4))))
}

// Read generates this rank's share of the edges. It is collective.
func (g FFT) Read(c *comm.Comm, sink edges.Sink) error {
	return g.sample(c, sink, false)
}

// An effort counts the trials of a sampler, and the edges that came of them.
type effort struct{ trials, edges int64 }

// sample also tells its effort to a sink that wants to know.
func (g FFT) sample(c *comm.Comm, sink edges.Sink, oneByOne bool) error {
	if err := g.Validate(); err != nil {
		return err
	}
	var arena mem.Arena
	defer arena.Free()
	n, seed := g.Vertices, seeded.Stream(g.Seed)
	p := &pass{
		emitter: newEmitter(c, sink, g.Seed), perAlpha: 1 / g.Alpha, oneByOne: oneByOne, groupSize: n,
		order: mem.In[uint32](&arena, n), room: mem.In[int32](&arena, n),
	}
	p.vertices(c, n)
	// Each pass, over a new order, fills the vertices to a share of their limits.
	percents := []int32{45, 90, 100}
	if g.Diameter > 0 {
		const hopsPerGroup = 5
		groups := max(1, (g.Diameter+hopsPerGroup/2)/hopsPerGroup)
		percents, p.groupSize = []int32{100}, (n+groups-1)/groups
	}
	degrees, limits := mem.In[int32](&arena, n), g.limits(p.team, &arena)
	for i, percent := range percents {
		shuffle := seed.Fork(forOrder).Fork(uint64(i))
		shuffle.Permutation(p.order)
		if g.Diameter > 0 {
			p.chain(c, degrees)
		}
		goal := func(v uint32) int32 { return int32((int64(limits[v])*int64(percent) + 50) / 100) }
		p.eachPosition(func(at int, v uint32) { p.room[at] = goal(v) - degrees[v] })
		p.jumps = seed.Fork(forEdges).Fork(uint64(i))
		p.relay(c)
		p.eachPosition(func(at int, v uint32) { degrees[v] = goal(v) - p.room[at] })
	}
	if counter, counts := sink.(interface{ CountTrials(trials, edges int64) }); counts {
		counter.CountTrials(p.effort.trials, p.effort.edges)
	}
	return nil
}

func (g FFT) meanLimit() float64 {
	n := float64(g.Vertices)
	return math.Round(math.Pow(n, 0.512-0.028*math.Log10(n)))
}

// limits draws each vertex's greatest degree.
func (g FFT) limits(team *par.Team, arena *mem.Arena) []int32 {
	const (
		shape, scale          = 0.8, 156.5 // of a Weibull distribution
		top, topFrom, topTo   = 0.01, 1056, 5000
		meanOfTheDistribution = 190
	)
	mean := g.meanLimit()
	limits, streams := mem.In[int32](arena, g.Vertices), seeded.Stream(g.Seed).Fork(forLimits)
	team.For(g.Vertices, par.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			random := streams.Fork(uint64(v))
			above := random.Unit()
			d := scale * math.Pow(-math.Log(above), 1/shape)
			if above < top {
				d = topFrom + float64((topTo-topFrom)*random.Unit())
			}
			limits[v] = int32(max(1, d*mean/meanOfTheDistribution)) * int32(cmp.Or(g.Density, 1))
		}
	})
	return limits
}

// chain moves vertex 0 to the front, and links each vertex to the next.
func (p *pass) chain(c *comm.Comm, degrees []int32) {
	zero := slices.Index(p.order, 0)
	p.order[0], p.order[zero] = 0, p.order[0]
	par.Fill(p.team, degrees, 2)
	degrees[0], degrees[p.order[len(p.order)-1]] = 1, 1
	lo, hi := share(c, len(p.order)-1)
	p.emit(lo, hi, func(b *batch, lo, hi int) {
		for at := lo; at < hi; at++ {
			b.join(p.order[at], p.order[at+1])
		}
	})
}
