// Package contract is the one suite that every transport must pass, in tests and under the command doctor.
package contract

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/network/wire"
)

// CheckInPieces is Check with a limit that cuts nearly every message, inside its elements.
func CheckInPieces(c *comm.Comm) error {
	(*wire.End)(c).SetMessageLimit(53)
	defer (*wire.End)(c).SetMessageLimit(wire.MessageLimit)
	return Check(c)
}

// Check runs the suite on one rank of a job, and returns what any rank found.
func Check(c *comm.Comm) (err error) {
	for _, trial := range Trials() {
		err = errors.Join(err, trial.Run(c))
	}
	return err
}

// A Trial tries one operation.
type Trial struct {
	Name string
	try  func(*suite)
}

// Run is collective, and returns what any rank found.
func (t Trial) Run(c *comm.Comm) error {
	s := &suite{c: c}
	t.try(s)
	return c.Agree(errors.Join(s.faults...))
}

// Trials returns the suite.
func Trials() []Trial {
	trials := []Trial{
		{"barrier", func(s *suite) { s.c.Barrier() }}, {"allreduce", (*suite).allreduce}, {"allgather", (*suite).allgather}, {"broadcast", (*suite).broadcast}, {"gather", (*suite).gather},
		{"alltoall", (*suite).alltoall}, {"send and receive", (*suite).pointToPoint}, {"agreeing on an error", (*suite).errors},
	}
	for _, scheme := range comm.Schemes() {
		for _, form := range comm.Forms() {
			trials = append(trials, Trial{fmt.Sprint(scheme, ", ", form), func(s *suite) {
				if s.exchange(comm.Route{Scheme: scheme, Form: form}); s.c.Size() > 1 {
					s.exchange(comm.Route{Scheme: scheme, Form: form, DedicatedMaster: true})
				}
			}})
		}
	}
	return trials
}

type suite struct {
	c      *comm.Comm
	faults []error
}

func (s *suite) equal(what string, got, want any) {
	if !reflect.DeepEqual(got, want) && fmt.Sprint(got) != fmt.Sprint(want) {
		s.faults = append(s.faults, fmt.Errorf("rank %d of %d: %s is %v, want %v", s.c.Rank(), s.c.Size(), what, got, want))
	}
}

// letter is what one rank has for another: of uneven length, sometimes empty.
func letter(from, to int) []int64 {
	words := make([]int64, (3*from+5*to+2)%7*4)
	for i := range words {
		words[i] = int64(from)<<40 | int64(to)<<20 | int64(i)
	}
	return words
}

func (s *suite) each(list func(rank int) []int64) comm.Parcels[int64] {
	lists := make([][]int64, s.c.Size())
	for rank := range lists {
		lists[rank] = list(rank)
	}
	return comm.Pack(lists)
}

func (s *suite) forMaster() comm.Parcels[int64] {
	return s.each(func(rank int) []int64 { return letter(rank, 0) })
}

func (s *suite) allreduce() {
	c, me, n := s.c, s.c.Rank(), s.c.Size()
	s.equal("Sum", comm.Sum(c, me+1), n*(n+1)/2)
	s.equal("Max", comm.Max(c, me), n-1)
	s.equal("Min", comm.Min(c, 5-me), 6-n)
	s.equal("Any", comm.Any(c, me == n-1), true)
	s.equal("Sum of floats", comm.Sum(c, 0.25), 0.25*float64(n))
	s.equal("Max of floats", comm.Max(c, 1.5-float64(me)), 1.5)
	s.equal("Min of floats", comm.Min(c, 1.5-float64(me)), 2.5-float64(n))
	s.equal("Min with no number", comm.Min(c, math.Sqrt(float64(me-1))), math.NaN())
	s.equal("Max without sign", comm.Max(c, math.MaxInt64+uint64(me)), math.MaxInt64+uint64(n-1))
	// Two runs of ranks join only if they are in order.
	s.equal("Fold", wire.Fold((*wire.End)(c).All(), [2]int{me, me + 1}, func(a, b [2]int) [2]int {
		if a[1] != b[0] {
			return [2]int{-1, -1}
		}
		return [2]int{a[0], b[1]}
	}), [2]int{0, n})
}

func (s *suite) allgather() {
	c, me := s.c, s.c.Rank()
	s.equal("Concat", comm.Concat(c, letter(me, 0)), s.forMaster())
}

func (s *suite) broadcast() {
	s.equal("Broadcast", comm.Broadcast(s.c, letter(s.c.Rank(), 0)), letter(0, 0))
}

func (s *suite) gather() {
	if gathered := comm.Gather(s.c, letter(s.c.Rank(), 0)); s.c.Rank() == 0 {
		s.equal("Gather", gathered, s.forMaster())
	}
}

