package local

import (
	"fmt"
	"sync"

	"graphmeter/internal/network/wire"
)

// A world is the memory that its ranks share.
type world struct {
	job     *job
	board   []posting // by rank, for the collective under way
	workers func() *world

	lock    sync.Mutex
	waiting int
	release chan struct{}
	pipes   map[[2]int]*pipe
}

type posting struct {
	data    []byte
	offsets []int
}

// A pipe leads from one rank to another. It lends the sender's memory.
type pipe struct {
	offers chan [][]byte
	taken  chan struct{}
	unread [][]byte // of the last offer; the receiver's alone
}

func newWorld(j *job, ranks int) *world {
	return &world{
		job: j, board: make([]posting, ranks), release: make(chan struct{}), pipes: map[[2]int]*pipe{},
		workers: sync.OnceValue(func() *world { return newWorld(j, ranks-1) }),
	}
}

func (w *world) pipe(from, to int) *pipe {
	w.lock.Lock()
	defer w.lock.Unlock()
	ends := [2]int{from, to}
	if w.pipes[ends] == nil {
		w.pipes[ends] = &pipe{offers: make(chan [][]byte, 1), taken: make(chan struct{}, 1)}
	}
	return w.pipes[ends]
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

func (t transport) Barrier() {
	if t.Size() == 1 {
		return
	}
	t.lock.Lock()
	release := t.release
	if t.waiting++; t.waiting == t.Size() {
		t.waiting, t.release = 0, make(chan struct{})
		close(release)
	}
	t.lock.Unlock()
	await(t.job, release)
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

func (t transport) Alltoall(send []byte, sendOffsets []int, recv []byte, recvOffsets []int, meanwhile func()) {
	if meanwhile != nil {
		meanwhile()
	}
	t.meet(send, sendOffsets, func() {
		for rank, posted := range t.board {
			receive(block(recv, recvOffsets, rank), block(posted.data, posted.offsets, t.rank))
		}
	})
}

func (t transport) Transfer(sends, recvs []wire.Message) {
	offers := map[*pipe][][]byte{}
	for _, message := range sends {
		p := t.pipe(t.rank, message.Peer)
		offers[p] = append(offers[p], message.Data)
	}
	for p, offer := range offers {
		p.offers <- offer
	}
	for _, message := range recvs {
		p := t.pipe(message.Peer, t.rank)
		if len(p.unread) == 0 {
			p.unread = await(t.job, p.offers)
		}
		receive(message.Data, p.unread[0])
		if p.unread = p.unread[1:]; len(p.unread) == 0 {
			p.taken <- struct{}{}
		}
	}
	for p := range offers {
		await(t.job, p.taken)
	}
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
