package kernels

import (
	"fmt"
	"slices"
	"strconv"

	"graphmeter/internal/files/cells"
	"graphmeter/internal/fragment"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/graph/whole"
)

// Named finds the vertices that the kernel's parameters name. It is collective.
func (r row) Named(f *fragment.Fragment, p Params) (found whole.Named, err error) {
	if r.Reads(sourceFlag.Flag) && (p.Sources == 0 || !r.Reads(sourcesFlag.Flag)) {
		found.Source, err = f.Directory().Source(p.Source)
	}
	if err == nil && r.Reads(targetFlag.Flag) {
		found.Target, err = p.target(f)
	}
	if err == nil && r.Reads(restartFlag.Flag) {
		found.Restart, err = p.restart(f)
	}
	return found, err
}

// ownedSource returns the source's local id on its owner, and nothing elsewhere.
func (p Params) ownedSource(f *fragment.Fragment) ([]uint32, error) {
	index, err := f.Directory().Source(p.Source)
	if err != nil {
		return nil, err
	}
	return ifOwned(f, index), nil
}

func ifOwned(f *fragment.Fragment, index uint32) []uint32 {
	if v := slices.Index(f.Index[:f.Owned], index); v >= 0 {
		return []uint32{uint32(v)}
	}
	return nil
}

func (p Params) target(f *fragment.Fragment) (uint32, error) {
	if p.Target == "" {
		return Unreached, nil
	}
	index, found := f.Directory().Find(p.Target)
	if !found {
		return 0, fmt.Errorf("the target %q is not a vertex of the graph", p.Target)
	}
	return index, nil
}

// restart returns distinct indexes, ascending.
func (p Params) restart(f *fragment.Fragment) ([]uint32, error) {
	if p.Restart == "" {
		return nil, nil
	}
	fields, err := cells.Split(nil, []byte(p.Restart), ',')
	if err != nil {
		return nil, fmt.Errorf("in the list of restart vertices, %w", err)
	}
	absent := func(id []byte) error { return fmt.Errorf("the restart vertex %s is not in the graph", cells.Quote(id)) }
	var list ids.Table
	for _, field := range fields {
		if f.Directory().Named() {
			list.Names = append(list.Names, string(field))
		} else if number, err := strconv.ParseInt(string(field), 10, 64); err == nil {
			list.Numbers = append(list.Numbers, number)
		} else {
			return nil, absent(field)
		}
	}
	indexes := f.Directory().Indexes(f.Team(), list)
	if i := slices.Index(indexes, ids.Absent); i >= 0 {
		return nil, absent(fields[i])
	}
	slices.Sort(indexes)
	return slices.Compact(indexes), nil
}
