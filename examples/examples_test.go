package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"graphmeter/comm"
	"graphmeter/comm/local"
	"graphmeter/gen"
	"graphmeter/internal/cli"
	"graphmeter/internal/fragment/engine"
	"graphmeter/kernels"
	"graphmeter/spmd"
)

// Each example gives the answer of its kernel, on several ranks.
func TestExamplesAgreeWithTheKernels(t *testing.T) {
	folder := t.TempDir()
	graph, got, want := filepath.Join(folder, "graph.txt"), filepath.Join(folder, "got"), filepath.Join(folder, "want")
	graphmeter := func(args ...string) {
		t.Helper()
		if status := cli.Main(args); status != 0 {
			t.Errorf("%v exits with %d", args, status)
		}
	}
	graphmeter("gen", "rmat", "--scale", "7", "--graph500", "-o", graph)
	for name := range programs {
		if err := local.Run(3, func(c *comm.Comm) error { return run(c, name, graph, got) }); err != nil {
			t.Fatal(err)
		}
		name = strings.TrimPrefix(name, "subgraph-")
		graphmeter("run", name, graph, "-o", want)
		graphmeter("check", name, got, want, "--tolerance", "1e-9")
	}
}

// With -v, this shows the guide's table.
func TestSubgraphProgramsSpareSupersteps(t *testing.T) {
	for _, ranks := range []int{4, 16} {
		supersteps := map[string]int{}
		for _, name := range []string{"sssp", "subgraph-sssp", "wcc", "subgraph-wcc"} {
			if err := local.Run(ranks, func(c *comm.Comm) error {
				g, err := spmd.Load(c, gen.Grid{Side: 200, Seed: 1}, spmd.Options{})
				if err != nil {
					return err
				}
				defer g.Free()
				if err = programs[name](g, os.DevNull); c.Rank() == 0 {
					supersteps[name] = (*engine.Handle)(g).Exchange().Traffic().Supersteps
				}
				return err
			}); err != nil {
				t.Fatal(err)
			}
		}
		t.Log(ranks, "ranks:", supersteps)
		for _, name := range []string{"sssp", "wcc"} {
			if few := supersteps["subgraph-"+name]; few < ranks || 4*few > supersteps[name] {
				t.Errorf("%s on %d ranks: %v", name, ranks, supersteps)
			}
		}
	}
}

func TestTheGuideShowsTheExample(t *testing.T) {
	guide, guideErr := os.ReadFile("../docs/writing-an-algorithm.md")
	source, sourceErr := os.ReadFile("pr.go")
	_, function, _ := bytes.Cut(source, []byte("\n)\n\n"))
	if err := errors.Join(guideErr, sourceErr); err != nil || len(function) == 0 || !bytes.Contains(guide, function) {
		t.Errorf("the guide does not have pr.go as it is (%v)", err)
	}
}

// BenchmarkPageRank holds the vertex program against the kernel, on S7-Std.
func BenchmarkPageRank(b *testing.B) {
	source, _ := gen.Preset("S7-Std", 1)
	tuned, _ := kernels.Select("pr")
	if err := local.Run(1, func(c *comm.Comm) error {
		g, err := spmd.Load(c, source, spmd.Options{Needs: spmd.InEdges})
		if err != nil {
			return err
		}
		defer g.Free()
		var program, kernel time.Duration
		for err == nil && b.Loop() { // in turns, so that the machine's drift touches both
			start := time.Now()
			_, programErr := pageRank(g)
			between := time.Now()
			_, kernelErr := tuned[0].Run(g, kernels.Defaults())
			program, kernel, err = program+between.Sub(start), kernel+time.Since(between), errors.Join(programErr, kernelErr)
		}
		b.ReportMetric(float64(program)/float64(kernel), "program/kernel")
		return err
	}); err != nil {
		b.Fatal(err)
	}
}
