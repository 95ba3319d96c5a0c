// Package bitset holds plain bit arrays for hot loops.
package bitset

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"graphmeter/internal/machine/simd"
)

// A Set holds small numbers, one bit each.
type Set []uint64

// New returns an empty set with room for the numbers below n.
func New(n int) Set { return make(Set, Words(n)) }

// Words returns the length of a set with room for the numbers below n.
func Words(n int) int { return (n + 63) / 64 }

// Has reports whether i is in the set.
func (s Set) Has(i uint32) bool { return s[i/64]&(1<<(i%64)) != 0 }

// Add puts i in the set.
func (s Set) Add(i uint32) { s[i/64] |= 1 << (i % 64) }

// Remove takes i out of the set.
func (s Set) Remove(i uint32) { s[i/64] &^= 1 << (i % 64) }

// AddAll puts every number of the list in the set.
func (s Set) AddAll(list []uint32) {
	for _, i := range list {
		s.Add(i)
	}
}

// AddRange puts the numbers of [lo, hi) in the set.
func (s Set) AddRange(lo, hi uint32) {
	for ; lo < hi; lo = (lo | 63) + 1 {
		s[lo/64] |= ^uint64(0) >> (64 - min(64, hi-lo)) << (lo % 64)
	}
}

// RemoveAll takes every number of the list out of the set.
func (s Set) RemoveAll(list []uint32) {
	for _, i := range list {
		s.Remove(i)
	}
}

// Union adds all members of from to into, which is at least as long.
func Union(into, from []uint64) {
	for i, word := range from {
		into[i] |= word
	}
}

// Claim is Add for a set that threads share. It reports whether i is new.
func (s Set) Claim(i uint32) bool {
	word, bit := &s[i/64], uint64(1)<<(i%64)
	for {
		old := atomic.LoadUint64(word)
		if old&bit != 0 {
			return false
		}
		if atomic.CompareAndSwapUint64(word, old, old|bit) {
			return true
		}
	}
}

// AppendTo appends the members, each plus base, in ascending order.
func (s Set) AppendTo(list []uint32, base uint32) []uint32 {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			list = append(list, base+uint32(i*64+bits.TrailingZeros64(word)))
		}
	}
	return list
}

// All yields the members in ascending order.
func (s Set) All(yield func(uint32) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(uint32(i*64 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// AppendMembers appends those candidates that are in the set.
func (s Set) AppendMembers(list, candidates []uint32) []uint32 { return s.filter(list, candidates, 1) }

// AppendOthers appends those candidates that are not in the set.
func (s Set) AppendOthers(list, candidates []uint32) []uint32 { return s.filter(list, candidates, 0) }

func (s Set) filter(list, candidates []uint32, bit uint32) []uint32 {
	n := len(list)
	list = slices.Grow(list, len(candidates))
	return list[:n+simd.Filter(list[n:n+len(candidates)], s, candidates, bit)]
}

// AppendNew adds the candidates to the set, and appends those that it lacked.
func (s Set) AppendNew(list, candidates []uint32) []uint32 {
	for _, i := range candidates {
		if !s.Has(i) {
			s.Add(i)
			list = append(list, i)
		}
	}
	return list
}

// Sort orders a list of distinct numbers. The set, which must be empty and have
// room for them, is scratch space and is left empty.
func (s Set) Sort(list []uint32) {
	if slices.IsSorted(list) {
		return
	}
	// Comparing costs as much per number as scanning some 30 words.
	if len(list)*32 < len(s) {
		slices.Sort(list)
		return
	}
	s.AddAll(list)
	s.AppendTo(list[:0], 0)
	clear(s)
}

// A Ranked set tells the position of each member among the others.
type Ranked struct {
	Set
	before []uint32 // members in earlier words
}

// NewRanked indexes a set, which must not change afterwards.
func NewRanked(s Set) Ranked {
	before := make([]uint32, len(s)+1)
	for i, word := range s {
		before[i+1] = before[i] + uint32(bits.OnesCount64(word))
	}
	return Ranked{s, before}
}

// Len returns the number of members.
func (r *Ranked) Len() int { return int(r.before[len(r.Set)]) }

// Rank returns the number of members below i.
func (r *Ranked) Rank(i uint32) uint32 {
	return r.before[i/64] + uint32(bits.OnesCount64(r.Set[i/64]&(1<<(i%64)-1)))
}

// ToRanks replaces each number by its rank.
func (r *Ranked) ToRanks(list []uint32) {
	for at, i := range list {
		list[at] = r.Rank(i)
	}
}

// Members returns those whose rank is in [lo, hi), in order.
func (r *Ranked) Members(lo, hi uint32) []uint32 {
	if lo == hi {
		return nil
	}
	first, _ := slices.BinarySearch(r.before, lo+1)
	end, _ := slices.BinarySearch(r.before, hi)
	first--
	members := r.Set[first:end].AppendTo(make([]uint32, 0, hi-lo+128), uint32(first*64))
	return members[lo-r.before[first]:][:hi-lo]
}

// Marks holds one ascending list at a time, and tells its members' places in it. That takes a
// twentieth of the memory of a table of places, which counts when every thread has one.
type Marks struct{ Ranked }

// NewMarks has room for the numbers below n.
func NewMarks(n int) Marks { return Marks{Ranked{New(n), make([]uint32, Words(n))}} }

// Mark fills the empty set. Rank then counts the distinct members before one, until RemoveAll.
func (m *Marks) Mark(list []uint32) {
	distinct := uint32(0)
	for at, i := range list {
		if m.Set[i/64] == 0 {
			m.before[i/64] = distinct
		}
		if m.Add(i); at == 0 || i != list[at-1] {
			distinct++
		}
	}
}
