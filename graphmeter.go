// Package graphmeter runs graph analytics across ranks. This package has no names of its own:
//
//   - comm/mpi and comm/local start a job, and comm has its collectives;
//   - io/graphfile, gen and io/edges are the sources of a graph, and spmd loads one;
//   - kernels has the algorithms, and spmd/vertex runs yours;
//   - results defines what the commands print.
package graphmeter

import (
	"embed"

	"graphmeter/internal/bench/usability"
)

// The command usability shows a model the very API, guide and examples that users see.
//
//go:embed spmd/*.go spmd/vertex/*.go docs/writing-an-algorithm.md examples/*.go
var files embed.FS

func init() { usability.Shipped = files }
