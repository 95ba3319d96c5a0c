package wire

import (
	"slices"
	"sync/atomic"
)

// A Script is all that a rank asked of its wires, and the work that it did in between. It holds counts, and no
// times. The wires themselves write it, so a model that replays it sees every message that they send.
type Script struct {
	Calls []Call
	// Sizes has each call's sends and then its receipts.
	Sizes []Size
}

// A Call is one operation.
type Call struct {
	Kind Kind
	// First is the first rank of the wire.
	First           uint8
	Sends, Receipts int32
	// Bytes is the length of a reduction or broadcast.
	Bytes float32
	// Before is the work since the last call.
	Before Effort
}

// A Kind is what a call does.
type Kind uint8

// The kinds. In a call that gathers, the wire's first rank lists all blocks as its sends.
const (
	Messages Kind = iota
	Reduction
	Gathering
	GatheringToAll
	Broadcasting
)

// A Size is the length of a message to or from a peer.
type Size struct {
	Peer  int32
	Bytes float32
}

// An Effort is work, in arcs followed and rows begun.
type Effort struct{ Arcs, Rows float32 }

// Did counts work of the rank. Any goroutine may call it.
func (e *End) Did(arcs, rows int) {
	if log := e.all.log; log.script != nil {
		log.arcs.Add(int64(arcs))
		log.rows.Add(int64(rows))
	}
}

// Record returns the script of what body does.
func (e *End) Record(body func()) (script Script) {
	e.all.log.script = &script
	defer func() { e.all.log.script = nil }()
	body()
	e.all.note(Call{})
	return script
}

type log struct {
	script     *Script
	arcs, rows atomic.Int64
}

func (w Wire) note(call Call) {
	if log := w.log; log.script != nil {
		call.First, call.Before = w.first, Effort{float32(log.arcs.Swap(0)), float32(log.rows.Swap(0))}
		log.script.Calls = append(log.script.Calls, call)
	}
}

func (w Wire) noteMessages(sends, receipts []Message) {
	if script := w.log.script; script != nil && len(sends)+len(receipts) > 0 {
		for _, m := range slices.Concat(sends, receipts) {
			script.Sizes = append(script.Sizes, Size{int32(m.Peer) + int32(w.first), float32(len(m.Data))})
		}
		w.note(Call{Kind: Messages, Sends: int32(len(sends)), Receipts: int32(len(receipts))})
	}
}

// parcelsIn returns the parcels between this rank and others, if a script wants them.
func (w Wire) parcelsIn(b Blocks) (parcels []Message) {
	for shift := 1; shift < w.Size() && w.log.script != nil; shift++ {
		if rank := (w.Rank() + shift) % w.Size(); len(b.Of(rank)) > 0 {
			parcels = append(parcels, Message{rank, b.Of(rank)})
		}
	}
	return parcels
}

func (w Wire) noteBlocks(kind Kind, offsets []int) {
	script, call := w.log.script, Call{Kind: kind}
	if script == nil || offsets[w.Size()] == 0 {
		return
	}
	for ; w.Rank() == 0 && int(call.Sends) < w.Size(); call.Sends++ {
		script.Sizes = append(script.Sizes, Size{call.Sends, float32(offsets[call.Sends+1] - offsets[call.Sends])})
	}
	w.note(call)
}

func (w Wire) noteSwap(sends []Message, from []int, inbox [][]byte, greatest []int64) {
	if w.log.script == nil {
		return
	}
	receipts := make([]Message, len(from))
	for i, rank := range from {
		receipts[i] = Message{rank, inbox[i]}
	}
	if len(greatest) > 0 {
		w.noteMessages(sends, nil)
		w.note(Call{Kind: Reduction, Bytes: float32(8 * len(greatest))})
		sends = nil
	}
	w.noteMessages(sends, receipts)
}
