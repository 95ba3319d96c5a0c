package kernels

import (
	"math"
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/par"
)

// window is how many buckets are open. Farther vertices wait in one more.
const window = 1024

type tentative struct {
	distance float64
	vertex   uint32
	// origin keeps the order of a patch: it is the place there of the entry that has led to this one.
	origin uint32
}

// A block is a part of a bucket. Blocks are reused, so buckets grow without
// copying and stay in cache.
type block = []tentative

const blockSize = 64

// buckets is one thread's part of the queue.
type buckets struct {
	base, perDelta float64 // bucket i begins at base + i/perDelta
	filling        [window + 1]block
	full           [window + 1][]block
	spare          []block
}

func (b *buckets) placeOf(distance float64) int {
	if place := (distance - b.base) * b.perDelta; place < window {
		return int(place)
	}
	return window
}

func (b *buckets) push(v uint32, distance float64) {
	b.add(b.placeOf(distance), tentative{distance: distance, vertex: v})
}

func (b *buckets) add(i int, entry tentative) {
	if len(b.filling[i]) == cap(b.filling[i]) {
		b.renew(i)
	}
	b.filling[i] = append(b.filling[i], entry)
}

func (b *buckets) renew(i int) {
	if b.filling[i] != nil {
		b.full[i] = append(b.full[i], b.filling[i])
	}
	if len(b.spare) == 0 {
		const blocksAtOnce = 64
		b.spare = slices.AppendSeq(b.spare, slices.Chunk(make(block, blocksAtOnce*blockSize), blockSize))
	}
	last := len(b.spare) - 1
	b.filling[i], b.spare = b.spare[last][:0], b.spare[:last]
}

// A bucketQueue orders a rank's vertices by distance, to within delta.
type bucketQueue struct {
	distance []float64
	threads  par.Private[buckets]
	current  int
	taken    []block
	served   int // blocks taken from this window
	// isBehind says that some of the far vertices lie before the window.
	isBehind bool
}

func newBucketQueue(team *par.Team, distance []float64, delta float64) *bucketQueue {
	q := &bucketQueue{distance: distance, threads: par.NewPrivate[buckets](team)}
	q.open(0, min(1/delta, math.MaxFloat64))
	return q
}

func (q *bucketQueue) of(worker int) *buckets { return q.threads.Of(worker) }

func (q *bucketQueue) open(base, perDelta float64) {
	q.current, q.served, q.isBehind = 0, 0, false
	for worker := range q.threads {
		q.of(worker).base, q.of(worker).perDelta = base, perDelta
	}
}

// insert is push for a vertex from another rank, which this one may have run ahead of.
func (q *bucketQueue) insert(v uint32, distance float64) {
	b, i := q.of(0), window
	if distance < b.base {
		q.isBehind = true
	} else {
		i = b.placeOf(distance)
	}
	q.current = min(q.current, i)
	b.add(i, tentative{distance: distance, vertex: v})
}

// start returns the distance at which the current bucket begins.
func (q *bucketQueue) start() float64 { return q.of(0).base + float64(q.current)/q.of(0).perDelta }

// isAt reports whether the current bucket begins before the end of one that begins at a distance.
func (q *bucketQueue) isAt(distance float64) bool {
	const nearlyAll = 0.99 // for rounding
	return (q.start()-distance)*q.of(0).perDelta < nearlyAll
}

// take removes up to that many blocks from the current bucket. The list is valid until the next call.
func (q *bucketQueue) take(most int) []block {
	for i, used := range q.taken {
		b := q.of(i % len(q.threads))
		b.spare = append(b.spare, used)
	}
	q.taken = q.taken[:0]
	for worker := range q.threads {
		b, i := q.of(worker), q.current
		if b.filling[i] == nil || len(q.taken) == most {
			continue
		}
		left := max(0, len(b.full[i])-(most-len(q.taken)))
		if q.taken, b.full[i] = append(q.taken, b.full[i][left:]...), b.full[i][:left]; len(q.taken) < most {
			q.taken, b.filling[i] = append(q.taken, b.filling[i]), nil
		}
	}
	q.served += len(q.taken)
	return q.taken
}

// advance moves to the first bucket that has a vertex, and reports whether there is one.
func (q *bucketQueue) advance() bool {
	for q.current < window && q.currentIsEmpty() {
		q.current++
	}
	return (q.current < window && !q.isBehind) || q.reopen()
}

func (q *bucketQueue) currentIsEmpty() bool {
	for worker := range q.threads {
		if q.of(worker).filling[q.current] != nil {
			return false
		}
	}
	return true
}

// reopen starts a window at the nearest vertex.
func (q *bucketQueue) reopen() bool {
	served, nearest := q.served, math.Inf(1)
	var all []tentative
	for ; q.current <= window; q.current++ {
		for _, entries := range q.take(math.MaxInt) {
			for _, entry := range entries {
				if entry.distance == q.distance[entry.vertex] {
					all, nearest = append(all, entry), min(nearest, entry.distance)
				}
			}
		}
	}
	if len(all) == 0 {
		q.current, q.served, q.isBehind = window, 0, false
		return false
	}
	// Windows that serve little of what waits would take quadratic time.
	perDelta := q.of(0).perDelta
	if served > 0 && blockSize*served < len(all) && !q.isBehind {
		perDelta /= 4
	}
	q.open(nearest, perDelta)
	for _, entry := range all {
		q.of(0).push(entry.vertex, entry.distance)
	}
	return true
}

// chooseDelta returns the typical weight over the mean degree: a vertex then
// has about one edge that stays within its bucket, so little is relaxed twice.
// The median of a rank's sample is not misled by a few huge weights; over the ranks, it takes their geometric mean.
func chooseDelta(x *engine.Exchange) float64 {
	const samples = 255
	var weights []float64
	arcs := x.Out.Offsets[x.Held()]
	for arc := uint64(0); arc < arcs; arc += arcs/samples + 1 {
		if weight := x.Out.Weight(arc); weight > 0 && !math.IsInf(weight, 1) {
			weights = append(weights, weight)
		}
	}
	sums := []float64{float64(arcs), 0, 0}
	if slices.Sort(weights); len(weights) > 0 {
		sums[1], sums[2] = 1, math.Log(weights[len(weights)/2])
	}
	if x.SumAll(sums); sums[1] == 0 {
		return 1
	}
	return min(math.Exp(sums[2]/sums[1]), math.MaxFloat64) / max(1, sums[0]/float64(x.Vertices)/2)
}
