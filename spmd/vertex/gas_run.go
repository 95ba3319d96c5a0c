package vertex

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// gas is the run of a GAS on one rank.
type gas[V, A any] struct {
	GAS[V, A]
	x       *engine.Exchange
	result  *Result[V]
	threads par.Private[Master[V]]
	// The edges to gather along, and to scatter along.
	gathering, scattering []fragment.Side
	// mirrorsWork says that mirrors hold edges, on some rank.
	mirrorsWork bool

	values   []V // by local id, as are the sums
	sums     []A
	gathered []bool
	// active has the owned vertices of this superstep. everyone says that is all, on all ranks.
	active, local []uint32
	everyone      bool
}

func newGAS[V, A any](x *engine.Exchange, p GAS[V, A], in fragment.Side) *gas[V, A] {
	r := &gas[V, A]{
		GAS: p, x: x, threads: par.NewPrivate[Master[V]](x.Team()),
		gathering: []fragment.Side{in}, scattering: []fragment.Side{x.OutSide()}, mirrorsWork: comm.Any(x.Comm(), in.Held > x.Owned),
		values: make([]V, x.Local()), sums: make([]A, x.Local()), gathered: make([]bool, x.Local()),
		active: firstIDs(int(x.Owned)), local: firstIDs(x.Local()), everyone: true,
	}
	if p.BothWays && x.Directed {
		r.gathering = append(r.gathering, x.OutSide())
		r.scattering = r.gathering
	}
	r.result = &Result[V]{Values: r.values[:x.Owned:x.Owned], tallies: p.Aggregators.start(x.Team())}
	for worker := range r.threads {
		r.threads.Of(worker).place = place{x: x, tallies: r.result.tallies, worker: worker}
	}
	return r
}

// gather has every replica of an active vertex sum its own edges, and the master those sums.
func (r *gas[V, A]) gather() {
	replicas := r.active
	switch {
	case !r.mirrorsWork:
	case r.everyone:
		replicas = r.local
	default:
		replicas = engine.PublishSet(r.x, slices.Clone(r.active), nil)
	}
	forEach(r.x, replicas, r.gathering[0].Adjacency, func(worker int, replicas []uint32) {
		thread := r.threads.Of(worker)
		for _, v := range replicas {
			sum := r.gatherAt(v)
			if r.sums[v], r.gathered[v] = sum.value, sum.isSet; sum.isSet && v >= r.x.Owned {
				thread.partials = append(thread.partials, v)
			}
		}
	})
	if !r.mirrorsWork {
		return
	}
	engine.Reduce(r.x, r.sums, r.drain(func(t *Master[V]) *[]uint32 { return &t.partials }), nil, func(_ int, masters []uint32, sums []A) {
		for i, v := range masters {
			sum := partial[A]{r.sums[v], r.gathered[v]}
			sum.add(r.Sum, sums[i])
			r.sums[v], r.gathered[v] = sum.value, true
		}
	})
}

func (r *gas[V, A]) gatherAt(v uint32) (sum partial[A]) {
	for _, side := range r.gathering {
		switch row := side.Row(v); {
		case v >= side.Held || len(row) == 0:
		case r.Gather == nil:
			sum.add(r.Sum, r.Sum.fold(mem.Cast[A](r.values), row))
		default:
			for i, u := range row {
				sum.add(r.Sum, r.Gather(r.values[u], side.Weight(side.Offsets[v]+uint64(i))))
			}
		}
	}
	return sum
}

func (r *gas[V, A]) apply() {
	const grain = 1024
	r.x.Team().For(len(r.active), grain, func(worker, lo, hi int) {
		v := r.threads.Of(worker)
		v.superstep = r.result.Supersteps
		for _, v.local = range r.active[lo:hi] {
			v.Value, v.repeats, v.scatters = r.values[v.local], false, false
			r.Apply(v, r.sums[v.local], r.gathered[v.local])
			if r.values[v.local] = v.Value; v.repeats {
				v.signalled = append(v.signalled, v.local)
			}
			if v.scatters {
				v.scatterers = append(v.scatterers, v.local)
			}
		}
	})
}

// scatter brings the mirrors up to date, finds the next active vertices, and reports whether
// there are any.
func (r *gas[V, A]) scatter() bool {
	x := r.x
	scatterers := r.drain(func(t *Master[V]) *[]uint32 { return &t.scatterers })
	most := engine.Note{int64(len(scatterers))}
	if r.everyone {
		engine.Publish(x, r.values)
		most[0] = comm.Max(x.Comm(), most[0])
	} else {
		engine.PublishChanged(x, r.values, r.active, &most)
	}
	anyScatters := most[0] > 0
	if anyScatters && r.mirrorsWork {
		scatterers = engine.PublishSet(x, scatterers, nil)
	}
	forEach(x, scatterers, x.Out, r.signalAround)
	for worker := range r.threads {
		if thread := r.threads.Of(worker); thread.marked != nil {
			thread.marked.RemoveAll(thread.signalled)
		}
	}
	signalled := x.SortDistinct(r.drain(func(t *Master[V]) *[]uint32 { return &t.signalled }))
	owned := csr.Below(signalled, x.Owned)
	if r.active = signalled[:owned:owned]; anyScatters {
		engine.ReduceSet(x, signalled[owned:], nil, func(_ int, masters []uint32) {
			r.active = append(r.active, masters...)
		})
		r.active = x.SortDistinct(r.active)
	}
	all := (anyAwake.when(len(r.active)) | anyResting.when(int(x.Owned)-len(r.active))).onAnyRank(x)
	r.everyone = all&anyResting == 0
	return all&anyAwake != 0
}

func (r *gas[V, A]) signalAround(worker int, scatterers []uint32) {
	thread := r.threads.Of(worker)
	if thread.marked == nil {
		thread.marked = bitset.New(r.x.Local())
	}
	for _, side := range r.scattering {
		for _, u := range scatterers {
			if u >= side.Held {
				continue
			}
			for i, w := range side.Row(u) {
				if !thread.marked.Has(w) && (r.Scatter == nil || r.Scatter(r.values[u], side.Weight(side.Offsets[u]+uint64(i)), r.values[w])) {
					thread.marked.Add(w)
					thread.signalled = append(thread.signalled, w)
				}
			}
		}
	}
}

// drain empties one list of every thread, and returns their content.
func (r *gas[V, A]) drain(list func(*Master[V]) *[]uint32) (all []uint32) {
	for thread := range r.threads.All {
		own := list(thread)
		all, *own = append(all, *own...), (*own)[:0]
	}
	return all
}
