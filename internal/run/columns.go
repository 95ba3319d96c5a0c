package run

import (
	"cmp"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/files/values"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/mem"
	"graphmeter/internal/network/shard"
	"graphmeter/kernels"
)

// columnOf moves the values to the ranks that have their ids.
func columnOf(f *fragment.Fragment, k kernels.Kernel, result kernels.Result) values.Column {
	switch k.Kind {
	case kernels.Real:
		return values.Reals(inIDOrder(f, result.Reals))
	case kernels.Label:
		return values.IDs(f.Directory().Lookup(inIDOrder(f, result.Integers)))
	}
	return values.Integers(inIDOrder(f, result.Integers))
}

func rankingOf(f *fragment.Fragment, result kernels.Result) *values.Ranking {
	ranking := values.NewRanking(f.Directory())
	for v, clusters := range result.Clusters {
		for _, cluster := range clusters {
			ranking.Add(f.Index[v], cluster.Score, mem.Cast[uint32](cluster.Members)...)
		}
	}
	for v, items := range result.Items {
		for _, item := range items {
			ranking.Add(f.Index[v], item.Score, uint32(item.ID))
		}
	}
	return ranking
}

// withParents adds a column, in which an unreached vertex has nothing. It is collective.
func withParents(f *fragment.Fragment, column values.Column, parents []uint32) values.Column {
	if !comm.Any(f.Comm(), len(parents) > 0) {
		return column
	}
	parents = inIDOrder(f, parents)
	ids := values.IDs(idsOfParents(f, parents))
	return func(text []byte, i int) []byte {
		if text = column(text, i); parents[i] == kernels.Unreached {
			return text
		}
		return ids(append(text, ' '), i)
	}
}

// idsOfParents gives any id for no parent.
func idsOfParents(f *fragment.Fragment, parents []uint32) ids.Table {
	asked := slices.Clone(parents)
	for i, parent := range asked {
		if parent == kernels.Unreached {
			asked[i] = f.Directory().Bounds.Start(f.Comm().Rank())
		}
	}
	return f.Directory().Lookup(asked)
}

// writeForest writes the edges in the order of their ends.
func writeForest(f *fragment.Fragment, file *outfile.File, edges []kernels.Edge) error {
	sources := make([]uint32, len(edges))
	for i, edge := range edges {
		sources[i] = uint32(edge.From)
	}
	edges = comm.Shuffle(f.Comm(), shard.Address(shard.Route(&f.Directory().Bounds, sources), edges)).Data
	slices.SortFunc(edges, func(a, b kernels.Edge) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) })
	ends, arcs, weights := make([]uint32, 0, 2*len(edges)), make([]csr.Arc, len(edges)), make([]float64, len(edges))
	for i, edge := range edges {
		arcs[i], weights[i] = csr.Arc{From: uint32(len(ends)), To: uint32(len(ends) + 1)}, edge.Weight
		ends = append(ends, uint32(edge.From), uint32(edge.To))
	}
	return values.WriteEdges(file, f.Team(), f.Directory().Lookup(ends), arcs, values.Reals(weights))
}
