package formats

import (
	"bytes"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/machine/par"
	"graphmeter/io/edges"
)

// A first row such as "6 8" may be an edge, or the numbers of vertices and edges. Only the rest
// of the file can tell, so the row is held back until that is read.

type sizeLine struct {
	// rows are the size line, and then the head's other rows.
	rows []row
	// numbers is n; n m; n n m; or n m and a flag.
	numbers []int64
	// unlike says that no edge of the head has as many fields.
	unlike bool
	// mayFit says that no id of the head is above n. Only then is the largest id looked for.
	mayFit bool
	// ids are those of the head.
	ids map[string]bool
}

// A tally is what the edges below a size line come to.
type tally struct {
	rows, largest int64
	hasZero       bool
}

func (t *tally) add(list []edges.Edge, measure bool) {
	if t.rows += int64(len(list)); !measure {
		return
	}
	for _, e := range list {
		t.largest, t.hasZero = max(t.largest, e.From, e.To), t.hasZero || e.From == 0 || e.To == 0
	}
}

func sumTallies(c *comm.Comm, tallies par.Private[tally]) (all tally) {
	for t := range tallies.All {
		all = tally{all.rows + t.rows, max(all.largest, t.largest), all.hasZero || t.hasZero}
	}
	return tally{comm.Sum(c, all.rows), comm.Max(c, all.largest), comm.Any(c, all.hasZero)}
}

// sizesIn returns the numbers of a row that could be sizes.
func sizesIn(r row) []int64 {
	fields := r.fields[:filled(r.fields)]
	numbers, err := wholes(fields)
	if err != nil || len(fields) > 3 || slices.ContainsFunc(fields, func(field []byte) bool { return len(bytes.Trim(field, digits)) > 0 }) {
		return nil
	}
	return numbers
}

// holdSizeLine returns the rows below what may be one.
func (f *File) holdSizeLine(l *layout, body []row) []row {
	if f.options.Header != Detect || len(body) < 2 {
		return body
	}
	z, rest := &sizeLine{rows: body, numbers: sizesIn(body[0])}, body[1:]
	if second := sizesIn(rest[0]); len(z.numbers) == 1 && len(second) == 1 && len(rest) > 1 { // n and m in a line each
		z.numbers, rest = append(z.numbers, second[0]), rest[1:]
	}
	if len(z.numbers) == 0 || z.numbers[0] == 0 || filled(rest[0].fields) < 2 {
		return body
	}
	z.unlike = every(rest, func(r row) bool { return filled(r.fields) != filled(body[0].fields) })
	z.ids, z.mayFit = valuesIn(rest, l.source, l.target), true
	for id := range z.ids {
		number, err := cells.Whole([]byte(id))
		z.mayFit = z.mayFit && err == nil && 0 <= number && number <= z.numbers[0]
	}
	l.sizes, l.skip = z, body[len(body)-len(rest)-1].end
	return rest
}

// A verdict says what a row is.
type verdict int

const (
	anEdge verdict = iota
	likelyAnEdge
	sizes
	eitherOne
	wrongSizes
	rectangle
)

// manyRows is a count that an id does not equal by chance.
const manyRows = 10

// counts reports whether the ids below run from 0 or 1 to no more than n, and whether they reach it.
func (z *sizeLine) counts(t tally) (fits, tight bool) {
	last := z.numbers[0]
	if t.hasZero {
		last--
	}
	return z.mayFit && t.largest <= last, z.mayFit && t.largest == last
}

// judge is told whether the head is the whole file.
func (z *sizeLine) judge(t tally, whole bool) verdict {
	n, m := z.numbers[0], z.numbers[len(z.numbers)-1]
	fits, tight := z.counts(t)
	switch {
	case len(z.numbers) == 1 && (tight || n == t.rows || (whole && int64(len(z.ids)) == n)):
		return sizes
	case len(z.numbers) == 1:
		return wrongSizes
	case len(z.numbers) == 3 && !z.isSquare():
		if m == t.rows && (z.unlike || m >= manyRows) && z.boundsHead() {
			return rectangle
		}
		m = z.numbers[1]
	}
	// An undirected edge may be counted once and listed twice, or the reverse.
	switch agrees := m == t.rows || (tight && m > n && (m == 2*t.rows || 2*m == t.rows)); {
	case agrees && fits:
		return z.judgeOverRange(m, t, tight)
	case agrees:
		return z.judgeOverLabels(m, whole)
	case tight && m > n && t.rows > 2 && (z.unlike || (!z.isSquare() && m > 2*n && m < 2*t.rows)):
		return wrongSizes // the file may be cut
	}
	return anEdge
}

