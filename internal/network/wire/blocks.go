package wire

import (
	"slices"

	"graphmeter/internal/machine/mem"
)

// Blocks holds some bytes for each rank, end to end.
type Blocks struct {
	Data    []byte
	Offsets []int
}

// BlocksOf views lists as bytes. The offsets count elements.
func BlocksOf[T any](data []T, offsets []int) Blocks {
	mem.MustBePlain[T]()
	return Blocks{mem.Bytes(data[:offsets[len(offsets)-1]]), Scaled[T](offsets)}
}

// Of returns the block of one rank.
func (b Blocks) Of(rank int) []byte { return b.Data[b.Offsets[rank]:b.Offsets[rank+1]] }

func join(blocks [][]byte) Blocks { return Blocks{slices.Concat(blocks...), OffsetsIn(blocks)} }

// Scaled turns offsets in elements into offsets in bytes.
func Scaled[T any](offsets []int) []int {
	inBytes := make([]int, len(offsets))
	for i, offset := range offsets {
		inBytes[i] = offset * mem.SizeOf[T]()
	}
	return inBytes
}

// OffsetsOf returns where lists of those lengths begin, and then where they end.
func OffsetsOf(lengths []int) []int {
	offsets := make([]int, len(lengths)+1)
	for i, length := range lengths {
		offsets[i+1] = offsets[i] + length
	}
	return offsets
}

// OffsetsIn is OffsetsOf for the lengths of those lists.
func OffsetsIn[T any](lists [][]T) []int {
	lengths := make([]int, len(lists))
	for i, list := range lists {
		lengths[i] = len(list)
	}
	return OffsetsOf(lengths)
}

// oneEach views a list that has an element for each rank.
func oneEach[T any](list []T) Blocks {
	return BlocksOf(list, OffsetsOf(slices.Repeat([]int{1}, len(list))))
}

// AllGather returns every rank's value, by rank.
func AllGather[T any](w Wire, value T) []T {
	all := make([]T, w.Size())
	all[w.Rank()] = value
	w.Allgather(oneEach(all))
	return all
}

type notice struct{ length, longest int }

// Among more ranks than this, a short message for each costs more than a few rounds.
const announcedDirectly = 64

// announceByDoubling is Bruck's all-to-all: a notice moves on by each bit of the way that it has to go.
func (w Wire) announceByDoubling(byRank []notice) []notice {
	rank, n := w.Rank(), w.Size()
	byWay := slices.Concat(byRank[rank:], byRank[:rank])
	moving, arrived := byRank[:0], make([]notice, n/2)
	for bit := 1; bit < n; bit *= 2 {
		moving = moving[:0]
		for way := bit; way < n; way += 2 * bit {
			moving = append(moving, byWay[way:min(way+bit, n)]...)
		}
		rest := arrived[:len(moving)]
		w.Transfer([]Message{{(rank + bit) % n, mem.Bytes(moving)}}, []Message{{(rank + n - bit) % n, mem.Bytes(rest)}})
		for way := bit; way < n; way += 2 * bit {
			rest = rest[copy(byWay[way:min(way+bit, n)], rest):]
		}
	}
	for way, received := range byWay {
		byRank[(rank+n-way)%n] = received
	}
	return byRank
}

// Announce tells each rank the length of its parcel. It returns the offsets of
// those to come, and the longest parcel between any two ranks.
func (w Wire) Announce(out []int) (in []int, longest int) {
	sent := make([]notice, w.Size())
	for rank := range sent {
		longest = max(longest, out[rank+1]-out[rank])
	}
	for rank := range sent {
		sent[rank] = notice{out[rank+1] - out[rank], longest}
	}
	var received []notice
	if w.Size() > announcedDirectly {
		received = w.announceByDoubling(sent)
	} else {
		received = make([]notice, w.Size())
		w.Alltoall(oneEach(sent), oneEach(received), mem.SizeOf[notice](), nil)
	}
	in = make([]int, w.Size()+1)
	for rank, n := range received {
		in[rank+1], longest = in[rank]+n.length, max(longest, n.longest)
	}
	return in, longest
}

// Shuffle sends each list to its rank, and returns those that arrive, in the memory
// of inbox if they fit.
func Shuffle[T any](w Wire, out []T, outOffsets []int, inbox []T) (in []T, inOffsets []int) {
	inOffsets, longest := w.Announce(outOffsets)
	in = slices.Grow(inbox[:0], inOffsets[w.Size()])[:inOffsets[w.Size()]]
	w.Alltoall(BlocksOf(out, outOffsets), BlocksOf(in, inOffsets), longest*mem.SizeOf[T](), nil)
	return in, inOffsets
}
