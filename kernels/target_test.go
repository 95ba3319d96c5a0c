package kernels_test

import (
	"testing"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/graphtest"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/wire"
	"graphmeter/kernels"
)

func TestASearchStopsAtItsTarget(t *testing.T) {
	g := graphtest.Grid(400)
	for e := range g.Edges {
		g.Edges[e].Weight = float64(1 + e%7)
	}
	arcsRead := func(l graphtest.Launch, k kernels.Kernel, p kernels.Params) (arcs int64) {
		err := l.Run(g, traits.Of(k).NeedsFor(p), func(f *fragment.Fragment) (err error) {
			script := (*wire.End)(f.Comm()).Record(func() { _, err = k.Run(l.GraphOf(f), p) })
			for _, call := range script.Calls {
				if f.Comm().Rank() == 0 {
					arcs += int64(call.Before.Arcs)
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		return arcs
	}
	for _, name := range []string{"bfs", "sssp"} {
		for _, l := range []graphtest.Launch{{Ranks: 1, Threads: 2}, {Ranks: 3, Threads: 1}} {
			p := kernels.Defaults()
			p.Parents = true
			all := arcsRead(l, kernel(name), p)
			for _, steps := range []int{2, 20} {
				p.Target = g.Name(steps * 401)
				if early := arcsRead(l, kernel(name), p); 3*early > all {
					t.Errorf("%s on %d ranks read %d arcs for a near target, and %d for all", name, l.Ranks, early, all)
				}
				if err := agree(l, g, kernel(name), p); err != nil {
					t.Error(err)
				}
			}
		}
	}
}
