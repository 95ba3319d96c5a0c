package kernels

import (
	"graphmeter/comm"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// breadthFirst returns each vertex's distance from the source in hops.
// [engine.Search] finds the levels; only sets cross between ranks.
func breadthFirst(x *engine.Exchange, p Params) (Result, error) {
	source, err := p.ownedSource(x.Fragment)
	if err != nil {
		return Result{}, err
	}
	hops := make([]uint32, x.Owned)
	par.Fill(x.Team(), hops, Unreached)
	var arena mem.Arena
	defer arena.Free()
	search := engine.NewSearch(x.Fragment, &arena)
	level, frontier := mem.In[uint32](&arena, x.Local()), mem.In[uint32](&arena, x.Local())
	level = level[:copy(level, source)]
	for depth := uint32(0); comm.Any(x.Comm(), len(level) > 0); depth++ {
		x.Team().For(len(level), par.Grain, func(_, lo, hi int) {
			for _, v := range level[lo:hi] {
				hops[v] = depth
			}
		})
		frontier, level = engine.PublishSet(x, level), frontier
		level = search.Advance(level[:0], frontier)
	}
	return Result{Integers: hops}, nil
}
