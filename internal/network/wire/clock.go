package wire

import (
	"sync/atomic"
	"time"
)

// A clock runs while its rank communicates. Other goroutines may look at it.
type clock struct {
	origin time.Time
	total  time.Duration
	// since is the time from origin to the start of the call under way, or 0.
	since atomic.Int64
}

func (c *clock) start() *clock {
	c.since.Store(int64(max(1, time.Since(c.origin))))
	return c
}

func (c *clock) stop() {
	c.total += c.running()
	c.since.Store(0)
}

func (c *clock) running() time.Duration {
	if since := time.Duration(c.since.Load()); since > 0 {
		return time.Since(c.origin) - since
	}
	return 0
}