func (s *suite) alltoall() {
	c, me, n := s.c, s.c.Rank(), s.c.Size()
	s.equal("Shuffle", comm.Shuffle(c, s.each(func(to int) []int64 { return letter(me, to) })),
		s.each(func(from int) []int64 { return letter(from, me) }))
	counts := slices.Repeat([]int64{int64(me)}, 41)
	shard.SumEach(c, counts)
	s.equal("SumEach", counts, slices.Repeat([]int64{int64(n * (n - 1) / 2)}, 41))
}

func (s *suite) errors() {
	s.equal("agreement on success", s.c.Agree(nil), nil)
	var err error
	if s.c.Rank() >= s.c.Size()/2 {
		err = fmt.Errorf("from rank %d", s.c.Rank())
	}
	s.equal("the agreed error", s.c.Agree(err), fmt.Errorf("from rank %d", s.c.Size()/2))
}

func (s *suite) pointToPoint() {
	me, n := s.c.Rank(), s.c.Size()
	left, right := (me+n-1)%n, (me+1)%n
	message := func(rank, length int) []byte { return slices.Repeat([]byte{byte(rank), byte(length)}, length) }
	const eager, rendezvous = 3, 40_000
	first, second := make([]byte, 2*rendezvous), make([]byte, 2*eager)
	(*wire.End)(s.c).All().Transfer(
		[]wire.Message{{Peer: right, Data: message(me, rendezvous)}, {Peer: right, Data: message(me, eager)}},
		[]wire.Message{{Peer: left, Data: first}, {Peer: left, Data: second}})
	s.equal("the long message intact", slices.Equal(first, message(left, rendezvous)), true)
	s.equal("the short message", second, message(left, eager))
}

func (s *suite) exchange(route comm.Route) {
	me := s.c.Rank()
	between := func(from, to int) []int64 {
		if route.DedicatedMaster && (from == 0 || to == 0) {
			return nil
		}
		return letter(from, to)
	}
	out := s.each(func(to int) []int64 { return between(me, to) })
	want := s.each(func(from int) []int64 { return between(from, me) })
	x := payload.NewExchange(s.c, route, payload.Log)
	name := fmt.Sprint(route, " ")

	s.equal(name+"Deliver", payload.Deliver(x, out), want)
	in, calls := comm.Parcels[int64]{Data: make([]int64, len(want.Data)), Offsets: want.Offsets}, 0
	payload.DeliverInto(x, out, in, 24, func(progress func()) { calls++; progress() })
	s.equal(name+"DeliverInto", in, want)
	s.equal(name+"calls of meanwhile", calls, 1)
	s.equal(name+"an empty delivery", len(payload.Deliver(x, s.each(func(int) []int64 { return nil })).Data), 0)
	s.equal(name+"supersteps", x.Traffic().Supersteps, 3)

	s.swap(route, between)

	if !x.Broadcasts() {
		for to, bytes := range x.Traffic().Steps[0].AddSent(make([]int64, s.c.Size())) {
			if to != me && route.Scheme == comm.EdgeProportional {
				s.equal(name+"bytes for a peer", bytes, 8*len(between(me, to)))
			}
		}
		return
	}
	blocks := s.each(func(rank int) []int64 { return between(rank, 1) })
	if shared := payload.Share(x, blocks.Of(me), nil, nil); me != 0 || !route.DedicatedMaster {
		s.equal(name+"Share", shared, blocks)
	}
	sent := int64(0)
	for _, bytes := range x.Traffic().Steps[3].AddSent(make([]int64, s.c.Size())) {
		sent += bytes
	}
	s.equal(name+"bytes shared", comm.Sum(s.c, sent), 8*sharedWords(route, blocks))
}

// swap has each rank meet those beside it, and then all.
func (s *suite) swap(route comm.Route, between func(from, to int) []int64) {
	me, n := s.c.Rank(), s.c.Size()
	for _, reach := range []int{1, n} {
		var out, want []wire.Message
		var from []int
		for peer := max(0, me-reach); peer <= min(n-1, me+reach); peer++ {
			if peer == me {
				continue
			}
			from, out = append(from, peer), append(out, wire.Message{Peer: peer, Data: mem.Bytes(between(me, peer))})
			if data := mem.Bytes(between(peer, me)); data != nil {
				want = append(want, wire.Message{Peer: peer, Data: data})
			}
		}
		x, note := payload.NewExchange(s.c, route, payload.Count), payload.Note{int64(me), int64(-me), int64(me % 3)}
		x.AllMeet = reach == n
		s.equal(fmt.Sprint(route, " Swap"), x.Swap(out, from, &note), want)
		s.equal(fmt.Sprint(route, " the note"), note, payload.Note{int64(n - 1), 0, int64(min(2, n-1))})
	}
}

// sharedWords is the payload of one Share, by the equations of the schemes.
func sharedWords(route comm.Route, blocks comm.Parcels[int64]) int {
	others, total := len(blocks.Offsets)-2, len(blocks.Data)
	switch {
	case route.Scheme == comm.MasterWorker:
		return total - len(blocks.Of(0)) + others*total
	case route.DedicatedMaster:
		return (others - 1) * total
	default:
		return others * total
	}
}
