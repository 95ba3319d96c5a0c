// Examples has the eight algorithms as vertex programs, and two as subgraph programs, for undirected
// graphs. It is a program of the kind that a user writes, and runs alone or under mpirun:
//
//	go build -tags mpi -o bin/examples ./examples
//	mpirun -np 4 bin/examples pr graph.txt ranks.txt
package main

import (
	"fmt"
	"log"
	"os"

	"graphmeter/comm"
	"graphmeter/comm/mpi"
	"graphmeter/io/graphfile"
	"graphmeter/spmd"
)

var programs = map[string]func(g *spmd.Graph, output string) error{
	"pr": values(pageRank), "sssp": values(shortestPaths), "bc": values(betweenness), "cd": values(coreness),
	"lpa": labels(labelPropagation), "wcc": labels(components),
	"tc": count(triangles), "kc": count(cliques),
	"subgraph-sssp": values(subgraphPaths), "subgraph-wcc": labels(subgraphComponents),
}

func main() {
	if len(os.Args) != 4 || programs[os.Args[1]] == nil {
		log.Fatal("usage: examples pr|lpa|sssp|wcc|bc|cd|tc|kc|subgraph-sssp|subgraph-wcc GRAPH OUTPUT")
	}
	if err := mpi.Run(func(c *comm.Comm) error { return run(c, os.Args[1], os.Args[2], os.Args[3]) }); err != nil {
		log.Fatal(err)
	}
}

func run(c *comm.Comm, name, path, output string) error {
	file, err := graphfile.Open(c, path, graphfile.Options{Directed: graphfile.No})
	if err != nil {
		return err
	}
	g, err := spmd.Load(c, file, spmd.Options{})
	if err != nil {
		return err
	}
	defer g.Free()
	return programs[name](g, output)
}

func values[T any](solve func(*spmd.Graph) ([]T, error)) func(*spmd.Graph, string) error {
	return func(g *spmd.Graph, output string) error {
		found, err := solve(g)
		if err != nil {
			return err
		}
		return spmd.Write(g, output, found)
	}
}

func labels(solve func(*spmd.Graph) ([]spmd.ID, error)) func(*spmd.Graph, string) error {
	return values(func(g *spmd.Graph) ([]string, error) {
		found, err := solve(g)
		return g.Names(found), err
	})
}

func count(solve func(*spmd.Graph) (uint64, error)) func(*spmd.Graph, string) error {
	return func(g *spmd.Graph, output string) error {
		found, err := solve(g)
		if err == nil && g.Comm().Rank() == 0 {
			err = os.WriteFile(output, fmt.Appendln(nil, found), 0o666)
		}
		return g.Comm().Agree(err)
	}
}
