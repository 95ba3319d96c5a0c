package job

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"graphmeter/internal/formats"
	"graphmeter/internal/partition"
	"graphmeter/kernels"
)

// Suit returns the graph as some kernels need it read, or says why one reading cannot serve them all.
func (g Graph) Suit(selected []kernels.Kernel) (Graph, error) {
	method, err := partition.Find(g.Layout.Partition)
	if err != nil {
		return g, err
	}
	for _, k := range selected {
		if err := k.CheckEdgePartition(); err != nil && method.Family != partition.Vertex {
			return g, fmt.Errorf("%s divides edges, but %w", method.Name, err)
		}
		switch isAlone := len(selected) == 1; {
		case k.Kind == kernels.Items && !isAlone:
			return g, errors.New("recommend reads the graph as users and items, so it runs alone")
		case k.Kind == kernels.Items:
			g.File.Directed = formats.Yes
		case k.Kind != kernels.Clusters:
		case g.File.Directed == formats.Yes:
			return g, errors.New("semicluster needs an undirected graph")
		case isAlone:
			g.File.Directed, g.Merge = formats.No, cmp.Or(g.Merge, "sum")
		case g.Merge == "" && slices.ContainsFunc(selected, func(k kernels.Kernel) bool { return k.Name == "sssp" }):
			return g, errors.New("semicluster adds the weights of parallel edges, and sssp takes the lightest; run them apart, or choose with --merge")
		default:
			g.Merge = cmp.Or(g.Merge, "sum")
		}
	}
	return g, nil
}
