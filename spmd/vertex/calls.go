package vertex

import (
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/bitset"
	"graphmeter/internal/machine/mem"
)

// calls holds the messages that vertices send to all their neighbours. Each is kept once, at its
// sender and that one's mirrors, and the neighbours come for it.
type calls[M any] struct {
	x     *engine.Exchange
	codec Codec[M]
	// By local id: said in the last superstep, and in this one.
	said, next []M
	speakers   []uint32
	spoke      bitset.Set
	arcs       int // that leave the speakers
}

func newCalls[M any](x *engine.Exchange, codec Codec[M]) calls[M] {
	return calls[M]{x: x, codec: codec, said: make([]M, x.Local()), next: make([]M, x.Local()), spoke: bitset.New(x.Local())}
}

// deliver is collective.
func (c *calls[M]) deliver(speakers []uint32, anySpoke bool) {
	c.said, c.next = c.next, c.said
	switch {
	case !anySpoke:
	case mem.IsPlain[M]():
		speakers = engine.PublishChanged(c.x, c.said, speakers, nil)
	default:
		speakers = engine.PublishRecords(c.x, speakers,
			func(data []byte, v uint32) []byte { return c.codec.Append(data, c.said[v]) },
			func(v uint32, data []byte) { c.said[v] = c.codec.Read(data) })
	}
	c.spoke.RemoveAll(c.speakers)
	c.spoke.AddAll(speakers)
	c.speakers, c.arcs = speakers, 0
	for _, u := range speakers {
		c.arcs += c.x.Out.Degree(u)
	}
}

// heardBy returns the in-neighbours of a vertex that spoke.
func (c *calls[M]) heardBy(v uint32, scratch *[]uint32) []uint32 {
	switch c.arcs {
	case 0:
		return nil
	case len(c.x.Out.Targets):
		return c.x.In.Row(v)
	}
	*scratch = c.spoke.AppendMembers((*scratch)[:0], c.x.In.Row(v))
	return *scratch
}

// hearers lists the owned vertices that heard anything, with repeats, unless it is quicker to
// ask every vertex.
func (c *calls[M]) hearers() (hearers []uint32, isFew bool) {
	if c.arcs > int(c.x.Owned) {
		return nil, false
	}
	for _, u := range c.speakers {
		hearers = append(hearers, c.x.OwnedPart(c.x.Out.Row(u))...)
	}
	return hearers, true
}
