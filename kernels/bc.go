package kernels

import (
	"errors"
	"math"
	"slices"

	"graphmeter/comm"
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
		x: x, search: engine.NewSearch(x.Fragment, &arena),
		values: mem.In[float64](&arena, x.Local()), sums: mem.In[float64](&arena, int(x.Owned)), across: newLevelSums(x.Fragment, &arena),
		order: mem.In[uint32](&arena, int(x.Owned)), paths: mem.In[float64](&arena, int(x.Owned)),
		frontier: mem.In[uint32](&arena, x.Local()), centrality: make([]float64, x.Owned),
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
		b.search.Reset()
		clear(b.values)
	}
	return Result{Reals: b.centrality}, nil
}

type brandes struct {
	x          *engine.Exchange
	search     *engine.Search
	across     levelSums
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
}

// Path counts grow exponentially: a 1000×1000 grid passes float64. Only their
// ratios matter, so a level that nears the top is scaled down.
const (
	mostPaths   = 0x1p900
	fewestPaths = 0x1p-900
	shrinkStep  = 0x1p-64
)

var errPathRange = errors.New("bc: the path counts at one distance from the source span more than float64 holds")

// add adds the dependencies on one source, times weight, to the centrality.
func (b *brandes) add(source []uint32, weight float64) error {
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
			b.publish(vertices)
		}
	}
	return nil
}

func (b *brandes) countPaths(source []uint32) error {
	b.levels = b.levels[:0]
	vertices, start, shrink := b.order[:copy(b.order, source)], 0, 1.0
	copy(b.paths, []float64{1})
	for {
		paths := b.paths[start:][:len(vertices)]
		most, fewest := 0.0, math.Inf(1)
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
		for _, span := range comm.AllGather(b.x.Comm(), [2]float64{most, fewest}) {
			most, fewest = max(most, span[0]), min(fewest, span[1])
		}
		switch shrink = 1; {
		case most == 0:
			return nil
		case fewest < fewestPaths:
			return errPathRange
		case most > mostPaths:
			shrink = shrinkStep
		}
		b.levels = append(b.levels, level{start, start + len(vertices), shrink})
		start += len(vertices)
		b.publish(vertices)
		vertices = b.search.Advance(b.order[start:start], b.frontier)
		b.across.sum(b.paths[start:], vertices, b.x.In, b.frontier, b.x.Out, b.values)
	}
}

func (b *brandes) publish(vertices []uint32) {
	b.frontier = engine.PublishChanged(b.x, b.values, append(b.frontier[:0], vertices...))
}
