package fragment

import (
	"slices"
	"sync"

	"graphmeter/internal/graph/csr"
	"graphmeter/internal/graph/ids"
	"graphmeter/internal/machine/par"
	"graphmeter/io/edges"
)

// A collector is the sink that keeps what a source reads, as arcs between codes.
type collector struct {
	coder       ids.Coder
	keepWeights bool
	keepLoops   bool // whose ends will become two vertices
	piles       par.Private[pile]
	// Threads share these, since each list has a chunk that is only begun.
	lists []sharedList
}

type sharedList struct {
	sync.Mutex
	csr.List
}

const threadsPerList = 16

// A pile is what one thread has collected. The arcs come together only at the end.
type pile struct {
	arcs  csr.List
	lone  csr.List // vertices without an edge, each as a loop
	loops int64
	// largest is the greatest code.
	largest uint32

	newArcs, newLone []csr.Arc
	newWeights       []float64
}

func newCollector(team *par.Team, needs Needs) *collector {
	return &collector{keepWeights: needs&Weights != 0, keepLoops: needs&Bipartite != 0, piles: par.NewPrivate[pile](team),
		lists: make([]sharedList, min(team.Size(), max(4, team.Size()/threadsPerList)))}
}

func (c *collector) Intern(name []byte) int64 { return c.coder.Name(name) }

func (c *collector) Add(worker int, batch *edges.Batch) {
	p := c.piles.Of(worker)
	arcs, weights, lone := slices.Grow(p.newArcs[:0], len(batch.Edges)), p.newWeights[:0], p.newLone[:0]
	for rest := batch.Edges; len(rest) > 0; {
		plain := p.codePlain(arcs[len(arcs):len(arcs)+len(rest)], rest)
		if arcs = arcs[:len(arcs)+plain]; c.keepWeights {
			weights = appendWeights(weights, rest[:plain])
		}
		if rest = rest[plain:]; len(rest) == 0 {
			break
		}
		if arc := (csr.Arc{From: p.code(&c.coder, rest[0].From), To: p.code(&c.coder, rest[0].To)}); arc.From == arc.To && !c.keepLoops {
			lone = append(lone, arc)
		} else if arcs = append(arcs, arc); c.keepWeights {
			weights = append(weights, rest[0].Weight)
		}
		rest = rest[1:]
	}
	p.loops += int64(len(lone))
	for _, id := range batch.Vertices {
		code := p.code(&c.coder, id)
		lone = append(lone, csr.Arc{From: code, To: code})
	}
	p.newArcs, p.newWeights, p.newLone = arcs, weights, lone
	if !slices.ContainsFunc(weights, func(w float64) bool { return w != 1 }) {
		weights = nil
	}
	p.lone.Append(lone, nil)
	list := &c.lists[worker%len(c.lists)]
	list.Lock()
	defer list.Unlock()
	list.Append(arcs, weights)
}

// codePlain codes edges up to the first that is a loop or has an id that is not
// its own code, and returns how many that were.
func (p *pile) codePlain(arcs []csr.Arc, list []edges.Edge) int {
	largest := p.largest
	arcs = arcs[:len(list)]
	for i := range list {
		from, to := list[i].From, list[i].To
		if from == to || !ids.IsOwnCode(from|to) {
			p.largest = largest
			return i
		}
		arcs[i], largest = csr.Arc{From: uint32(from), To: uint32(to)}, max(largest, uint32(max(from, to)))
	}
	p.largest = largest
	return len(list)
}

func (p *pile) code(coder *ids.Coder, id int64) uint32 {
	code := coder.Number(id)
	p.largest = max(p.largest, code)
	return code
}

func appendWeights(weights []float64, list []edges.Edge) []float64 {
	for i := range list {
		weights = append(weights, list[i].Weight)
	}
	return weights
}

// Restart forgets all that was read, for a file whose late rows change how it is read.
func (c *collector) Restart() {
	all := c.finish()
	all.arcs.Free()
	all.lone.Free()
	clear(c.lists)
	c.coder = ids.Coder{}
}

// finish joins the piles.
func (c *collector) finish() (all pile) {
	for p := range c.piles.All {
		all.lone, all.loops, all.largest = append(all.lone, p.lone...), all.loops+p.loops, max(all.largest, p.largest)
	}
	for age, more := 0, true; more; age++ { // about the order of the input, which may have locality
		more = false
		for i := range c.lists {
			if list := c.lists[i].List; age < len(list) {
				all.arcs, more = append(all.arcs, list[age]), true
			}
		}
	}
	clear(c.piles)
	return all
}
