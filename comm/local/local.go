// Package local runs ranks as goroutines of one process. It needs no MPI, and
// the race detector sees all ranks.
package local

import (
	"errors"
	"sync"

	"graphmeter/comm"
	"graphmeter/internal/machine/par"
	"graphmeter/internal/network/wire"
)

// Run calls body on each of that many ranks, and returns the first error or
// panic. Ranks that wait for a failed rank are unwound.
func Run(ranks int, body func(*comm.Comm) error, options ...comm.Option) error {
	if ranks < 1 {
		return errors.New("a job needs at least one rank")
	}
	j := &job{failed: make(chan struct{})}
	w := newWorld(j, ranks)
	var running sync.WaitGroup
	for rank := range ranks {
		running.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					j.fail(par.PanicError(cause))
				}
			}()
			c := (*comm.Comm)(wire.Join(transport{w, rank}))
			for _, option := range options {
				option(c)
			}
			if err := body(c); err != nil {
				j.fail(err)
			}
		})
	}
	running.Wait()
	return j.err
}

type job struct {
	once   sync.Once
	err    error
	failed chan struct{}
}

func (j *job) fail(err error) {
	j.once.Do(func() {
		j.err = err
		close(j.failed)
	})
}

var errUnwound = errors.New("another rank failed")

// await receives from a channel, or unwinds this rank if the job fails first.
func await[T any](j *job, channel <-chan T) T {
	select {
	case value := <-channel:
		return value
	case <-j.failed:
	}
	// Ranks that agreed on an error all leave through their last collective.
	select {
	case value := <-channel:
		return value
	default:
		panic(errUnwound)
	}
}
