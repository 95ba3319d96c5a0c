package pingpong

import (
	"math"
	"slices"
	"sync"
	"time"

	"graphmeter/comm"
	"graphmeter/internal/cost/model"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/machine/host"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/network/payload"
	"graphmeter/internal/network/wire"
	"graphmeter/results"
)

// CalibrateHost adds to a network the cores that ranks really get, what a message costs them, and how the
// library gathers. It times some exchanges among all ranks, and takes the figures with
// which their replays take as long. All ranks get the result.
func CalibrateHost(c *comm.Comm, n *results.Network) {
	n.Host = &results.Host{}
	n.Host.Cores, n.Host.SharesCores = countCores(c)
	f := fitter{c, model.Machine{Cluster: model.Cluster{Network: n, Hosts: c.Hosts()}, Threads: c.Threads()}}
	w := (*wire.End)(c).All()
	// Long messages keep a link busy for some tens of milliseconds.
	const short, shortRepeats, busy = 8, 25, 0.04
	long := int(min(longest, max(pastEager/2, busy/n.Tw)))

	if c.Size() == 2 { // where the waiting hides all else, and every shape is one message
		n.Host.MessageSeconds = timeSending(c)
		return
	}
	// Many messages at once show their cost, and a chain of few the lag. Each has a little of the other.
	const alternations, longestDelay = 3, 1e-2
	hops := payload.NewExchange(c, comm.Route{Scheme: comm.TwoHop}, payload.Count)
	many, chain := f.try(shortRepeats, swapWithAll(w, short)), f.try(shortRepeats, func() { hops.Swap(nil, nil, &payload.Note{}) })
	for range alternations {
		f.solve(&n.Host.MessageSeconds, max(n.Ts, longestDelay), many)
		f.solve(&n.Host.LagSeconds, max(n.Ts, longestDelay), chain)
	}
	f.solve(&n.Host.LibraryLagSeconds, max(n.Ts, longestDelay), f.try(shortRepeats, func() { comm.Any(c, false) }))
	f.solve(&n.Host.ByteSeconds, n.Tw, f.try(fewestRepeats, swapWithAll(w, long/(c.Size()-1))))
	f.choose(&n.Allgather[0], model.AllgatherShapes, f.try(shortRepeats, allgather(w, short)))
	f.choose(&n.Allgather[1], slices.Concat(model.AllgatherShapes[1:], model.AllgatherShapes[:1]), f.try(fewestRepeats, allgather(w, long/c.Size())))
}

// countCores has one thread work alone, and then all threads of its host at once, or of its machine if that has them all.
func countCores(c *comm.Comm) (cores float64, isShared bool) {
	seats := (*wire.End)(c).Seats()
	isShared = slices.Max(c.Hosts()) > 0 && !slices.ContainsFunc(seats, func(s host.Seat) bool { return s.Machine != seats[0].Machine })
	threads, allowed := 0, 0.0
	if own := seats[c.Rank()]; isShared || own.Host == seats[0].Host {
		threads, allowed = c.Threads(), host.CoreShare(own, seats)
	}
	const trials = 3
	var alone, together float64
	for range trials {
		c.Barrier()
		alone = max(alone, comm.Sum(c, spin(max(0, 1-c.Rank()))))
		together = max(together, comm.Sum(c, spin(threads)))
	}
	const fewest = 0.1
	return max(fewest, min(together/alone, comm.Sum(c, allowed))), isShared
}

// spin returns the work that some threads get done in a fixed time.
func spin(threads int) (work float64) {
	const span, batch = 50 * time.Millisecond, 1 << 12
	var all sync.WaitGroup
	counts, start := make([]seeded.Stream, threads), time.Now()
	for i := range counts {
		all.Go(func() {
			var batches, random seeded.Stream
			for ; time.Since(start) < span; batches++ {
				for range batch {
					random = seeded.Stream(random.Next())
				}
			}
			counts[i] = batches + random%2 // which keeps the loop from being dropped
		})
	}
	all.Wait()
	for _, count := range counts {
		work += float64(count)
	}
	return work
}

// timeSending returns twice the time that rank 0 takes to be rid of a short message: receiving costs about as much.
func timeSending(c *comm.Comm) float64 {
	const repeats = 31
	w, times := (*wire.End)(c).All(), make([]float64, repeats)
	message := []wire.Message{{Peer: 1 - c.Rank(), Data: make([]byte, 8)}}
	for i := range times {
		if c.Rank() == 1 {
			w.Transfer(nil, message)
		}
		start := time.Now()
		w.Transfer(message, nil)
		if times[i] = time.Since(start).Seconds(); c.Rank() == 0 {
			w.Transfer(nil, message)
		}
	}
	return comm.Broadcast(c, []float64{2 * figures.Median(times)})[0]
}

func swapWithAll(w wire.Wire, bytes int) func() {
	var out []wire.Message
	var from []int
	data := make([]byte, bytes)
	for shift := 1; shift < w.Size(); shift++ {
		peer := (w.Rank() + shift) % w.Size()
		out, from = append(out, wire.Message{Peer: peer, Data: data}), append(from, peer)
	}
	slices.Sort(from)
	inbox := make([][]byte, len(from))
	return func() { w.Swap(out, from, inbox, nil) }
}

func allgather(w wire.Wire, bytes int) func() {
	all := wire.Blocks{Data: make([]byte, bytes*w.Size()), Offsets: wire.OffsetsOf(slices.Repeat([]int{bytes}, w.Size()))}
	return func() { w.Allgather(all) }
}

type fitter struct {
	c       *comm.Comm
	machine model.Machine
}

// A trial is how long some exchanges took, and on rank 0 what they were.
type trial struct {
	seconds float64
	scripts []wire.Script
}

func (f fitter) try(repeats int, exchange func()) (t trial) {
	const trials = 5
	var times []float64
	var script wire.Script
	exchange() // makes the connections
	for range trials {
		f.c.Barrier()
		start := time.Now()
		script = (*wire.End)(f.c).Record(func() {
			for range repeats {
				exchange()
			}
		})
		times = append(times, comm.Max(f.c, time.Since(start).Seconds()))
	}
	return trial{figures.Median(times), model.GatherScripts(f.c, script)}
}

// solve finds by bisection the value of a figure, up to some limit, at which a replay is as slow as the trial.
func (f fitter) solve(figure *float64, limit float64, t trial) {
	const halvings = 18
	lo, hi := 0.0, limit
	for i := 0; i < halvings && f.c.Rank() == 0; i++ {
		if *figure = (lo + hi) / 2; f.machine.Replay(t.scripts).Total < t.seconds {
			lo = *figure
		} else {
			hi = *figure
		}
	}
	*figure = comm.Broadcast(f.c, []float64{lo})[0]
}

// choose takes the shape whose replay comes nearest. With few ranks they are alike, and the earlier should then stand.
func (f fitter) choose(shape *string, shapes []string, t trial) {
	const clearlyBetter = 0.05
	best, least := 0, math.Inf(1)
	for i := 0; i < len(shapes) && f.c.Rank() == 0; i++ {
		*shape = shapes[i]
		if off := math.Abs(math.Log(f.machine.Replay(t.scripts).Total / t.seconds)); off < least-clearlyBetter {
			best, least = i, off
		}
	}
	*shape = shapes[comm.Broadcast(f.c, []int{best})[0]]
}
