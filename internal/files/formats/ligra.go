package formats

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/input"
	"graphmeter/internal/machine/par"
)

// Ligra's AdjacencyGraph (from the Problem Based Benchmark Suite) is words between
// any blanks: the name, n, m, n offsets, m targets from 0 and, if the name is
// WeightedAdjacencyGraph, m weights. It does not say whether it is directed.

var ligraHeader = regexp.MustCompile(`^\s*(Weighted)?AdjacencyGraph\s+(\d+)\s+(\d+)\s`)

func isLigra(f *File) bool {
	return bytes.HasPrefix(bytes.TrimPrefix(f.firstLine("").text, []byte("Weighted")), []byte("AdjacencyGraph"))
}

type ligra struct {
	vertices, arcs int64
	weighted       bool
}

func openLigra(f *File, c *comm.Comm) error {
	match := ligraHeader.FindSubmatch(f.in.Head)
	if match == nil {
		return f.headError(f.firstLine(""), "expected AdjacencyGraph or WeightedAdjacencyGraph, and the numbers of vertices and edges")
	}
	sizes, err := wholes(match[2:])
	if err != nil {
		return f.headError(f.firstLine(""), "the size %w", err)
	}
	g := ligra{sizes[0], min(sizes[1], 1<<52), len(match[1]) > 0}
	if err := f.promise(c, g.vertices, min(g.vertices, math.MaxInt32)+g.arcs, 2); err != nil {
		return err
	}
	// The header may end within a line.
	skip := len(match[0]) - 1
	f.read = func(r *reading) error { return g.read(r, skip) }
	return nil
}

// A run is consecutive numbers of one section. The parts of an arc lie far apart
// in the file, so runs travel to the rank that has their places.
type run struct {
	section int
	first   int64
	values  []float64
}

const (
	offsetSection = iota
	targetSection
	weightSection
)

func (g ligra) read(r *reading, skip int) error {
	found := par.NewPrivate[[]run](r.team)
	words, err := r.in.Run(r.c, r.team, input.Scan{Skip: skip, Count: countWords, Parse: func(worker int, block input.Block) (int, error) {
		return g.parse(found.Of(worker), block)
	}})
	if err != nil {
		return err
	}
	promised := g.vertices + g.arcs
	if g.weighted {
		promised += g.arcs
	}
	if err := r.expect("numbers", promised, words); err != nil {
		return err
	}
	runs := par.Drain(nil, found)
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.first, b.first) })
	offsets := comm.Concat(r.c, regroup(r.c, runs, offsetSection, g.vertices)).Data
	if !slices.IsSorted(offsets) || (len(offsets) > 0 && offsets[0] != 0) || (len(offsets) == 0 && g.arcs > 0) {
		return fmt.Errorf("%s: its offsets must start at 0 and never fall", r.in.Name)
	}
	targets, weights := regroup(r.c, runs, targetSection, g.arcs), regroup(r.c, runs, weightSection, g.arcs)
	first := shareStart(g.arcs, r.c.Rank(), r.c.Size())
	r.team.For(len(targets), par.Grain, func(worker, lo, hi int) {
		p := r.parsers.Of(worker)
		p.Reset()
		next, _ := slices.BinarySearch(offsets, float64(first)+float64(lo))
		for i := lo; i < hi; i++ {
			for next < len(offsets) && offsets[next] <= float64(first)+float64(i) {
				next++
			}
			if p.add(int64(next-1), int64(targets[i]), 1); g.weighted {
				p.Edges[i-lo].Weight = weights[i]
			}
		}
		r.sink.Add(worker, &p.Batch)
	})
	r.numbered(0, g.vertices)
	return nil
}

func countWords(text []byte) (count int64) {
	for range bytes.FieldsSeq(text) {
		count++
	}
	return count
}

