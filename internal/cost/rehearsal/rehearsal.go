// Package rehearsal runs any number of ranks on the processes of a job, so that they can be counted.
package rehearsal

import (
	"encoding/binary"
	"errors"
	"slices"
	"sync"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/shard"
	"graphmeter/internal/network/wire"
)

// Run calls body on a rank of one thread for each of the hosts, which it pretends to be on. Each real
// rank runs a stretch of them, and real rank 0 the first. It is collective, and all return the same error.
func Run(c *comm.Comm, hosts []int, body func(*comm.Comm) error) error {
	pretend := func(c *comm.Comm) error {
		(*wire.End)(c).SetHosts(hosts)
		(*wire.End)(c).SetThreads(1)
		return body(c)
	}
	if c.Size() == 1 {
		return local.Run(len(hosts), pretend)
	}
	starts := make([]uint32, c.Size()+1)
	for rank := range starts {
		starts[rank] = uint32((len(hosts)*rank + c.Size() - 1) / c.Size())
	}
	s := &stage{job: c, bounds: shard.New(starts), outbox: make([][]byte, c.Size())}
	s.first, s.boxes = int(starts[c.Rank()]), make([]box, s.bounds.Size(c.Rank()))
	s.idle.L, s.running, s.unfinished = &s.lock, len(s.boxes), len(s.boxes)
	for i := range s.boxes {
		s.boxes[i].letters, s.boxes[i].bell.L, s.boxes[i].awaited = map[int][][]byte{}, &s.lock, nobody
	}
	var actors sync.WaitGroup
	defer actors.Wait()
	for i := range s.boxes {
		actors.Go(func() { s.act(transport{s, 0, s.first + i, len(hosts)}, pretend) })
	}
	return s.carryMail()
}

// A stage is the pretended ranks of one real rank. Only that may call MPI, so it carries their mail whenever
// all of them wait.
type stage struct {
	job    *comm.Comm
	bounds shard.Bounds
	first  int

	lock                sync.Mutex
	idle                sync.Cond
	boxes               []box
	outbox              [][]byte // by real rank
	running, unfinished int
	err                 error
	isOver              bool
}

type box struct {
	letters map[int][][]byte // by sender
	awaited int
	bell    sync.Cond
}

const nobody = -1

var errUnwound = errors.New("another rank failed")

func (s *stage) act(t transport, body func(*comm.Comm) error) {
	var err error
	defer func() {
		if cause := recover(); cause != nil {
			err = par.PanicError(cause)
		}
		s.lock.Lock()
		defer s.lock.Unlock()
		if s.unfinished--; s.err == nil {
			s.err = err
		}
		s.pause()
	}()
	err = body((*comm.Comm)(wire.Join(t)))
}

func (s *stage) pause() {
	if s.running--; s.running == 0 {
		s.idle.Signal()
	}
}

func (s *stage) carryMail() error {
	s.lock.Lock()
	defer s.lock.Unlock()
	for {
		for s.running > 0 {
			s.idle.Wait()
		}
		if err := s.job.Agree(s.err); err != nil || !comm.Any(s.job, s.unfinished > 0) {
			s.isOver = true
			for i := range s.boxes {
				s.boxes[i].bell.Signal()
			}
			return err
		}
		for mail := comm.Shuffle(s.job, comm.Pack(s.outbox)).Data; len(mail) > 0; {
			from, n := binary.Uvarint(mail)
			to, data, rest := payload.CutRecord(mail[n:])
			s.deliver(int(from), int(to), data)
			mail = rest
		}
		clear(s.outbox)
	}
}

func (s *stage) deliver(from, to int, data []byte) {
	b := &s.boxes[to-s.first]
	if b.letters[from] = append(b.letters[from], data); b.awaited == from {
		b.awaited, s.running = nobody, s.running+1
		b.bell.Signal()
	}
}

func (s *stage) send(from, to int, data []byte) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if owner := s.bounds.Owner(uint32(to)); owner != s.job.Rank() {
		s.outbox[owner] = payload.AppendRecord(binary.AppendUvarint(s.outbox[owner], uint64(from)), uint32(to), data)
	} else {
		s.deliver(from, to, slices.Clone(data))
	}
}

func (s *stage) receive(from, to int) []byte {
	s.lock.Lock()
	defer s.lock.Unlock()
	b := &s.boxes[to-s.first]
	if len(b.letters[from]) == 0 {
		b.awaited = from
		s.pause()
	}
	for len(b.letters[from]) == 0 {
		if s.isOver {
			panic(errUnwound)
		}
		b.bell.Wait()
	}
	queue := b.letters[from]
	if b.letters[from] = queue[1:]; len(queue) == 1 {
		delete(b.letters, from)
	}
	return queue[0]
}
