package spmd

import (
	"fmt"

	"graphmeter/comm"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/files/values"
)

// Gather takes a value for each owned vertex, and returns those of all vertices on rank 0,
// by ID. Other ranks get none. T must hold no pointers. It is collective.
func Gather[T any](g *Graph, owned []T) []T {
	if err := g.checkCount(len(owned)); err != nil {
		panic(err)
	}
	ids, all := comm.Gather(g.Comm(), g.Owned()).Data, comm.Gather(g.Comm(), owned).Data
	byID := make([]T, len(all))
	for i, id := range ids {
		byID[id] = all[i]
	}
	return byID
}

// Write takes a value for each owned vertex, and writes a "name value" line for every vertex,
// in order. The file appears whole or not at all, and "-" is standard output. Values are printed
// as by fmt's %v, so IDs are best passed through [Graph.Names]. It is collective, and all ranks
// return the same error.
func Write[T any](g *Graph, path string, owned []T) error {
	if err := g.Comm().Agree(g.checkCount(len(owned))); err != nil {
		return err
	}
	file, err := outfile.Create(g.Comm(), path)
	if err != nil {
		return err
	}
	defer file.Discard()
	x := g.exchange()
	texts := values.StoreTexts(g.Comm(), x.Directory(), x.Index[:x.Owned], func(text []byte, v int) []byte { return fmt.Append(text, owned[v]) })
	if err := values.Write(file, x.Team(), x.Directory().Own, texts); err != nil {
		return err
	}
	return file.Commit()
}

func (g *Graph) checkCount(values int) error {
	if owned := len(g.Owned()); values != owned {
		return fmt.Errorf("there are %d values, but the rank owns %d vertices; they go in the order of Owned", values, owned)
	}
	return nil
}