func (g ligra) parse(runs *[]run, block input.Block) (int, error) {
	place, current := block.Record, -1
	for l := range linesOf(block.Text) {
		for text := range bytes.FieldsSeq(l.text) {
			section, at, value, err := g.parseWord(text, place)
			if err != nil {
				return l.start, err
			}
			if section != current {
				*runs, current = append(*runs, run{section: section, first: at}), section
			}
			last := &(*runs)[len(*runs)-1]
			last.values = append(last.values, value)
			place++
		}
	}
	return 0, nil
}

func (g ligra) parseWord(text []byte, place int64) (section int, at int64, value float64, err error) {
	switch {
	case place < g.vertices:
		offset, err := cells.Whole(text)
		if err != nil {
			err = fmt.Errorf("the offset %w", err)
		} else if offset < 0 || offset > g.arcs {
			err = fmt.Errorf("the offset %d is out of range: the header allows 0 to %d", offset, g.arcs)
		}
		return offsetSection, place, float64(offset), err
	case place < g.vertices+g.arcs:
		target, err := numberedVertex(text, 0, g.vertices-1)
		return targetSection, place - g.vertices, float64(target), err
	case g.weighted && place < g.vertices+2*g.arcs:
		value, err = readWeight(text, 0)
		return weightSection, place - g.vertices - g.arcs, value, err
	}
	return 0, 0, 0, errors.New("there are more numbers than the header promises")
}

func shareStart(length int64, rank, ranks int) int64 {
	return min(length, (length/int64(ranks)+1)*int64(rank))
}

// regroup returns this rank's share of a section of that length, in order, and
// releases the section's runs. It is collective.
func regroup(c *comm.Comm, runs []run, section int, length int64) []float64 {
	type piece struct{ first, length int64 }
	pieces, values := make([][]piece, c.Size()), make([][]float64, c.Size())
	for i, r := range runs {
		for r.section == section && len(r.values) > 0 {
			rank := int(r.first / (length/int64(c.Size()) + 1))
			n := min(int64(len(r.values)), shareStart(length, rank+1, c.Size())-r.first)
			pieces[rank], values[rank] = append(pieces[rank], piece{r.first, n}), append(values[rank], r.values[:n]...)
			r.first, r.values, runs[i].values = r.first+n, r.values[n:], nil
		}
	}
	arrived := comm.Shuffle(c, comm.Pack(values)).Data
	share, first := make([]float64, len(arrived)), shareStart(length, c.Rank(), c.Size())
	for _, p := range comm.Shuffle(c, comm.Pack(pieces)).Data {
		arrived = arrived[copy(share[p.first-first:], arrived[:p.length]):]
	}
	return share
}

func writeLigra(w *writing) error {
	name := "AdjacencyGraph"
	if w.Weighted {
		if name = "Weighted" + name; !w.WholeWeights {
			w.warn("some weights are not whole numbers, which Ligra itself cannot read")
		}
	}
	w.loseDirection()
	if err := w.print(w.file, "%s\n%d\n%d\n", name, w.Vertices, w.arcs()); err != nil {
		return err
	}
	if err := w.mapping(0); err != nil {
		return err
	}
	offsets, total := make([]int64, len(w.Order)), int64(0) // by local id
	for _, v := range w.Order {
		offsets[v], total = total, total+int64(w.Out.Degree(v))
	}
	before := int64(0)
	for _, arcs := range comm.AllGather(w.c, total)[:w.c.Rank()] {
		before += arcs
	}
	if err := w.eachID(w.file, func(text []byte, v uint32) []byte { return append(appendNumber(text, before+offsets[v]), '\n') }); err != nil {
		return err
	}
	err := w.eachArc(w.file, func(text []byte, _ uint32, a arc) []byte { return append(appendNumber(text, a.Index), '\n') })
	if err != nil || !w.Weighted {
		return err
	}
	return w.eachArc(w.file, func(text []byte, _ uint32, a arc) []byte { return append(cells.AppendReal(text, a.Weight), '\n') })
}
