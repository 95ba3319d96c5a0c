//go:build mpi

package mpi

// #include "binding.h"
import "C"

import (
	"runtime"
	"sort"
	"unsafe"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/wire"
)

type transport struct {
	comm       C.MPI_Comm
	rank, size int
	crowded    *C.int
	workers    *transport
}

func newTransport(communicator C.MPI_Comm, crowded *C.int) *transport {
	var rank, size C.int
	C.MPI_Comm_rank(communicator, &rank)
	C.MPI_Comm_size(communicator, &size)
	return &transport{comm: communicator, rank: int(rank), size: int(size), crowded: crowded}
}

func (*transport) Name() string { return "mpi" }
func (t *transport) Rank() int  { return t.rank }
func (t *transport) Size() int  { return t.size }

func (t *transport) SetCrowded(crowded bool) { *t.crowded = flag(crowded) }

func flag(set bool) C.int {
	if set {
		return 1
	}
	return 0
}

func (t *transport) Workers() wire.Transport {
	workers := C.gm_workers(t.comm, C.int(t.rank))
	if t.rank == 0 {
		return nil
	}
	t.workers = newTransport(workers, t.crowded)
	return t.workers
}

func (t *transport) free() {
	if C.gm_free(t.comm); t.workers != nil {
		t.workers.free()
	}
}

func (t *transport) Barrier() { C.gm_barrier(t.comm, *t.crowded) }

func (t *transport) Allreduce(words []int64, op wire.Op) {
	C.gm_allreduce(t.comm, *t.crowded, pointer(mem.Bytes(words)), C.int(len(words)), flag(op != wire.Greatest), flag(op == wire.SumOfFloats))
}

func (t *transport) Allgather(all []byte, offsets []int) {
	counts, starts := layout(offsets)
	C.gm_allgather(t.comm, *t.crowded, pointer(all), counts, starts)
}

func (t *transport) Gather(data []byte, offsets []int) {
	counts, starts := layout(offsets)
	C.gm_gather(t.comm, *t.crowded, C.int(t.rank), pointer(data), counts, starts)
}

func (t *transport) Broadcast(data []byte) {
	C.gm_broadcast(t.comm, *t.crowded, pointer(data), C.int(len(data)))
}

func (t *transport) Alltoall(send []byte, sendOffsets []int, recv []byte, recvOffsets []int, meanwhile wire.Work) {
	from, into := pointer(send), pointer(recv)
	sendCounts, sendStarts := layout(sendOffsets)
	recvCounts, recvStarts := layout(recvOffsets)
	if meanwhile == nil && *t.crowded == 0 {
		C.gm_alltoall(t.comm, from, sendCounts, sendStarts, into, recvCounts, recvStarts, nil)
		return
	}
	// MPI holds the layouts too until the operation ends.
	var pins runtime.Pinner
	defer pins.Unpin()
	for _, held := range []any{from, into, sendCounts, sendStarts, recvCounts, recvStarts} {
		pins.Pin(held)
	}
	var request C.MPI_Request
	C.gm_alltoall(t.comm, from, sendCounts, sendStarts, into, recvCounts, recvStarts, &request)
	if meanwhile != nil {
		meanwhile(func() { C.gm_progress(&request) })
	}
	C.gm_wait(*t.crowded, 1, &request)
}

func (t *transport) Transfer(sends, recvs []wire.Message) {
	b := t.begin(sends, len(recvs))
	defer b.pins.Unpin()
	for _, message := range recvs {
		b.receive(message)
	}
	b.wait()
}

func (t *transport) Swap(sends []wire.Message, from []int, place func(i, length int) []byte, greatest []int64) {
	b := t.begin(sends, len(from))
	defer b.pins.Unpin()
	if len(greatest) > 0 {
		t.Allreduce(greatest, wire.Greatest)
	}
	// Each rank sends to the next one first, so the one before is the first to be heard.
	before := sort.SearchInts(from, t.rank)
	for turn := range from {
		i := (before + len(from) - 1 - turn) % len(from)
		b.receive(wire.Message{Peer: from[i], Data: place(i, int(C.gm_probe(t.comm, *t.crowded, C.int(from[i]))))})
	}
	b.wait()
}

// A batch is some operations under way, with the memory that they use.
type batch struct {
	*transport
	requests []C.MPI_Request
	pins     runtime.Pinner
}

// begin starts the sends, and leaves room for more operations. A peer that already waits then hears
// of this rank's message before it may start its own, behind which its answer would have to queue.
func (t *transport) begin(sends []wire.Message, more int) *batch {
	b := &batch{transport: t, requests: make([]C.MPI_Request, 0, len(sends)+more)}
	for _, message := range sends {
		C.gm_send(t.comm, b.hold(message.Data), C.int(len(message.Data)), C.int(message.Peer), b.next())
	}
	return b
}

func (b *batch) receive(message wire.Message) {
	C.gm_recv(b.comm, b.hold(message.Data), C.int(len(message.Data)), C.int(message.Peer), b.next())
}

func (b *batch) hold(data []byte) unsafe.Pointer {
	start := pointer(data)
	b.pins.Pin(start)
	return start
}

func (b *batch) next() *C.MPI_Request {
	b.requests = b.requests[:len(b.requests)+1]
	return &b.requests[len(b.requests)-1]
}

func (b *batch) wait() {
	if len(b.requests) > 0 {
		C.gm_wait(*b.crowded, C.int(len(b.requests)), &b.requests[0])
	}
}

// pointer returns the start of data. MPI may refuse a null or shared buffer
// even for no bytes, so empty data gets a byte of its own.
func pointer(data []byte) unsafe.Pointer {
	if len(data) == 0 {
		data = make([]byte, 1)
	}
	return unsafe.Pointer(&data[0])
}

// layout turns offsets into MPI's counts and displacements.
func layout(offsets []int) (counts, starts *C.int) {
	ranks := len(offsets) - 1
	both := make([]C.int, 2*ranks)
	for rank := range ranks {
		both[rank], both[ranks+rank] = C.int(offsets[rank+1]-offsets[rank]), C.int(offsets[rank])
	}
	return &both[0], &both[ranks]
}
