package kernels

import (
	"math"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/par"
)

// window is how many buckets are open. Farther vertices wait in one more.
const window = 1024

type tentative struct {
	distance float64
	vertex   uint32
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

func (b *buckets) push(v uint32, distance float64) {
	i := window
	if place := (distance - b.base) * b.perDelta; place < window {
		i = int(place)
	}
	if len(b.filling[i]) == cap(b.filling[i]) {
		b.renew(i)
	}
	b.filling[i] = append(b.filling[i], tentative{distance, v})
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

// A bucketQueue orders vertices by distance, to within delta, on all ranks alike.
type bucketQueue struct {
	f        *fragment.Fragment
	distance []float64
	threads  par.Private[buckets]
	current  int
	taken    []block
	served   int // blocks taken from this window
}

func newBucketQueue(f *fragment.Fragment, distance []float64) *bucketQueue {
	q := &bucketQueue{f: f, distance: distance, threads: par.NewPrivate[buckets](f.Team())}
	q.open(0, min(1/chooseDelta(f), math.MaxFloat64))
	return q
}

func (q *bucketQueue) of(worker int) *buckets { return q.threads.Of(worker) }

func (q *bucketQueue) open(base, perDelta float64) {
	q.current, q.served = 0, 0
	for worker := range q.threads {
		q.of(worker).base, q.of(worker).perDelta = base, perDelta
	}
}

// take empties the current bucket. The list is valid until the next call.
func (q *bucketQueue) take() []block {
	for i, used := range q.taken {
		b := q.of(i % len(q.threads))
		b.spare = append(b.spare, used)
	}
	q.taken = q.taken[:0]
	for worker := range q.threads {
		if b, i := q.of(worker), q.current; b.filling[i] != nil {
			q.taken = append(append(q.taken, b.full[i]...), b.filling[i])
			b.filling[i], b.full[i] = nil, b.full[i][:0]
		}
	}
	q.served += len(q.taken)
	return q.taken
}

// advance moves to the first bucket that any rank has a vertex in, and reports
// whether there is one. It is collective.
func (q *bucketQueue) advance() bool {
	for q.current < window && q.currentIsEmpty() {
		q.current++
	}
	q.current = comm.Min(q.f.Comm(), q.current)
	return q.current < window || q.reopen()
}

func (q *bucketQueue) currentIsEmpty() bool {
	for worker := range q.threads {
		if q.of(worker).filling[q.current] != nil {
			return false
		}
	}
	return true
}

// reopen starts a window at the nearest of the far vertices.
func (q *bucketQueue) reopen() bool {
	c, served := q.f.Comm(), q.served
	far := slices.DeleteFunc(slices.Concat(q.take()...), func(entry tentative) bool { return entry.distance != q.distance[entry.vertex] })
	nearest := math.Inf(1)
	for _, entry := range far {
		nearest = min(nearest, entry.distance)
	}
	if nearest = comm.Min(c, nearest); math.IsInf(nearest, 1) {
		return false
	}
	// Windows that serve little of what waits would take quadratic time.
	perDelta := q.of(0).perDelta
	if comm.Sum(c, blockSize*served-len(far)) < 0 {
		perDelta /= 4
	}
	q.open(nearest, perDelta)
	for _, entry := range far {
		q.of(0).push(entry.vertex, entry.distance)
	}
	return true
}

// chooseDelta returns the typical weight over the mean degree: a vertex then
// has about one edge that stays within its bucket, so little is relaxed twice.
// The median of a sample is not misled by a few huge weights.
func chooseDelta(f *fragment.Fragment) float64 {
	const samples = 255
	var weights []float64
	arcs := f.Out.Offsets[f.Owned]
	for arc := uint64(0); arc < arcs; arc += arcs/samples + 1 {
		if weight := f.Out.Weight(arc); weight > 0 && !math.IsInf(weight, 1) {
			weights = append(weights, weight)
		}
	}
	weights = comm.Concat(f.Comm(), weights).Data
	if len(weights) == 0 {
		return 1
	}
	slices.Sort(weights)
	degree := float64(comm.Sum(f.Comm(), arcs)) / float64(f.Vertices)
	return weights[len(weights)/2] / max(1, degree/2)
}
