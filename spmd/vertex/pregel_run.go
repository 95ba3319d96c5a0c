package vertex

import (
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/par"
)

// pregel is the run of a Program on one rank.
type pregel[V, M any] struct {
	Program[V, M]
	x       *engine.Exchange
	result  *Result[V]
	threads par.Private[Vertex[V, M]]
	calls   calls[M]
	mail    mail[M]

	all, awake []uint32
	halted     []bool
}

func newPregel[V, M any](x *engine.Exchange, p Program[V, M]) *pregel[V, M] {
	r := &pregel[V, M]{
		Program: p, x: x, result: &Result[V]{Values: make([]V, x.Owned), tallies: p.Aggregators.start(x.Team())},
		threads: par.NewPrivate[Vertex[V, M]](x.Team()), calls: newCalls(x, p.Codec), mail: newMail(x, p.Codec, p.Combiner),
		all: firstIDs(int(x.Owned)), halted: make([]bool, x.Owned),
	}
	for worker := range r.threads {
		*r.threads.Of(worker) = Vertex[V, M]{run: r, place: place{x: x, tallies: r.result.tallies, worker: worker}}
	}
	return r
}

func (r *pregel[V, M]) compute(due []uint32) {
	values := r.result.Values
	forEach(r.x, due, r.x.In, func(worker int, due []uint32) {
		v := r.threads.Of(worker)
		v.superstep = r.result.Supersteps
		for _, v.local = range due {
			if r.receive(v); len(v.messages) == 0 && r.halted[v.local] {
				continue
			}
			v.Value, v.halts, v.hasSaid = values[v.local], false, false
			r.Compute(v, v.messages)
			if values[v.local], r.halted[v.local] = v.Value, v.halts; !v.halts {
				v.awake = append(v.awake, v.local)
			}
		}
	})
}

// receive fills in the messages of a vertex: its letters, and what its in-neighbours said.
func (r *pregel[V, M]) receive(v *Vertex[V, M]) {
	v.messages = append(v.messages[:0], r.mail.in.of(v.local)...)
	speakers := r.calls.heardBy(v.local, &v.heard)
	switch {
	case r.Combiner.fold == nil:
		for _, u := range speakers {
			v.messages = append(v.messages, r.calls.said[u])
		}
	case len(speakers) == 0:
	case len(v.messages) == 0:
		v.messages = append(v.messages, r.Combiner.fold(r.calls.said, speakers))
	default:
		v.messages[0] = r.Combiner.combine(v.messages[0], r.Combiner.fold(r.calls.said, speakers))
	}
}

// deliver moves the superstep's messages, and reports whether there is anything left to do.
func (r *pregel[V, M]) deliver() bool {
	var speakers []uint32
	var near, far [][]letter[M]
	var own activity
	r.awake = r.awake[:0]
	for v := range r.threads.All {
		r.awake, speakers, near, far = append(r.awake, v.awake...), append(speakers, v.speakers...), append(near, v.near), append(far, v.far)
		own |= anyAwake.when(len(v.awake)) | anySpeaker.when(len(v.speakers)) | anyNear.when(len(v.near)) | anyFar.when(len(v.far))
		v.awake, v.speakers, v.near, v.far = v.awake[:0], v.speakers[:0], v.near[:0], v.far[:0]
	}
	all := own.onAnyRank(r.x)
	r.calls.deliver(speakers, all&anySpeaker != 0)
	r.mail.deliver(near, far, all)
	return all != 0
}

// due returns the vertices that may have to compute, in order.
func (r *pregel[V, M]) due() []uint32 {
	hearers, isFew := r.calls.hearers()
	if !isFew || len(r.awake) == len(r.all) {
		return r.all
	}
	return r.x.SortDistinct(append(append(hearers, r.awake...), r.mail.in.filled...))
}

// An activity is a set of things that happened in a superstep. What no rank did takes no exchange.
type activity uint8

const (
	anyAwake activity = 1 << iota
	anySpeaker
	anyNear
	anyFar
	anyResting
)

func (a activity) when(count int) activity {
	if count > 0 {
		return a
	}
	return 0
}

func (a activity) onAnyRank(x *engine.Exchange) activity {
	return engine.Fold(x, a, func(a, b activity) activity { return a | b })
}
