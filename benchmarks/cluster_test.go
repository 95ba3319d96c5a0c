//go:build mpi

// These take too long or too much memory for a test. Under mpirun, this binary is one rank.
package benchmarks

import (
	"fmt"
	"log"
	"os"
	"runtime/debug"
	"strconv"
	"testing"
	"time"

	"graphmeter/comm"
	"graphmeter/comm/mpi"
	"graphmeter/gen"
	"graphmeter/internal/machine/figures"
	"graphmeter/internal/machine/seeded"
	"graphmeter/internal/network/launcher"
	"graphmeter/internal/network/mpitest"
	"graphmeter/internal/network/payload"
	"graphmeter/kernels"
	"graphmeter/spmd"
)

var programs = map[string]func(c *comm.Comm) error{"large": sendLarge, "again": runAgain, "once": runOnce}

func TestMain(m *testing.M) {
	if _, launched := launcher.Launched(); !launched {
		os.Exit(m.Run())
	}
	if err := mpi.Run(programs[os.Args[1]]); err != nil {
		log.Fatal(err)
	}
}

func launch(b *testing.B, ranks int, args ...string) {
	output, err := mpitest.Command(b, ranks, os.Args[0], args...).CombinedOutput()
	if fmt.Print(string(output)); err != nil {
		b.Fatalf("%d ranks, %v: %v", ranks, args, err)
	}
}

func routeNumber(i int) comm.Route {
	return comm.Route{Scheme: comm.Schemes()[i%4], Form: comm.Forms()[i/4%2]}
}

func ownRoute() comm.Route {
	i, _ := strconv.Atoi(os.Args[2]) // launch wrote it
	return routeNumber(i)
}

// BenchmarkLargeMessage sends one message of more than 2 GiB by each route, and checks every word.
func BenchmarkLargeMessage(b *testing.B) {
	for b.Loop() {
		for i := range 8 {
			launch(b, 2, "large", strconv.Itoa(i))
		}
	}
}

func sendLarge(c *comm.Comm) error {
	const words = (2<<30 + 256<<20) / 8
	x, out := payload.NewExchange(c, ownRoute(), payload.Count), comm.Parcels[uint64]{Offsets: []int{0, 0, 0}}
	if c.Rank() == 1 {
		out = comm.Parcels[uint64]{Data: make([]uint64, words), Offsets: []int{0, words, words}}
		for i := range out.Data {
			out.Data[i] = seeded.Hash(uint64(i))
		}
	}
	c.Barrier()
	start := time.Now()
	var in comm.Parcels[uint64]
	if x.Broadcasts() {
		in = payload.Share(x, out.Data, nil, nil)
	} else {
		in = payload.Deliver(x, out)
	}
	if c.Rank() != 0 {
		return nil
	}
	took, right := time.Since(start), 0
	for i, word := range in.Of(1) {
		if word == seeded.Hash(uint64(i)) {
			right++
		}
	}
	if fmt.Printf("%v: %s in %s\n", ownRoute(), figures.Size(8*int64(right)), figures.Seconds(took.Seconds())); right != words {
		return fmt.Errorf("%d of %d words are right", right, words)
	}
	return nil
}

// BenchmarkSoak launches the eight 200 times, at mixed rank counts and routes. Memory can grow only within
// a process, so it then has them loaded and run 200 times in five launches.
func BenchmarkSoak(b *testing.B) {
	counts := []int{1, 2, 3, 5, 8}
	for b.Loop() {
		for i := range 200 {
			launch(b, counts[i%len(counts)], "once", strconv.Itoa(i))
		}
		for _, ranks := range counts {
			launch(b, ranks, "again")
		}
	}
}

func runOnce(c *comm.Comm) error { return runEight(c, "rmat-small", ownRoute()) }

func runAgain(c *comm.Comm) error {
	const rounds, settled, mostGrowth = 40, 10, 1.1
	var held []int64
	for round := range rounds {
		if err := runEight(c, "S6-Std", routeNumber(round)); err != nil {
			return err
		}
		debug.FreeOSMemory()
		var size, resident int64
		text, _ := os.ReadFile("/proc/self/statm")
		if _, err := fmt.Sscan(string(text), &size, &resident); err != nil {
			return err
		}
		held = append(held, comm.Sum(c, resident*int64(os.Getpagesize())))
	}
	if c.Rank() == 0 {
		fmt.Printf("%d ranks hold %s after %d rounds, and %s after %d\n", c.Size(), figures.Size(held[settled-1]), settled, figures.Size(held[rounds-1]), rounds)
	}
	if float64(held[rounds-1]) > mostGrowth*float64(held[settled-1]) {
		return fmt.Errorf("memory grows: %v", held)
	}
	return nil
}

func runEight(c *comm.Comm, preset string, route comm.Route) error {
	source, _ := gen.Preset(preset, 1)
	g, err := spmd.Load(c, source, spmd.Options{Route: route})
	if err != nil {
		return err
	}
	defer g.Free()
	eight, _ := kernels.Select("all")
	for _, k := range eight {
		if _, err := k.Run(g, kernels.Defaults()); err != nil {
			return err
		}
	}
	return nil
}
