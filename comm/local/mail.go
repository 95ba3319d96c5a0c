package local

import (
	"sync"
	"sync/atomic"

	"graphmeter/internal/network/wire"
)

// A mailbox holds the messages for a rank. They stay in their senders' memory until they are taken.
type mailbox struct {
	lock    sync.Mutex
	letters map[int][][]byte // by sender
	// lent counts this rank's own messages that are not yet taken.
	lent atomic.Int64
	// bell rings when a letter comes, and when the last that was lent is back.
	bell chan struct{}
}

func (m *mailbox) ring() {
	select {
	case m.bell <- struct{}{}:
	default:
	}
}

func (m *mailbox) add(from int, data []byte) {
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.letters == nil {
		m.letters = map[int][][]byte{}
	}
	m.letters[from] = append(m.letters[from], data)
	m.ring()
}

func (m *mailbox) remove(from int) (data []byte, found bool) {
	m.lock.Lock()
	defer m.lock.Unlock()
	queue := m.letters[from]
	if len(queue) == 0 {
		return nil, false
	}
	if m.letters[from] = queue[1:]; len(queue) == 1 {
		delete(m.letters, from)
	}
	return queue[0], true
}

func (t transport) Transfer(sends, recvs []wire.Message) {
	from := make([]int, len(recvs))
	for i, message := range recvs {
		from[i] = message.Peer
	}
	t.Swap(sends, from, func(i, _ int) []byte { return recvs[i].Data }, nil)
}

func (t transport) Swap(sends []wire.Message, from []int, place func(i, length int) []byte, greatest []int64) {
	own := &t.mailboxes[t.rank]
	own.lent.Add(int64(len(sends)))
	for _, message := range sends {
		t.mailboxes[message.Peer].add(t.rank, message.Data)
	}
	if len(greatest) > 0 {
		t.Allreduce(greatest, wire.Greatest)
	}
	for i, peer := range from {
		data, found := own.remove(peer)
		for ; !found; data, found = own.remove(peer) {
			await(t.job, own.bell)
		}
		receive(place(i, len(data)), data)
		if sender := &t.mailboxes[peer]; sender.lent.Add(-1) == 0 {
			sender.ring()
		}
	}
	for own.lent.Load() > 0 {
		await(t.job, own.bell)
	}
}
