package vertex

import (
	"errors"
	"fmt"
	"iter"
	"reflect"
	"strings"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/engine"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/partition"
	"graphmeter/spmd"
)

// A Program is an algorithm in the style of Pregel (Malewicz et al., 2010). Each vertex has a
// value of type V, by default zero, and sends messages of type M, which arrive in the next superstep.
type Program[V, M any] struct {
	// Start, if not nil, has a first value for each vertex of [spmd.Graph.Owned].
	Start []V
	// Compute runs in superstep 0 for every vertex, and later for each that has not voted to halt
	// or has messages. Those come in no fixed order, and their list is valid only during the call.
	Compute func(v *Vertex[V, M], messages []M)
	// Combiner, if set, merges all messages for a vertex into one.
	Combiner Combiner[M]
	// Codec is needed if M holds pointers. What a message points to must not change once it is sent.
	Codec       Codec[M]
	Aggregators Aggregators
	// Supersteps, if not 0, is the most to make.
	Supersteps int
	// Stop, if set, is asked after each superstep whether to end. It can read the aggregators.
	Stop func(Scope) bool
}

// A Vertex is the one that [Program.Compute] runs for. It is valid only during that call.
type Vertex[V, M any] struct {
	// Value is kept from one superstep to the next.
	Value V

	place
	run             *pregel[V, M]
	halts, hasSaid  bool
	near, far       []letter[M] // to local ids, and to IDs
	awake, speakers []uint32
	messages        []M
	heard           []uint32
}

// An Edge leaves a vertex. An undirected edge leaves both its ends.
type Edge struct {
	To     ID
	Weight float64

	local uint32
}

// Edges yields the edges that leave this vertex, in no fixed order.
func (v *Vertex[V, M]) Edges() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		out := v.x.Out
		for i, w := range out.Row(v.local) {
			if !yield(Edge{ID(v.x.Index[w]), out.Weight(out.Offsets[v.local] + uint64(i)), w}) {
				return
			}
		}
	}
}

// SendToNeighbours sends one message along all [Vertex.Edges]. That is much cheaper than a message for each.
func (v *Vertex[V, M]) SendToNeighbours(message M) {
	switch said := &v.run.calls.next[v.local]; {
	case !v.hasSaid:
		*said, v.hasSaid, v.speakers = message, true, append(v.speakers, v.local)
	case v.run.Combiner.combine != nil:
		*said = v.run.Combiner.combine(*said, message)
	default:
		for e := range v.Edges() {
			v.SendAlong(e, message)
		}
	}
}

// SendAlong is [Vertex.Send] to the target of an edge. It is faster for one of [Vertex.Edges].
func (v *Vertex[V, M]) SendAlong(e Edge, message M) {
	if int(e.local) >= len(v.x.Index) || ID(v.x.Index[e.local]) != e.To { // made by hand, or on another rank
		v.Send(e.To, message)
		return
	}
	v.near = append(v.near, letter[M]{e.local, message})
}

// Send sends a message to any vertex.
func (v *Vertex[V, M]) Send(to ID, message M) {
	if int64(to) >= v.x.Vertices {
		panic(fmt.Errorf("a message was sent to the ID %d, but the graph has %d vertices", to, v.x.Vertices))
	}
	v.far = append(v.far, letter[M]{uint32(to), message})
}

// VoteToHalt lets this vertex rest until a message comes.
func (v *Vertex[V, M]) VoteToHalt() { v.halts = true }

// Run runs a program until all vertices have halted and no message is under way, or until its
// Supersteps or Stop end it. The graph must have a vertex partition and [spmd.InEdges]. Run is
// collective, and all ranks return the same error.
func Run[V, M any](g *spmd.Graph, p Program[V, M]) (*Result[V], error) {
	defer blameProgram()
	x := (*engine.Handle)(g).Exchange()
	switch isPlain := mem.IsPlain[M](); {
	case p.Compute == nil:
		return nil, errors.New("the program has no Compute")
	case !isPlain && (p.Codec.Append == nil || p.Codec.Read == nil):
		return nil, fmt.Errorf("messages of type %v hold pointers, so the program needs a Codec", reflect.TypeFor[M]())
	case x.Cut:
		return nil, fmt.Errorf("a Program needs a vertex partition (%s); only a GAS runs on any", strings.Join(partition.Names(partition.Vertex), ", "))
	case !x.Has(fragment.InEdges):
		return nil, errNoInEdges
	case isPlain:
		p.Codec = plainCodec[M]()
	}
	x.Extend(fragment.MirrorRows)
	r := newPregel(x, p)
	if err := r.result.start(x, p.Start); err != nil {
		return nil, err
	}
	for due := r.all; ; due = r.due() {
		r.compute(due)
		if r.result.endSuperstep(x, p.Supersteps, p.Stop) || !r.deliver() {
			return r.result, nil
		}
	}
}
