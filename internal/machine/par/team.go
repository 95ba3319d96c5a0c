// Package par spreads loops over the threads of one rank.
package par

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"
)

// linger is how long an idle thread polls before it leaves or sleeps. Waking a
// thread costs about this much, and kernels start thousands of short loops.
const linger = 200 * time.Microsecond

// A Team is the calling goroutine, as worker 0, and its helpers. Helpers end by
// themselves when work stops coming. Loops of one team must not nest.
type Team struct {
	present []atomic.Bool // by worker
	current atomic.Pointer[loop]
}

// NewTeam returns a team of that many workers.
func NewTeam(size int) *Team { return &Team{present: make([]atomic.Bool, max(size, 1))} }

// Size returns the number of workers.
func (t *Team) Size() int { return len(t.present) }

// Each calls body once for every task in [0, tasks), in order of their start.
// A panic in body reaches the caller once the other tasks have ended.
func (t *Team) Each(tasks int, body func(worker, task int)) {
	if tasks <= 1 || t.Size() == 1 {
		for task := range tasks {
			body(0, task)
		}
		return
	}
	l := &loop{tasks: int64(tasks), body: body, done: make(chan struct{})}
	t.current.Store(l)
	for worker := 1; worker < min(t.Size(), tasks); worker++ {
		if !t.present[worker].Swap(true) {
			go t.help(worker)
		}
	}
	l.work(0)
	l.wait()
	t.current.Store(nil)
	if failure := l.failure.Load(); failure != nil {
		panic(*failure)
	}
}

// For calls body on consecutive ranges of [0, n), each at most grain long.
func (t *Team) For(n, grain int, body func(worker, lo, hi int)) {
	t.Each((n+grain-1)/grain, func(worker, task int) {
		body(worker, task*grain, min(n, (task+1)*grain))
	})
}

func (t *Team) help(worker int) {
	var last *loop
	for {
		for idleSince := time.Now(); time.Since(idleSince) < linger; runtime.Gosched() {
			if l := t.current.Load(); l != nil && l != last {
				l.work(worker)
				last, idleSince = l, time.Now()
			}
		}
		// A loop that began just now still counts on this helper.
		t.present[worker].Store(false)
		if l := t.current.Load(); l == nil || l == last || t.present[worker].Swap(true) {
			return
		}
	}
}

type loop struct {
	tasks    int64
	body     func(worker, task int)
	next     atomic.Int64
	finished atomic.Int64
	failure  atomic.Pointer[error]
	done     chan struct{}
}

func (l *loop) work(worker int) {
	taken := int64(0)
	for task := l.next.Add(1) - 1; task < l.tasks; task = l.next.Add(1) - 1 {
		taken++
		if l.failure.Load() == nil {
			l.run(worker, int(task))
		}
	}
	if taken > 0 && l.finished.Add(taken) == l.tasks {
		close(l.done)
	}
}

func (l *loop) run(worker, task int) {
	defer func() {
		if cause := recover(); cause != nil {
			failure := PanicError(cause)
			l.failure.CompareAndSwap(nil, &failure)
		}
	}()
	l.body(worker, task)
}

func (l *loop) wait() {
	for start := time.Now(); l.finished.Load() < l.tasks; {
		if time.Since(start) > linger {
			<-l.done
		}
	}
}

// PanicError describes a recovered panic. An error that was raised on purpose
// stays as it is; anything else is a fault of the program and gets its stack.
func PanicError(cause any) error {
	if err, isError := cause.(error); isError {
		if _, isFault := cause.(runtime.Error); !isFault {
			return err
		}
	}
	return Fault{fmt.Sprintf("%v\n%s", cause, debug.Stack())}
}

// A Fault is a panic that nobody meant.
type Fault struct {
	// Detail has the cause and the stack.
	Detail string
}

func (f Fault) Error() string { return "internal error: " + f.Detail }
