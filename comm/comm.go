// Package comm joins the ranks of a job. Package mpi or package local starts them,
// and gives each its [Comm].
//
// Every operation is collective: all ranks call it, in the same order, from the
// goroutine that they began on. Element types must hold no pointers. A failure of the
// transport ends the whole job, so no operation returns one.
package comm

import (
	"errors"
	"slices"

	"graphmeter/internal/network/wire"
)

// A Comm is one rank's end of a job.
type Comm wire.End

func (c *Comm) end() *wire.End  { return (*wire.End)(c) }
func (c *Comm) wire() wire.Wire { return c.end().All() }

// An Option changes a default of each rank.
type Option func(*Comm)

// WithThreads sets the threads of a rank. Zero keeps the default.
func WithThreads(threads int) Option {
	return func(c *Comm) {
		if threads > 0 {
			c.end().SetThreads(threads)
		}
	}
}

// Rank returns this rank's number, from 0.
func (c *Comm) Rank() int { return c.wire().Rank() }

// Size returns the number of ranks.
func (c *Comm) Size() int { return c.wire().Size() }

// Threads returns how many threads this rank should keep busy: by default the
// cores that it may use, divided among the ranks that share them.
func (c *Comm) Threads() int { return c.end().Threads() }

// Hosts returns each rank's host, numbered from 0 in order of appearance.
func (c *Comm) Hosts() []int { return slices.Clone(c.end().Hosts()) }

// Barrier returns once every rank has called it.
func (c *Comm) Barrier() { c.wire().Barrier() }

// Agree makes an error collective. If any rank passes one, every rank gets that
// of the lowest such rank; otherwise all get nil.
func (c *Comm) Agree(err error) error {
	failed := c.Size()
	if err != nil {
		failed = c.Rank()
	}
	if failed = Min(c, failed); failed == c.Size() {
		return nil
	}
	var text []byte
	if failed == c.Rank() {
		text = []byte(err.Error())
	}
	message := string(Concat(c, text).Data)
	if err != nil && err.Error() == message {
		return err
	}
	return errors.New(message)
}
