package pingpong

import (
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/network/payload"
)

// timeStep returns the median time of a superstep, after one to warm up.
func timeStep(c *comm.Comm, route comm.Route, repeats int, step func(*payload.Exchange)) float64 {
	x := payload.NewExchange(c, route, payload.Isolate)
	times := make([]float64, 1+repeats)
	for i := range times {
		step(x)
		times[i] = comm.Max(c, x.Traffic().Steps[i].Transfer.Seconds())
	}
	return figures.Median(times[1:])
}

// timeAllToAll has every rank send a word to every other.
func timeAllToAll(c *comm.Comm) float64 {
	const repeats = 15
	words := comm.Pack(slices.Repeat([][]uint64{{0}}, c.Size()))
	return timeStep(c, comm.Route{Form: comm.Explicit}, repeats, func(x *payload.Exchange) { payload.Deliver(x, words) })
}

// timeBroadcast uses that, under mw, a superstep in which only the master has a
// block is the library's broadcast and nothing else.
func timeBroadcast(c *comm.Comm, bytes int64) float64 {
	offsets := slices.Repeat([]int{int(bytes)}, c.Size()+1)
	offsets[0] = 0
	block := make([]byte, offsets[c.Rank()+1]-offsets[c.Rank()])
	return timeStep(c, comm.Route{Scheme: comm.MasterWorker}, fewestRepeats, func(x *payload.Exchange) { payload.Share(x, block, offsets, nil) })
}
