//go:build mpi

package mpi

// #include "binding.h"
import "C"

import (
	"runtime"
	"unsafe"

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

func (t *transport) SetCrowded(crowded bool) {
	*t.crowded = 0
	if crowded {
		*t.crowded = 1
	}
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

func (t *transport) Alltoall(send []byte, sendOffsets []int, recv []byte, recvOffsets []int, meanwhile func()) {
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
		meanwhile()
	}
	C.gm_wait(*t.crowded, 1, &request)
}

func (t *transport) Transfer(sends, recvs []wire.Message) {
	requests := make([]C.MPI_Request, len(recvs)+len(sends))
	if len(requests) == 0 {
		return
	}
	var pins runtime.Pinner
	defer pins.Unpin()
	// Sends go first. A peer that already waits then hears of this rank's message
	// before it may start its own, behind which its answer would have to queue.
	for i, message := range sends {
		data := pointer(message.Data)
		pins.Pin(data)
		C.gm_send(t.comm, data, C.int(len(message.Data)), C.int(message.Peer), &requests[i])
	}
	for i, message := range recvs {
		data := pointer(message.Data)
		pins.Pin(data)
		C.gm_recv(t.comm, data, C.int(len(message.Data)), C.int(message.Peer), &requests[len(sends)+i])
	}
	C.gm_wait(*t.crowded, C.int(len(requests)), &requests[0])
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
