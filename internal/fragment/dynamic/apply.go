package dynamic

import (
	"cmp"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/formats"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/network/shard"
	"graphmeter/results"
)

// A change is an update between numbered vertices.
type change struct {
	csr.Arc
	formats.Update
}

// Apply carries out a stream, that many updates at a time, with the outcome of one after another:
// all that concern an edge go to one thread of one rank, in order. It is collective, and may be
// called once.
func (g *Graph) Apply(s *formats.Stream, batch int) (all results.Changes, _ error) {
	c := g.f.Comm()
	ends, err := g.number(s)
	if err != nil {
		return all, err
	}
	for i := range g.stripes { // the likely share, since growing moves every entry
		g.stripes.Of(i).inserted.reserve(int(s.Total) / c.Size() / len(g.stripes))
	}
	changes := make([]change, 0, min(batch, len(s.Updates)))
	next, batches := 0, int64(0)
	for first := int64(0); first < s.Total; first, batches = first+min(int64(batch), s.Total), batches+1 {
		for changes = changes[:0]; next < len(s.Updates) && s.Updates[next].Number-first < int64(batch); next++ {
			switch u, from, to := s.Updates[next], ends[2*next], ends[2*next+1]; {
			case from != to && max(from, to) != ids.Absent:
				changes = append(changes, change{g.kept(from, to), u})
			case u.Deletes:
				g.stripes.Of(0).counts.Absent++
			default:
				g.stripes.Of(0).counts.SelfLoops++
			}
		}
		g.change(g.route(changes))
	}
	for worker := range g.stripes {
		all = plus(all, g.stripes.Of(worker).counts)
	}
	ranks := comm.AllGather(c, all)
	all = results.Changes{Updates: s.Total, Batches: batches, NewVertices: int64(g.added.Len())}
	for _, theirs := range ranks {
		all = plus(all, theirs)
	}
	return all, nil
}

func plus(a, b results.Changes) results.Changes {
	a.Inserted, a.Reweighted, a.SelfLoops = a.Inserted+b.Inserted, a.Reweighted+b.Reweighted, a.SelfLoops+b.SelfLoops
	a.Deleted, a.Absent = a.Deleted+b.Deleted, a.Absent+b.Absent
	return a
}

// number returns the vertex at each end of each update. Only an insertion brings a new one.
func (g *Graph) number(s *formats.Stream) (ends []uint32, err error) {
	old := g.f.Directory()
	ends = old.Indexes(g.f.Team(), s.Ends)
	var strangers, brought []int
	for i, index := range ends {
		if index != ids.Absent {
			continue
		}
		if strangers = append(strangers, i); !s.Updates[i/2].Deletes {
			brought = append(brought, i)
		}
	}
	if g.added, err = old.Extension(s.Ends.Pick(brought)); err != nil {
		return nil, err
	}
	for i, index := range g.added.Indexes(g.f.Team(), s.Ends.Pick(strangers)) {
		if index != ids.Absent {
			ends[strangers[i]] = uint32(old.Len()) + index
		}
	}
	return ends, nil
}

// route returns the changes for this rank's edges, in order.
func (g *Graph) route(changes []change) []change {
	c := g.f.Comm()
	if c.Size() == 1 {
		return changes
	}
	homes, ranks := make([]uint32, len(changes)), shard.Even(c.Size(), c.Size())
	for i := range changes {
		homes[i] = g.home(changes[i].From)
	}
	own := g.inbox.Shuffle(c, shard.Address(shard.Route(&ranks, homes), changes)).Data
	// Ranks read a plain file in their order, so mostly there is nothing to sort.
	slices.SortFunc(own, func(a, b change) int { return cmp.Compare(a.Number, b.Number) })
	return own
}
