// Package inspect describes a graph or a launch.
package inspect

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"sort"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/run"
	"graphmeter/internal/run/inspect/likeness"
	"graphmeter/internal/run/verify"
	"graphmeter/kernels"
	"graphmeter/results"
)

// Info describes a graph, and compares it with another unless like is nil.
func Info(j run.Job, g run.Graph, like *run.Graph) (*results.Info, error) {
	selected, _ := kernels.Select("wcc,bfs")
	ready, err := j.Prepare(run.WithDefaults(g, selected), fragment.Weights)
	if err != nil {
		return nil, err
	}
	defer ready.Free()
	f, description := ready.Fragment, ready.Description
	record := &results.Info{
		Schema: results.Schema, Graph: description, Weighted: f.Out.Weighted(), StringIDs: f.Directory().Named(),
		Degrees: degrees(j, f, f.Both),
	}
	if pairs := float64(f.Vertices) * float64(f.Vertices-1); pairs > 0 {
		if record.Density = float64(f.Edges) / pairs; !f.Directed {
			record.Density *= 2
		}
	}
	if count, example := f.Directory().Similar(); count > 0 {
		record.SimilarIDs = &results.SimilarIDs{Count: count, Example: example}
	}
	if f.Directed {
		record.OutDegrees, record.InDegrees = new(degrees(j, f, f.Out)), new(degrees(j, f, f.In))
	}
	x := engine.NewExchange(f.Undirected(), comm.Route{}, payload.Count)
	components, err := selected[0].Run(run.GraphOf(x), kernels.Defaults())
	if err != nil {
		return nil, err
	}
	var start uint32
	record.Components, record.LargestComponent, start = countGroups(j, f.Slots(), components.Integers)
	// The farthest vertex from anywhere is a good place to look for the farthest pair.
	for range 2 {
		p, ids := kernels.Defaults(), f.Directory().Lookup([]uint32{start})
		p.Source = ids.Text(0)
		record.LargestComponentID = cmp.Or(record.LargestComponentID, p.Source)
		hops, err := selected[1].Run(run.GraphOf(x), p)
		if err != nil {
			return nil, err
		}
		record.Diameter, start = farthest(j, f, hops.Integers)
	}
	if like != nil {
		if record.Like, err = compare(j, f, description.Name, *like); err != nil {
			return nil, err
		}
	}
	return record, nil
}

func degrees(j run.Job, f *fragment.Fragment, a *csr.Adjacency) results.Degrees {
	least, most, histogram := math.MaxInt, 0, make([]int64, 33)
	for v := range f.Owned {
		degree := a.Degree(v)
		least, most = min(least, degree), max(most, degree)
		histogram[bits.Len(uint(degree))]++
	}
	shard.SumEach(j.Comm, histogram)
	d := results.Degrees{
		Least: comm.Min(j.Comm, least), Most: comm.Max(j.Comm, most),
		Mean: float64(comm.Sum(j.Comm, a.Offsets[f.Owned])) / float64(f.Vertices),
	}
	d.Median = sort.Search(d.Most, func(degree int) bool {
		within := int64(0)
		for v := range f.Owned {
			if a.Degree(v) <= degree {
				within++
			}
		}
		return 2*comm.Sum(j.Comm, within) >= f.Vertices
	})
	for width := bits.Len(uint(d.Least)); width <= bits.Len(uint(d.Most)); width++ {
		d.Histogram = append(d.Histogram, results.DegreeRange{From: 1 << width >> 1, To: 1<<width - 1, Vertices: histogram[width]})
	}
	return d
}

// countGroups returns how many distinct labels there are, and the size and label of
// the largest group.
func countGroups(j run.Job, homes *shard.Bounds, labels []uint32) (groups, largest int64, label uint32) {
	sizes := shard.Totals(j.Comm, homes, labels)
	best := uint64(0)
	for i, size := range sizes {
		if size > 0 {
			groups, best = groups+1, max(best, rankedBy(size, homes.Start(j.Rank())+uint32(i)))
		}
	}
	best = comm.Max(j.Comm, best)
	return comm.Sum(j.Comm, groups), int64(best >> 32), ^uint32(best)
}

func farthest(j run.Job, f *fragment.Fragment, hops []uint32) (distance int64, index uint32) {
	best := uint64(0)
	for v, distance := range hops {
		if distance != kernels.Unreached {
			best = max(best, rankedBy(distance, f.Index[v]))
		}
	}
	best = comm.Max(j.Comm, best)
	return int64(best >> 32), ^uint32(best)
}

// rankedBy orders by score, and then prefers the smaller index.
func rankedBy(score, index uint32) uint64 { return uint64(score)<<32 | uint64(^index) }

// compare finds the communities of both graphs, on rank 0.
func compare(j run.Job, f *fragment.Fragment, name string, other run.Graph) (*results.Likeness, error) {
	g, err := j.Prepare(run.Work{Graph: other}, 0)
	if err != nil {
		return nil, err
	}
	defer g.Free()
	var profiles [2]likeness.Profile
	for i, fragment := range []*fragment.Fragment{f, g.Fragment} {
		if whole := verify.Gather(fragment); whole != nil {
			if profiles[i] = likeness.Describe(whole); profiles[i].Communities == 0 {
				err = fmt.Errorf("%s has no community of three or more vertices to compare", []string{name, g.Description.Name}[i])
			}
		}
	}
	if err = j.Agree(err); err != nil || j.Rank() != 0 {
		return nil, err
	}
	return &results.Likeness{
		Graph: g.Description, Communities: [2]int{profiles[0].Communities, profiles[1].Communities},
		Divergence: likeness.Divergence(profiles[0], profiles[1]),
	}, nil
}
