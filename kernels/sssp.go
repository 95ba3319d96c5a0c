package kernels

import (
	"math"
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/machine/par"
)

// shortestPaths returns each vertex's distance from the source, by
// delta-stepping (Meyer and Sanders, 2003).
//
// A rank settles the nearest bucket of all ranks on its own, to the end, and then its further ones while its
// slack lasts. Only then does it talk, so a superstep never holds little work for long. Mirrors wait in
// the buckets like any vertex and go to their owners when their turn comes, so most are sent once.
func shortestPaths(x *engine.Exchange, p Params) (Result, error) {
	if !x.Out.Weighted() {
		return unitDistances(x, p)
	}
	source, target, err := p.ends(x.Fragment)
	if err == nil {
		err = checkLengths(x.Fragment)
	}
	if err != nil {
		return Result{}, err
	}
	distance := distancesFrom(x, source, target)
	result := Result{Reals: distance[:x.Owned:x.Owned]}
	if result.Distance = forgetBeyond(x, target, result.Reals, math.Inf(1)); p.Parents || target.isSet() {
		result.addTree(x, parentsByWeights(x, distance, source), p.Parents, target)
	}
	return result, nil
}

// distancesFrom leaves room for mirrors in its result.
func distancesFrom(x *engine.Exchange, source []uint32, target goal) []float64 {
	var arena mem.Arena
	defer arena.Free()
	s := newStepper(x, target, &arena)
	if x.IsSparseAndWhole(x.Out) {
		for _, entry := range distancesByPatches(x.Fragment, s.distance, source[0], target, s.delta) {
			s.queue.insert(entry.vertex, entry.distance)
		}
	} else {
		s.lower(0, source, []float64{0})
	}
	for nearest, isBusy := 0.0, true; isBusy; {
		nearest, isBusy = s.exchange(s.settleFrom(nearest))
	}
	return s.distance
}

// A stepper is one rank's state in delta-stepping.
type stepper struct {
	x        *engine.Exchange
	target   goal
	slack    int
	delta    float64
	distance []float64 // by local id
	// heard has the distances that owners have published, on a cut fragment.
	heard    []float64
	queue    *bucketQueue
	settlers par.Private[settler]
	due      []uint32
}

func newStepper(x *engine.Exchange, target goal, arena *mem.Arena) *stepper {
	s := &stepper{x: x, target: target, slack: x.Slack(), delta: chooseDelta(x), distance: mem.OnHeap[float64](x.Local()), settlers: par.NewPrivate[settler](x.Team())}
	if s.queue = newBucketQueue(x.Team(), s.distance, s.delta); x.Cut {
		s.heard = mem.In[float64](arena, x.Local())
	}
	par.Fill(x.Team(), s.distance, math.Inf(1))
	par.Fill(x.Team(), s.heard, math.Inf(1))
	return s
}

func (s *stepper) lower(_ int, vertices []uint32, distances []float64) {
	for i, v := range vertices {
		if distances[i] < s.distance[v] {
			s.distance[v] = distances[i]
			s.queue.insert(v, distances[i])
		}
	}
}

// horizon is the distance beyond which no bucket matters, as far as this rank knows.
func (s *stepper) horizon() float64 {
	const rounding = 1 + 1e-9 // of a bucket's start
	return rounding * valueAt(s.target, s.distance, math.Inf(1))
}

// settleFrom returns the start of the first bucket that it found.
func (s *stepper) settleFrom(nearest float64) (first float64) {
	x, queue := s.x, s.queue
	perBlock := blockSize * (engine.RowCost + len(x.Out.Targets)/(x.Out.Rows()+1))
	grain := engine.GrainFor(x.Out.Rows(), len(x.Out.Targets))/blockSize + 1
	first = math.Inf(1)
	for work := 0; queue.advance() && queue.start() <= s.horizon(); {
		blocks := math.MaxInt
		if first = min(first, queue.start()); !queue.isAt(nearest) {
			if work >= s.slack {
				break
			}
			blocks = (s.slack-work)/perBlock + 1
		}
		bucket := queue.take(blocks)
		x.Team().For(len(bucket), grain, func(worker, lo, hi int) {
			for _, entries := range bucket[lo:hi] {
				s.settlers.Of(worker).settle(x.Fragment, entries, mem.Cast[uint64](s.distance), queue.of(worker))
			}
		})
		work = par.Total(s.settlers, func(own *settler) int { return own.work })
	}
	return first
}

// exchange passes on what was settled. It returns where the nearest bucket of all ranks may now be, if there is any.
func (s *stepper) exchange(first float64) (nearest float64, isBusy bool) {
	x := s.x
	s.due = s.due[:0]
	for settler := range s.settlers.All {
		s.due, settler.due, settler.work = append(s.due, settler.due...), settler.due[:0], 0
	}
	if x.Cut { // an owner knows what it has published
		s.due = slices.DeleteFunc(s.due, func(v uint32) bool { return s.distance[v] == s.heard[v] })
	}
	s.due = x.SortDistinct(s.due)
	note := engine.Note{0, math.MinInt64}
	if len(s.due) > 0 {
		note = engine.Note{1, -int64(math.Float64bits(first))}
	} else if s.queue.advance() {
		note = engine.Note{1, -int64(math.Float64bits(s.queue.start()))}
	}
	owned := csr.Below(s.due, x.Owned)
	note[2] = -int64(math.Float64bits(s.horizon()))
	if engine.Reduce(x, s.distance, s.due[owned:], &note, s.lower); x.Cut && note[0] > 0 {
		for _, v := range s.due[:owned] {
			s.heard[v] = s.distance[v]
		}
		for _, v := range engine.PublishChanged(x, s.heard, s.due[:owned], nil)[owned:] {
			s.lower(0, []uint32{v}, s.heard[v:])
		}
	}
	return math.Float64frombits(uint64(-note[1])), note[0] > 0 && note[1] >= note[2]
}

func unitDistances(x *engine.Exchange, p Params) (Result, error) {
	found, err := breadthFirst(x, p)
	distance := make([]float64, len(found.Integers))
	for v, hops := range found.Integers {
		if distance[v] = float64(hops); hops == Unreached {
			distance[v] = math.Inf(1)
		}
	}
	found.Reals, found.Integers = distance, nil
	return found, err
}
