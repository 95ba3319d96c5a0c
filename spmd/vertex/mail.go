package vertex

import (
	"slices"

	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/graph/csr"
)

type letter[M any] struct {
	to      uint32
	message M
}

// mail carries the messages for single vertices, combined before they leave their rank.
//
// A letter's address is a local id or, beyond those, a place among the superstep's strangers.
type mail[M any] struct {
	x       *engine.Exchange
	codec   Codec[M]
	in, out box[M]
}

func newMail[M any](x *engine.Exchange, codec Codec[M], c Combiner[M]) mail[M] {
	return mail[M]{x: x, codec: codec, in: box[M]{combiner: c}, out: box[M]{combiner: c}}
}

// deliver is collective.
func (m *mail[M]) deliver(near, far [][]letter[M], all activity) {
	x, letters := m.x, slices.Concat(near, far)
	if all&(anyNear|anyFar) == 0 {
		m.in.empty()
		return
	}
	var strangers []uint32
	if all&anyFar != 0 {
		strangers = m.address(far)
	}
	m.out.fill(letters, x.Owned, uint32(x.Local()+len(strangers)))
	bag := x.NewMailbag()
	var data []byte
	for _, to := range m.out.filled {
		slot := uint32(0)
		if stranger := int(to) - x.Local(); stranger >= 0 {
			slot = strangers[stranger]
		} else {
			slot = x.SlotOf(to)
		}
		for _, message := range m.out.of(to) {
			data = m.codec.Append(data[:0], message)
			x.Post(bag, slot, data)
		}
	}
	var arrived []letter[M]
	x.Empty(bag, all&anyFar == 0, func(to uint32, data []byte) { arrived = append(arrived, letter[M]{to, m.codec.Read(data)}) })
	m.in.fill(append(letters, arrived), 0, x.Owned)
}

// address replaces the IDs on some letters, and returns the slots of those that have no local id.
func (m *mail[M]) address(far [][]letter[M]) (strangers []uint32) {
	var ids []uint32
	for _, letters := range far {
		for _, l := range letters {
			ids = append(ids, l.to)
		}
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)
	addresses := m.x.SlotsOf(ids)
	for i, slot := range addresses {
		var known bool
		if addresses[i], known = m.x.AtSlot(slot); !known {
			addresses[i], strangers = uint32(m.x.Local()+len(strangers)), append(strangers, slot)
		}
	}
	for _, letters := range far {
		for i, l := range letters {
			letters[i].to = addresses[csr.Below(ids, l.to)]
		}
	}
	return strangers
}

// A box sorts letters by address, in time that grows with the letters and not with the addresses.
type box[M any] struct {
	combiner Combiner[M]
	messages []M
	spans    []span   // by address
	filled   []uint32 // the addresses that have letters
}

type span struct{ start, length int }

func (b *box[M]) of(to uint32) []M {
	if len(b.filled) == 0 {
		return nil
	}
	return b.messages[b.spans[to].start:][:b.spans[to].length]
}

func (b *box[M]) empty() {
	for _, to := range b.filled {
		b.spans[to] = span{}
	}
	b.filled = b.filled[:0]
}

// fill takes those letters whose addresses lie in [lo, hi).
func (b *box[M]) fill(lists [][]letter[M], lo, hi uint32) {
	b.empty()
	b.spans = append(b.spans, make([]span, max(0, int(hi)-len(b.spans)))...)
	for _, letters := range lists {
		for _, l := range letters {
			if l.to < lo || l.to >= hi {
				continue
			}
			if b.spans[l.to].length++; b.spans[l.to].length == 1 {
				b.filled = append(b.filled, l.to)
			}
		}
	}
	room, combine := 0, b.combiner.combine
	for _, to := range b.filled {
		length := b.spans[to].length
		if b.spans[to] = (span{start: room}); combine != nil {
			length = 1
		}
		room += length
	}
	b.messages = slices.Grow(b.messages[:0], room)[:room]
	for _, letters := range lists {
		for _, l := range letters {
			if l.to < lo || l.to >= hi {
				continue
			}
			if s := &b.spans[l.to]; combine != nil && s.length > 0 {
				b.messages[s.start] = combine(b.messages[s.start], l.message)
			} else {
				b.messages[s.start+s.length] = l.message
				s.length++
			}
		}
	}
}
