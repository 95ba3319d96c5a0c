package kernels

import (
	"errors"
	"math"
	"math/bits"
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/machine/seeded"
)

// betweenness returns each vertex's dependency on the source (Brandes, 2001),
// or the sum over a sample of sources scaled to all, halved if undirected.
//
// Both sweeps go level by level, and a level's values appear only once it is
// done. A vertex can then sum over all its neighbours without asking their
// depth: those of the wrong levels still hold zero. See levelSums for which of
// two levels reads its rows.
func betweenness(x *engine.Exchange, p Params) (Result, error) {
	var arena mem.Arena
	defer arena.Free()
	b := &brandes{
		x: x, search: engine.NewSearch(x.Fragment),
		values: mem.In[float64](&arena, x.Local()), sums: mem.In[float64](&arena, int(x.Owned)), across: newLevelSums(x.Fragment, &arena),
		order: mem.In[uint32](&arena, int(x.Owned)), paths: mem.In[float64](&arena, int(x.Owned)),
		frontier: mem.In[uint32](&arena, x.Local()), centrality: mem.OnHeap[float64](int(x.Owned)),
	}
	if x.IsSparseAndWhole(x.Out) {
		b.narrow = newNarrowSweep(x.Fragment, &arena)
	}
	if p.Sources == 0 {
		source, err := p.ownedSource(x.Fragment)
		if err == nil {
			err = b.add(source, 1)
		}
		return Result{Reals: b.centrality}, err
	}

	sample := seeded.Stream(p.Seed).Sample(p.Sources, int(x.Vertices))
	weight := float64(x.Vertices) / float64(len(sample))
	if !x.Directed {
		weight /= 2
	}
	sources := make([][]uint32, len(sample))
	for v, index := range x.Index[:x.Owned] {
		if i, drawn := slices.BinarySearch(sample, index); drawn {
			sources[i] = []uint32{uint32(v)}
		}
	}
	for _, source := range sources {
		if err := b.add(source, weight); err != nil {
			return Result{}, err
		}
	}
	return Result{Reals: b.centrality}, nil
}

type brandes struct {
	x          *engine.Exchange
	search     *engine.Search
	across     levelSums
	narrow     *narrowSweep // nil where it does not pay
	centrality []float64

	order    []uint32  // the owned vertices reached, level by level
	paths    []float64 // their counts of shortest paths, each level to its own scale
	levels   []level
	values   []float64 // by local id: what the sweep under way sums
	sums     []float64 // for the level under way
	frontier []uint32
}

type level struct {
	start, end int // in order
	// shrink is the next level's scale over this one's.
	shrink float64
	// speakers are the ranks that have mirrors of this rank in the level.
	speakers []int
}

// Path counts grow exponentially: a 1000×1000 grid passes float64. Only their
// ratios matter, so a level that nears the top is scaled down.
const (
	mostPaths   = 0x1p900
	fewestPaths = 0x1p-900
	shrinkStep  = 0x1p-64
	// Between two looks the counts may grow to 2^topExponent.
	topExponent = 1000
)

var errPathRange = errors.New("bc: the path counts at one distance from the source span more than float64 holds")

// add adds the dependencies on one source, times weight, to the centrality.
func (b *brandes) add(source []uint32, weight float64) error {
	if b.narrow != nil {
		if isDone, err := b.narrow.add(b.centrality, source[0], weight); isDone {
			return err
		}
		b.narrow = nil
	}
	if len(b.levels) > 0 {
		b.search.Reset()
		par.Fill(b.x.Team(), b.values, 0)
	}
	if err := b.countPaths(source); err != nil {
		return err
	}
	par.Fill(b.x.Team(), b.values, 0)
	b.frontier = b.frontier[:0]
	for depth := len(b.levels) - 1; depth > 0; depth-- {
		l := b.levels[depth]
		vertices, paths := b.order[l.start:l.end], b.paths[l.start:l.end]
		b.across.sum(b.sums, vertices, b.x.Out, b.frontier, b.x.In, b.values)
		b.x.Team().For(len(vertices), par.Grain, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				dependency := paths[i] * l.shrink * b.sums[i]
				b.centrality[vertices[i]] += weight * dependency
				b.values[vertices[i]] = (1 + dependency) / paths[i]
			}
		})
		if depth > 1 {
			b.frontier = engine.PublishAgain(b.x, b.values, append(b.frontier[:0], vertices...), l.speakers)
		}
	}
	return nil
}

// countPaths has the ranks compare their counts only now and then, so it may pass the last level.
func (b *brandes) countPaths(source []uint32) error {
	b.levels = b.levels[:0]
	vertices, start, shrink := b.order[:copy(b.order, source)], 0, 1.0
	copy(b.paths, []float64{1})
	for depth, due, deepest, fewest := 0, 0, 0, math.Inf(1); ; depth++ {
		paths, most := b.paths[start:][:len(vertices)], 0.0
		for i, v := range vertices {
			count := paths[i] * shrink
			paths[i], b.values[v] = count, count
			if count > most {
				most = count
			}
			if count < fewest {
				fewest = count
			}
		}
		if len(vertices) > 0 {
			deepest = depth
		}
		var note *engine.Note // floats that are not negative order as their bits do
		if depth == due {
			note = &engine.Note{int64(math.Float64bits(most)), -int64(math.Float64bits(fewest)), int64(deepest)}
		}
		b.frontier = engine.PublishChanged(b.x, b.values, append(b.frontier[:0], vertices...), note)
		if shrink = 1; note != nil {
			if math.Float64frombits(uint64(-note[1])) < fewestPaths {
				return errPathRange
			}
			if most = math.Float64frombits(uint64(note[0])); most == 0 {
				b.levels = b.levels[:note[2]+1]
				return nil
			}
			for most*shrink > mostPaths {
				shrink *= shrinkStep
			}
			due += b.safeLevels(depth, most*shrink)
		}
		b.levels = append(b.levels, level{start, start + len(vertices), shrink, b.x.Speakers()})
		start += len(vertices)
		vertices = b.search.Advance(b.order[start:start], b.frontier)
		b.across.sum(b.paths[start:], vertices, b.x.In, b.frontier, b.x.Out, b.values)
	}
}

// safeLevels returns how many levels may pass without a look: few beside those so far, and so few that
// no count overflows, though each level multiply it by the number of vertices.
func (b *brandes) safeLevels(depth int, most float64) int {
	const share, longest = 8, 32
	return min(1+depth/share, longest, (topExponent-math.Ilogb(most))/bits.Len64(uint64(b.x.Vertices)))
}
