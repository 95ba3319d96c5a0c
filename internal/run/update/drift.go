package update

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/partition"
	"graphmeter/internal/run"
	"graphmeter/results"
)

// A seating is a vertex partition by id, which outlasts changes to the graph.
type seating struct {
	parts    int
	ids      ids.Table // this rank's range
	assigned []uint32  // of those
	quality  results.Quality
	vertices int64
}

// seatsIn returns nil if the partition is better made anew after the stream: an edge partition, or
// ranges that nobody asks about.
func (u *updating) seatsIn(f *fragment.Fragment, layout fragment.Options) (*seating, error) {
	method, _ := partition.Find(layout.Partition)
	isAskedAbout := u.order.Rebalance || u.partition.File != nil
	if layout.PartitionFile == "" && (method.Family != partition.Vertex || (method.IsLoaded() && !isAskedAbout)) {
		return nil, nil
	}
	f.Derive(fragment.InEdges)
	plan, err := f.Assign(layout, u.Size()-payload.FirstWorker(u.order.Route))
	if err != nil {
		return nil, err
	}
	if plan.IsCut() {
		return nil, fmt.Errorf("%s places edges, and so cannot follow their changes", layout.PartitionFile)
	}
	d := f.Directory()
	return &seating{
		parts: plan.Parts, ids: d.Own, assigned: shard.Store(u.Comm, &d.Bounds, f.Index[:f.Owned], plan.Vertices),
		quality: qualityOf(f, plan, layout.Settings.ByVertices), vertices: f.Vertices,
	}, nil
}

// planFor leaves the vertices where they were, and deals the new ones round the parts.
func (s *seating) planFor(f *fragment.Fragment) fragment.Plan {
	c, d := f.Comm(), f.Directory()
	marked := make([]uint32, len(s.assigned))
	for i, part := range s.assigned {
		marked[i] = part + 1 // so that 0 shows a new vertex
	}
	table := shard.Store(c, &d.Bounds, d.Indexes(f.Team(), s.ids), marked)
	for i := range table {
		table[i] = cmp.Or(table[i], (d.Bounds.Start(c.Rank())+uint32(i))%uint32(s.parts)+1) - 1
	}
	return fragment.Plan{Parts: s.parts, Vertices: shard.Ask(&d.Bounds, c.Rank(), f.Index, table, shard.Plain[uint32](c), shard.Plain[uint32](c))}
}

// rebalance changes the plan in place.
func rebalance(j run.Job, f *fragment.Fragment, plan fragment.Plan, seats *seating, settings partition.Settings) *results.Rebalance {
	j.Begin("rebalancing")
	r := &results.Rebalance{Initial: seats.quality, Before: qualityOf(f, plan, settings.ByVertices)}
	r.VolumeGoal = int64(float64(r.Initial.Volume) * float64(f.Vertices) / float64(seats.vertices))
	start, before := time.Now(), slices.Clone(plan.Vertices[:f.Owned])
	partition.Rebalance(f.ForPartitioning(), plan.Vertices, plan.Parts, settings, r.VolumeGoal)
	for v, part := range before {
		if part != plan.Vertices[v] {
			r.Moved++
		}
	}
	r.Moved, r.Seconds, r.After = comm.Sum(j.Comm, r.Moved), j.Since(start), qualityOf(f, plan, settings.ByVertices)
	return r
}

func qualityOf(f *fragment.Fragment, plan fragment.Plan, byVertices bool) results.Quality {
	return new(f.Census(plan.Vertices, plan.Parts)).Quality(byVertices)
}
