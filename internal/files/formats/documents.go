package formats

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"graphmeter/comm"
	"graphmeter/internal/files/cells"
	"graphmeter/internal/files/document"
	"graphmeter/internal/machine/par"
)

// How documents begin. An edge list may have any of these words as an id, so each pattern goes further.
var (
	graphMLStart  = regexp.MustCompile(`(?s)^\s*(<[?!].*)?<(\w+:)?graphml[\s>]`)
	gexfStart     = regexp.MustCompile(`(?s)^\s*(<[?!].*)?<(\w+:)?gexf[\s>]`)
	gmlStart      = regexp.MustCompile(`^(\s|#.*\n|(?i:creator|version|comment)\s+("[^"]*"|\S+))*graph\s*\[`)
	pajekStart    = regexp.MustCompile(`^(\s|%.*\n)*(?i:\*network\b|\*vertices\s+\d)`)
	dotStart      = regexp.MustCompile(`^(\s|(#|//).*\n|/\*(?s:.*?)\*/)*(?i:(strict\s+)?(di)?graph)(\s+[\pL\w.]+|\s*"[^"]*")?\s*\{\s*[^'}\s]`)
	nodeLinkStart = regexp.MustCompile(`(?s)^\s*\{\s*(".*)?"(directed|nodes|links|edges)"\s*:`)
)

func beginsAs(start *regexp.Regexp) func(*File) bool {
	const enough = 1 << 16
	return func(f *File) bool { return start.Match(f.in.Head[:min(len(f.in.Head), enough)]) }
}

// openDocument has rank 0 parse the whole file, since the direction and the kind of ids may show only at its end.
func openDocument(parse document.Parser) func(*File, *comm.Comm) error {
	return func(f *File, c *comm.Comm) (err error) {
		g := &document.Graph{Weighs: f.weighs}
		if c.Rank() == 0 {
			if err = f.in.Stream(func(text io.Reader) error { return parse(text, g) }); err == nil {
				err = f.settleDocument(g)
			}
		}
		if err = c.Agree(err); err != nil {
			return err
		}
		f.info.Directed, f.ids.named, f.info.Weighted = comm.Any(c, g.Directed), comm.Any(c, f.ids.named), comm.Any(c, g.Weight != "")
		f.info.Vertices, f.info.Edges = comm.Sum(c, int64(len(g.IDs))), comm.Sum(c, int64(len(g.Edges)))
		f.read = func(r *reading) error { return r.c.Agree(r.document(g)) }
		return nil
	}
}

// weighs is [document.Graph.Weighs].
func (f *File) weighs(attribute string) int {
	switch columns := f.options.Columns; {
	case columns != nil:
		if len(columns) == 3 && strings.EqualFold(attribute, columns[2]) {
			return 1
		}
	case strings.EqualFold(attribute, "weight"):
		return 2
	case slices.Contains([]string{"value", "cost", "length", "distance", "weights"}, strings.ToLower(attribute)):
		return 1
	}
	return 0
}

// settleDocument chooses the ids, and says what was not plain.
func (f *File) settleDocument(g *document.Graph) error {
	switch columns := f.options.Columns; {
	case len(columns) == 3 && g.Weight == "" && len(g.Edges) > 0:
		return fmt.Errorf("%s: no edge has the attribute %q", f.in.Name, columns[2])
	case columns != nil:
	case g.Weight == "" && g.Passed != "":
		f.warn("the attribute %q was not read as weights; if it holds them, pass --columns source,target,NAME", g.Passed)
	case g.Weight != "" && !strings.EqualFold(g.Weight, "weight"):
		f.warn("weights were read from the attribute %q", g.Weight)
	}
	// Any other spelling could make one vertex of two.
	isText := func(id string) bool {
		_, isNumber := cells.PlainWhole(id)
		return !isNumber
	}
	if labels := g.Labels(); labels != nil && (f.options.StringIDs != No || !slices.ContainsFunc(labels, isText)) {
		g.IDs = labels
	}
	f.ids.named = f.options.StringIDs.or(slices.ContainsFunc(g.IDs, isText))
	return nil
}

func (r *reading) document(g *document.Graph) (err error) {
	vertices := &parser{sink: r.sink}
	vertices.Vertices = make([]int64, len(g.IDs))
	for v, id := range g.IDs {
		if vertices.Vertices[v], err = r.ids.read(vertices, cells.OnOneLine([]byte(id))); err != nil {
			return fmt.Errorf("%s: %w", r.in.Name, err)
		}
	}
	codes := slices.Clone(vertices.Vertices)
	r.sink.Add(0, &vertices.Batch)
	r.team.For(len(g.Edges), par.Grain, func(worker, lo, hi int) {
		p := r.parsers.Of(worker)
		p.Reset()
		for _, e := range g.Edges[lo:hi] {
			if p.add(codes[e.From], codes[e.To], e.Weight); g.Directed && r.info.Directed && !e.Directed {
				p.add(codes[e.To], codes[e.From], e.Weight)
			}
		}
		r.sink.Add(worker, &p.Batch)
	})
	return nil
}
