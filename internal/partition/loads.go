package partition

import "math/bits"

// loads keeps what each part holds, and knows the lightest at all times.
type loads struct {
	of    []int64
	limit int64
	// winners is a tournament: node i has the lighter of the nodes 2i and 2i+1.
	winners []uint32
}

func newLoads(parts int, limit int64) *loads {
	l := &loads{make([]int64, parts), limit, make([]uint32, 2<<bits.Len(uint(parts-1)))}
	l.recount()
	return l
}

// recount is needed after of was changed from outside.
func (l *loads) recount() {
	leaves := len(l.winners) / 2
	for leaf := range leaves {
		l.winners[leaves+leaf] = uint32(min(leaf, len(l.of)-1))
	}
	for node := leaves - 1; node > 0; node-- {
		l.play(node)
	}
}

func (l *loads) play(node int) {
	left, right := l.winners[2*node], l.winners[2*node+1]
	if l.winners[node] = left; l.of[right] < l.of[left] {
		l.winners[node] = right
	}
}

func (l *loads) add(part uint32, weight int64) {
	l.of[part] += weight
	if int(part) == len(l.of)-1 && len(l.of) < len(l.winners)/2 { // it also fills the spare leaves
		l.recount()
		return
	}
	for node := (len(l.winners)/2 + int(part)) / 2; node > 0; node /= 2 {
		l.play(node)
	}
}

func (l *loads) lightest() uint32 { return l.winners[1] }

func (l *loads) fits(part uint32, weight int64) bool { return l.of[part]+weight <= l.limit }
