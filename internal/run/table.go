package run

import (
	"errors"
	"slices"

	"graphmeter/internal/files/columnar"
	"graphmeter/internal/files/values"
	"graphmeter/internal/fragment"
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/network/shard"
	"graphmeter/kernels"
)

func hasColumn(k kernels.Kernel) bool {
	return k.Kind == kernels.Real || k.Kind == kernels.Whole || k.Kind == kernels.Label
}

// CheckTable refuses a table that cannot be written, or would have no values.
func (r Order) CheckTable() error {
	if r.Table == "" {
		return nil
	}
	if !slices.ContainsFunc(r.Kernels, hasColumn) {
		return errors.New("--table needs an algorithm with one value for each vertex; -o writes the others")
	}
	return values.CheckTablePath(r.Table)
}

// A table gathers the kernels' columns, on the ranks that have their ids.
type table struct {
	OptionalFile
	path   string
	fields []values.Field
}

// add is collective.
func (t *table) add(task Task, result kernels.Result) {
	if t.File == nil || !hasColumn(task.Kernel) {
		return
	}
	f := task.Fragment
	directory, isSearch := f.Directory(), traits.Of(task).Reads("target")
	ends := columnar.KindOfIDs(directory.Named())
	if t.fields == nil {
		t.fields = []values.Field{{Column: columnar.Column{Name: "id", Kind: ends}, IDs: &directory.Own}}
	}
	field := values.Field{Column: columnar.Column{Name: task.Name, Kind: columnar.Real}}
	switch task.Kind {
	case kernels.Real:
		field.Reals = inIDOrder(f, result.Reals)
	case kernels.Label:
		field.Kind, field.IDs = ends, new(directory.Lookup(inIDOrder(f, result.Integers)))
	default:
		field.Kind, field.Integers, field.MayLack = columnar.Whole, inIDOrder(f, result.Integers), isSearch
	}
	if t.fields = append(t.fields, field); isSearch && task.Params.Parents {
		parents := inIDOrder(f, result.Parents)
		t.fields = append(t.fields, values.Field{Column: columnar.Column{Name: task.Name + "_parent", Kind: ends, MayLack: true}, Integers: parents, IDs: new(idsOfParents(f, parents))})
	}
}

func inIDOrder[T any](f *fragment.Fragment, owned []T) []T {
	return shard.Store(f.Comm(), &f.Directory().Bounds, f.Index[:f.Owned], owned)
}

// write leaves the old file alone if no kernel has given a column.
func (t *table) write(f *fragment.Fragment) error {
	if t.fields == nil {
		t.Discard()
		t.File = nil
		return nil
	}
	t.j.Begin("writing the table")
	if err := values.WriteTable(t.j.Comm, f.Team(), t.File, t.path, t.fields); err != nil {
		return err
	}
	return t.File.Seal()
}