func (z *sizeLine) isSquare() bool { return len(z.numbers) == 3 && z.numbers[0] == z.numbers[1] }

// judgeOverRange is for a row that agrees with m edges, whose ids are numbers up to n.
func (z *sizeLine) judgeOverRange(m int64, t tally, tight bool) verdict {
	telling := tight || m >= manyRows
	goesOn := valuesIn(z.rows[1:2], 0, 1)[string(z.rows[0].cell(1))] // as a path does
	switch {
	case z.unlike || (z.isSquare() && telling):
		return sizes
	case z.isSquare():
		return anEdge
	case m > t.largest, t.largest < z.numbers[0] && !goesOn && telling: // m is no vertex, or n is none
		return sizes
	case len(z.numbers) == 2 && (m >= manyRows || z.mayHeadForest()):
		return eitherOne
	}
	return likelyAnEdge
}

// mayHeadForest reports whether a row "n m" that could be an edge has nearly all n vertices below it.
// A triangle may begin "3 2", a loop changes nothing, and a walk shows that the row is its first step.
func (z *sizeLine) mayHeadForest() bool {
	n, isWalk := z.numbers[0], true
	for i, r := range z.rows[1:] {
		isWalk = isWalk && bytes.Equal(r.cell(0), z.rows[i].cell(1))
	}
	return n > 3 && n != z.numbers[1] && int64(len(z.ids)) >= n-1 && !isWalk
}

// judgeOverLabels is for a row that agrees with m edges, whose ids are words or have gaps.
func (z *sizeLine) judgeOverLabels(m int64, whole bool) verdict {
	first, n, seen := z.rows[0], z.numbers[0], int64(len(z.ids))
	switch {
	case whole && seen == n && (z.unlike || (!z.ids[string(first.cell(0))] && !z.ids[string(first.cell(1))])):
		return sizes
	case whole || seen > n || m/n > n:
		return anEdge
	case z.unlike || !most(z.rows, startsWithNumbers):
		return sizes
	}
	return eitherOne
}

// boundsHead reports whether the first two numbers could be those of a matrix's rows and columns.
func (z *sizeLine) boundsHead() bool {
	return every(z.rows[1:], func(r row) bool {
		ends, err := wholes(r.fields[:min(2, len(r.fields))])
		return err == nil && len(ends) == 2 && ends[0] <= z.numbers[0] && ends[1] <= z.numbers[1]
	})
}

// settleSizeLine adds the row that was held back as an edge, or the vertices that it counts. It is collective.
func (r *reading) settleSizeLine(l *layout, t tally) (err error) {
	z, first := l.sizes, l.sizes.rows[0]
	z.mayFit = z.mayFit && !r.ids.named
	verdict := z.judge(t, r.sample().whole)
	if verdict <= likelyAnEdge && r.hasExtension(".mtx") && r.options.Format == "" && len(z.numbers) == 3 {
		verdict = wrongSizes
	}
	const advice = "pass --header to skip it, or --no-header if it is an edge"
	switch verdict {
	case rectangle:
		return r.refuse(z.rows, "the first row agrees with the sizes of a matrix that is not square; pass --format mtx to read that, or --no-header if it is an edge")
	case wrongSizes:
		return r.refuse(z.rows, "the first row looks like sizes, but they do not agree with the %d edges that follow; %s", t.rows, advice)
	case eitherOne:
		return r.refuse(z.rows, "the first row may be an edge, or the numbers of vertices and edges; %s", advice)
	case sizes:
		r.warn("line %d, %s, was read as sizes, which agree with the rows below; if it is an edge, pass --no-header", first.number, cells.Quote(first.text))
		return r.addCounted(z, t)
	case likelyAnEdge:
		r.warn("line %d, %s, was read as an edge; if it has the sizes, pass --header", first.number, cells.Quote(first.text))
	}
	if r.c.Rank() == 0 {
		p := &parser{sink: r.sink}
		if err = l.parseRow(p, first.raw, r.File); err != nil {
			err = r.headError(first.line, "%w", err)
		}
		r.sink.Add(0, &p.Batch)
	}
	return r.c.Agree(err)
}

// addCounted adds the vertices without edges.
func (r *reading) addCounted(z *sizeLine, t tally) error {
	n, first := z.numbers[0], int64(1)
	if fits, tight := z.counts(t); !fits || (len(z.numbers) == 1 && !tight) {
		return nil
	}
	if t.hasZero {
		first = 0
	}
	err := r.promise(r.c, n, t.rows, 1)
	if err == nil {
		r.numbered(first, n)
	}
	return err
}
