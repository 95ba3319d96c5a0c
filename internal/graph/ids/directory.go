package ids

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"graphmeter/comm"
	"graphmeter/internal/network/shard"
)

// A Table is a list of ids: all numbers or all names.
type Table struct {
	Numbers []int64
	Names   []string
	// A directory's numbers are not listed if they follow each other without a gap: they are this many from first.
	first int64
	run   int
}

// Number returns id i, if ids are numbers.
func (t *Table) Number(i int) int64 {
	if t.run > 0 {
		return t.first + int64(i)
	}
	return t.Numbers[i]
}

func (t *Table) listed() []int64 {
	numbers := t.Numbers
	if t.run > 0 {
		numbers = make([]int64, t.run)
	}
	for i := range t.run {
		numbers[i] = t.Number(i)
	}
	return numbers
}

// Text returns id i as the user wrote it.
func (t *Table) Text(i int) string {
	if t.Names != nil {
		return t.Names[i]
	}
	return strconv.FormatInt(t.Number(i), 10)
}

// Len returns the number of ids.
func (t *Table) Len() int { return len(t.Numbers) + len(t.Names) + t.run }

// Append adds the ids of another table.
func (t *Table) Append(other Table) {
	t.Numbers, t.Names = append(t.Numbers, other.listed()...), append(t.Names, other.Names...)
}

// Pick returns the ids at some places.
func (t *Table) Pick(places []int) (picked Table) {
	for _, i := range places {
		if t.Names != nil {
			picked.Names = append(picked.Names, t.Names[i])
		} else {
			picked.Numbers = append(picked.Numbers, t.Number(i))
		}
	}
	return picked
}

// Codes returns the numbers by which a sink knows the ids, given its way to intern a name.
func (t Table) Codes(intern func(name []byte) int64) []int64 {
	codes := t.listed()
	for _, name := range t.Names {
		codes = append(codes, intern([]byte(name)))
	}
	return codes
}

// A Directory leads from indexes to ids. Each rank keeps one range of it.
type Directory struct {
	Bounds shard.Bounds
	// Own holds the ids of this rank's range, in order.
	Own   Table
	comm  *comm.Comm
	named bool
	// twoSided has the ids in two sorted runs. Indexes does not know that.
	twoSided bool
}

// NewDirectory returns the directory in which this rank has those ids, in order.
func NewDirectory(c *comm.Comm, bounds shard.Bounds, own Table, named bool) *Directory {
	if n := len(own.Numbers); n > 0 && uint64(own.Numbers[n-1]-own.Numbers[0]) == uint64(n-1) {
		own = Table{first: own.Numbers[0], run: n}
	}
	return &Directory{Bounds: bounds, Own: own, comm: c, named: named}
}

// Len returns the number of vertices.
func (d *Directory) Len() int { return int(d.Bounds.Start(d.Bounds.Ranks())) }

// Named reports whether the ids are strings.
func (d *Directory) Named() bool { return d.named }

// Find returns the index of an id, given as text: of the later, if two sides have it. It is collective.
func (d *Directory) Find(id string) (index uint32, found bool) {
	var at int
	if d.named {
		at, found = search(d, d.Own.Names, id)
	} else if number, err := strconv.ParseInt(id, 10, 64); err == nil && d.Own.run > 0 {
		at, found = int(number-d.Own.first), uint64(number-d.Own.first) < uint64(d.Own.run)
	} else if err == nil {
		at, found = search(d, d.Own.Numbers, number)
	}
	answer := -1
	if found {
		answer = int(d.Bounds.Start(d.comm.Rank())) + at
	}
	answer = comm.Max(d.comm, answer)
	return uint32(answer), answer >= 0
}

func search[K key](d *Directory, own []K, id K) (at int, found bool) {
	if !d.twoSided {
		return slices.BinarySearch(own, id)
	}
	at = len(own) - 1
	for at >= 0 && own[at] != id {
		at--
	}
	return at, at >= 0
}

// Source returns the index at which a search starts: that of the id or, without one, of 0
// if that vertex exists, else of the smallest id. It is collective.
func (d *Directory) Source(id string) (uint32, error) {
	switch index, found := d.Find(cmp.Or(id, "0")); {
	case found:
		return index, nil
	case id == "":
		return 0, nil
	}
	return 0, fmt.Errorf("the source %q is not a vertex of the graph", id)
}

// Lookup returns the ids at those indexes. It is collective.
func (d *Directory) Lookup(indexes []uint32) Table {
	c := d.comm
	if c.Size() == 1 && !d.named {
		numbers := make([]int64, len(indexes))
		for i, index := range indexes {
			numbers[i] = d.Own.Number(int(index))
		}
		return Table{Numbers: numbers}
	}
	if !d.named {
		return Table{Numbers: shard.Ask(&d.Bounds, c.Rank(), indexes, d.Own.listed(), shard.Plain[uint32](c), shard.Plain[int64](c))}
	}
	answer := func(out comm.Parcels[string]) comm.Parcels[string] { return shuffleNames(c, out) }
	return Table{Names: shard.Ask(&d.Bounds, c.Rank(), indexes, d.Own.Names, shard.Plain[uint32](c), answer)}
}
