package local

import (
	"fmt"
	"sync"

	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/wire"
)

// A world is the memory that its ranks share.
type world struct {
	job       *job
	board     []posting // by rank, for the collective under way
	mailboxes []mailbox
	workers   func() *world

	lock    sync.Mutex
	waiting int
	release chan struct{}
}

type posting struct {
	data    []byte
	offsets []int
}

func newWorld(j *job, ranks int) *world {
	w := &world{
		job: j, board: make([]posting, ranks), mailboxes: make([]mailbox, ranks), release: make(chan struct{}),
		workers: sync.OnceValue(func() *world { return newWorld(j, ranks-1) }),
	}
	for rank := range w.mailboxes {
		w.mailboxes[rank].bell = make(chan struct{}, 1)
	}
	return w
}

type transport struct {
	*world
	rank int
}

func (transport) Name() string    { return "local" }
func (t transport) Rank() int     { return t.rank }
func (t transport) Size() int     { return len(t.board) }
func (transport) SetCrowded(bool) {} // goroutines always sleep while they wait

func (t transport) Workers() wire.Transport {
	if t.rank == 0 {
		return nil
	}
	return transport{t.workers(), t.rank - 1}
}

func (t transport) Barrier() { t.arrive(func() {}) }

// arrive is a barrier at which the last rank does something for all.
func (t transport) arrive(last func()) {
	t.lock.Lock()
	release := t.release
	t.waiting++
	isLast := t.waiting == t.Size()
	if isLast {
		t.waiting, t.release = 0, make(chan struct{})
	}
	if t.lock.Unlock(); !isLast {
		await(t.job, release)
		return
	}
	last()
	close(release)
}

func (t transport) Allreduce(words []int64, op wire.Op) {
	t.board[t.rank].data = mem.Bytes(words)
	t.arrive(func() {
		all := t.board[0].data
		for _, posted := range t.board[1:] {
			op.Apply(mem.Cast[int64](all), mem.Cast[int64](posted.data))
		}
		for _, posted := range t.board[1:] {
			receive(posted.data, all)
		}
	})
}

// meet shows this rank's data to the others for as long as any of them reads.
func (t transport) meet(data []byte, offsets []int, read func()) {
	t.board[t.rank] = posting{data, offsets}
	t.Barrier()
	read()
	t.Barrier()
	t.board[t.rank] = posting{}
}

func (t transport) Allgather(all []byte, offsets []int) {
	t.meet(block(all, offsets, t.rank), nil, func() { t.collect(all, offsets) })
}

func (t transport) Gather(data []byte, offsets []int) {
	t.meet(data, nil, func() {
		if t.rank == 0 {
			t.collect(data, offsets)
		}
	})
}

func (t transport) collect(all []byte, offsets []int) {
	for rank, posted := range t.board {
		if rank != t.rank {
			receive(block(all, offsets, rank), posted.data)
		}
	}
}

func (t transport) Broadcast(data []byte) {
	t.meet(data, nil, func() {
		if t.rank != 0 {
			receive(data, t.board[0].data)
		}
	})
}

func (t transport) Alltoall(send []byte, sendOffsets []int, recv []byte, recvOffsets []int, meanwhile wire.Work) {
	if meanwhile != nil {
		meanwhile(func() {})
	}
	t.meet(send, sendOffsets, func() {
		for rank, posted := range t.board {
			receive(block(recv, recvOffsets, rank), block(posted.data, posted.offsets, t.rank))
		}
	})
}

func block(buffer []byte, offsets []int, rank int) []byte {
	return buffer[offsets[rank]:offsets[rank+1]]
}

// receive is as strict about lengths as MPI is.
func receive(into, from []byte) {
	if len(into) != len(from) {
		panic(fmt.Sprintf("a message of %d bytes arrived where %d were expected", len(from), len(into)))
	}
	copy(into, from)
}
