// Package graph500 runs the benchmark of that name, after version 2.0 of its specification.
package graph500

import (
	"fmt"
	"math"
	"runtime"
	"strconv"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/run"
	"graphmeter/io/edges"
	"graphmeter/kernels"
	"graphmeter/results"
)

// MostScale keeps the vertex numbers within 31 bits.
const MostScale = 30

const searches = 64

// An Order is to run the benchmark once.
type Order struct {
	Scale     int
	Seed      uint64
	Scheme    comm.Scheme
	Partition string
}

// Run gives no figures unless every search is valid. It is collective.
func Run(j run.Job, order Order) (*results.Graph500, error) {
	selected, _ := kernels.Select("bfs,sssp")
	work, seed := run.WithDefaults(run.Graph{}, selected), seeded.Stream(order.Seed)
	layout, vertices := fragment.Options{Needs: work.Needs(), Partition: order.Partition}, int64(1)<<order.Scale
	// The tuples stay for the validation.
	size := edges.Info{Name: fmt.Sprint("scale ", order.Scale), Vertices: vertices, Edges: edgeFactor * vertices, Weighted: true}
	if err := j.CheckFit(size, size.Edges*int64(mem.SizeOf[tuple]())); err != nil {
		return nil, err
	}
	var arena mem.Arena
	defer arena.Free()
	j.Begin("generating")
	tuples := generate(j.Comm, order.Scale, seed, &arena)

	j.Begin("building the graph")
	j.Barrier()
	start := time.Now()
	f, err := fragment.Load(j.Comm, tuples, layout)
	if err != nil {
		return nil, err
	}
	defer f.Free()
	record := &results.Graph500{
		Schema: results.Schema, Launch: j.Launch(), Scheme: string(order.Scheme), Partition: order.Partition, Seed: order.Seed,
		Scale: order.Scale, EdgeFactor: edgeFactor, ConstructionTime: j.Since(start),
	}
	b := &benchmark{j, f, comm.Route{Scheme: order.Scheme}, newValidator(j.Comm, int(vertices), tuples), numbersOf(f, f.Index[:f.Owned])}
	roots := b.chooseRoots(newPermutation(order.Scale, seed.Fork(forRoots)))
	if record.Searches = len(roots); len(roots) == 0 {
		return nil, fmt.Errorf("the graph of scale %d has only loops; take a greater scale, or another seed", order.Scale)
	}
	for _, k := range selected {
		times, counts := make([]float64, len(roots)), make([]float64, len(roots))
		for i, root := range roots {
			if times[i], counts[i], err = b.search(k, root); err != nil {
				return nil, fmt.Errorf("%s from the root %d: %w", k.Name, root, err)
			}
		}
		record.Statistics = append(record.Statistics, statistics(k.Name, times, counts)...)
	}
	record.PeakRSSBytes = j.PeakRSS()
	return record, nil
}

type benchmark struct {
	run.Job
	f         *fragment.Fragment
	route     comm.Route
	validator *validator
	numbers   []uint32 // of the owned vertices
}

func numbersOf(f *fragment.Fragment, indexes []uint32) []uint32 {
	ids, numbers := f.Directory().Lookup(indexes), make([]uint32, len(indexes))
	for i := range numbers {
		numbers[i] = uint32(ids.Number(i))
	}
	return numbers
}

// chooseRoots takes the first vertices in a random order that have a neighbour.
func (b *benchmark) chooseRoots(order permutation) (roots []uint32) {
	v := b.validator
	joined := v.joined()
	for i := uint32(0); i < 1<<order.bits && len(roots) < searches; i++ {
		if root := order.of(i); comm.Any(b.Comm, v.bounds.Owner(root) == b.Rank() && joined.Has(root-v.first())) {
			roots = append(roots, root)
		}
	}
	return roots
}

// search returns the time until all ranks have their parents, and the number of tuples in the root's component.
func (b *benchmark) search(k kernels.Kernel, root uint32) (seconds, tuples float64, _ error) {
	task := run.Task{Kernel: k, Params: kernels.Defaults(), Fragment: b.f}
	task.Params.Source, task.Params.Parents = strconv.Itoa(int(root)), true
	x := task.Exchange(b.route, payload.Count)
	x.AnyParent = true
	runtime.GC() // of the last validation
	b.Begin("running " + k.Name)
	b.Barrier()
	start := time.Now()
	result, err := k.Run(run.GraphOf(x), task.Params)
	if seconds = b.Since(start); err != nil {
		return 0, 0, err
	}
	b.Begin("validating " + k.Name)
	count, err := b.validator.check(root, b.nodesOf(result), k.Kind == kernels.Real)
	return seconds, float64(count), err
}

// nodesOf moves an answer to the validator's ranges.
func (b *benchmark) nodesOf(result kernels.Result) []node {
	nodes, parents := make([]node, b.f.Owned), make([]uint32, b.f.Owned)
	for v, parent := range result.Parents {
		if nodes[v].isInTree = parent != kernels.Unreached; nodes[v].isInTree {
			parents[v] = parent
		}
	}
	for v, parent := range numbersOf(b.f, parents) {
		if nodes[v].parent, nodes[v].distance = parent, math.Inf(1); result.Reals != nil {
			nodes[v].distance = result.Reals[v]
		} else if result.Integers[v] != kernels.Unreached {
			nodes[v].distance = float64(result.Integers[v])
		}
	}
	return shard.Store(b.Comm, &b.validator.bounds, b.numbers, nodes)
}
