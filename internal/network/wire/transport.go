// Package wire moves bytes between ranks, of any length, and times the waiting.
// Packages comm and payload stand on it, and comm/mpi and comm/local carry it.
package wire

// A Transport is the part of MPI that graphmeter needs, on bytes. Rank r's
// block in a buffer is buffer[offsets[r]:offsets[r+1]]. No buffer is longer
// than [MessageLimit].
type Transport interface {
	// Name returns "mpi" or "local".
	Name() string
	Rank() int
	Size() int

	Barrier()
	// Allreduce combines the ranks' words, place by place. All get the very same result.
	Allreduce(words []int64, op Op)
	// Allgather fills in the other ranks' blocks around this rank's.
	Allgather(all []byte, offsets []int)
	// Gather does so on rank 0 alone, where data is the whole buffer.
	// Elsewhere data is the rank's own block.
	Gather(data []byte, offsets []int)
	// Broadcast copies rank 0's data to every rank.
	Broadcast(data []byte)
	// Alltoall sends block r of send to rank r, and receives block r of recv
	// from it. It calls meanwhile, which is nil on all ranks or on none, while the data travels.
	Alltoall(send []byte, sendOffsets []int, recv []byte, recvOffsets []int, meanwhile Work)
	// Transfer starts all sends and receives and waits for them. Only the
	// ranks named take part. Messages between two ranks keep their order.
	Transfer(sends, recvs []Message)
	// Swap is Transfer for messages whose lengths only their senders know. It receives one from each
	// of those ranks, the i-th into place(i, length). Beside that it finds the greatest of the ranks'
	// words, place by place, unless there are none.
	Swap(sends []Message, from []int, place func(i, length int) []byte, greatest []int64)

	// Workers returns the transport among all ranks but rank 0, which gets nil.
	Workers() Transport
	// SetCrowded says whether ranks outnumber cores, so that a waiting rank
	// must sleep. It is the same on all ranks.
	SetCrowded(crowded bool)
}

// An Op says how Allreduce combines two words.
type Op int

// The operations.
const (
	Greatest Op = iota
	SumOfInts
	SumOfFloats
)

// Work goes on beside a transfer. MPI moves data only while it is being called, so the work
// calls progress now and then, on the goroutine that it began on.
type Work func(progress func())

// A Message is data on its way to or from a peer.
type Message struct {
	Peer int
	Data []byte
}

// MessageLimit is the most bytes in one call of a Transport. MPI counts in
// 32-bit integers; longer data goes in rounds.
const MessageLimit = 1 << 30
