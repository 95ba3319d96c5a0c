package kernels

import (
	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/shard"
	"graphmeter/results"
	"graphmeter/spmd"
)

// A goal is the vertex at which a search may end, once all that are no farther have their distances.
type goal struct {
	index uint32
	owned []uint32 // its local id, on its owner
}

var noGoal = goal{index: Unreached}

func (g goal) isSet() bool { return g.index != Unreached }

// ends returns [Params.ownedSource] and the target.
func (p Params) ends(f *fragment.Fragment) (source []uint32, target goal, err error) {
	if source, err = p.ownedSource(f); err == nil {
		target.index, err = p.target(f)
	}
	if target.isSet() {
		target.owned = ifOwned(f, target.index)
	}
	return source, target, err
}

// valueAt returns the goal's value on its owner, and another elsewhere.
func valueAt[T any](g goal, values []T, otherwise T) T {
	if g.owned == nil {
		return otherwise
	}
	return values[g.owned[0]]
}

// forgetBeyond returns the goal's distance, and drops greater ones: which of those were found depends on the launch.
func forgetBeyond[T uint32 | float64](x *engine.Exchange, g goal, distances []T, unreached T) float64 {
	if !g.isSet() {
		return 0
	}
	bound := comm.Min(x.Comm(), valueAt(g, distances, unreached))
	x.Team().For(len(distances), par.Grain, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			if distances[v] > bound {
				distances[v] = unreached
			}
		}
	})
	return float64(bound)
}

func (r *Result) addTree(x *engine.Exchange, parents []uint32, keeps bool, target goal) {
	if keeps {
		r.Parents = parents
	}
	if target.isSet() && comm.Any(x.Comm(), valueAt(target, parents, Unreached) != Unreached) {
		r.Path = mem.Cast[spmd.ID](pathTo(x.Fragment, parents, target.index))
	}
}

// pathTo follows the parents from a reached vertex. The ranks keep them by ranges of the indexes, and
// meet only where the path leaves a range.
func pathTo(f *fragment.Fragment, parents []uint32, target uint32) []uint32 {
	type step struct{ back, vertex uint32 }
	type progress struct {
		step
		isDone bool
	}
	c, bounds := f.Comm(), &f.Directory().Bounds
	table, first := shard.Store(c, bounds, f.Index[:f.Owned], parents), bounds.Start(c.Rank())
	var own []step
	for at := (progress{step: step{0, target}}); !at.isDone; {
		walker := bounds.Owner(at.vertex)
		for walker == c.Rank() && !at.isDone && bounds.Owner(at.vertex) == walker {
			parent := table[at.vertex-first]
			own, at = append(own, at.step), progress{step{at.back + 1, parent}, parent == at.vertex}
		}
		at = comm.AllGather(c, at)[walker]
	}
	steps := comm.Concat(c, own).Data
	path := make([]uint32, len(steps))
	for _, s := range steps {
		path[len(path)-1-int(s.back)] = s.vertex
	}
	return path
}

func reportPath(f *fragment.Fragment, found Result, r *results.Algorithm) {
	if found.Path == nil {
		return
	}
	ids := f.Directory().Lookup(mem.Cast[uint32](found.Path))
	for i := range found.Path {
		r.Path = append(r.Path, ids.Text(i))
	}
	r.Distance = &found.Distance
}
