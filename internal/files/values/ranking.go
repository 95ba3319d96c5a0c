package values

import (
	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/outfile"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/par"
)

// A Ranking is lines that each give a vertex some other vertices and a score. A vertex's
// lines keep their order.
type Ranking struct {
	lines   [][]rankedLine // by the rank that has the vertex's id
	members [][]uint32
	d       *ids.Directory
}

type rankedLine struct {
	index, members uint32
	score          float64
}

// NewRanking returns one without lines.
func NewRanking(d *ids.Directory) *Ranking {
	return &Ranking{make([][]rankedLine, d.Bounds.Ranks()), make([][]uint32, d.Bounds.Ranks()), d}
}

// Add adds a line. Vertices are given by their indexes.
func (r *Ranking) Add(index uint32, score float64, members ...uint32) {
	home := r.d.Bounds.Owner(index)
	r.lines[home], r.members[home] = append(r.lines[home], rankedLine{index, uint32(len(members)), score}), append(r.members[home], members...)
}

// Write appends the lines of all ranks as "id member… score", in id order. It is collective.
func (r *Ranking) Write(c *comm.Comm, file *outfile.File, team *par.Team) error {
	lines, members := comm.Shuffle(c, comm.Pack(r.lines)).Data, r.d.Lookup(comm.Shuffle(c, comm.Pack(r.members)).Data)
	first := r.d.Bounds.Start(c.Rank())
	next := make([]int, r.d.Bounds.Size(c.Rank())+1)
	for _, line := range lines {
		next[line.index-first+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	type place struct{ line, member int }
	order, member := make([]place, len(lines)), 0
	for i, line := range lines {
		order[next[line.index-first]] = place{i, member}
		next[line.index-first]++
		member += int(line.members)
	}
	return writeLines(file, team, len(lines), func(text []byte, i int) []byte {
		line := lines[order[i].line]
		text = cells.AppendID(text, &r.d.Own, int(line.index-first))
		for m := range int(line.members) {
			text = cells.AppendID(append(text, ' '), &members, order[i].member+m)
		}
		return text
	}, func(text []byte, i int) []byte { return appendReal(text, lines[order[i].line].score) })
}
