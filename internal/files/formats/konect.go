package formats

import (
	"bytes"
	"math"
	"regexp"
	"slices"

	"graphmeter/comm"
	"graphmeter/internal/files/input"
)

// KONECT files have "% sym|asym|bip WEIGHTS", perhaps
// "% edges left right", then "u v [weight [time]]" with ids from 1. In a bip file
// both sides count from 1: vertex v on the right becomes left+v.

var konectBanner = regexp.MustCompile(`^%\s*(sym|asym|bip)(?:\s+([\w-]+))?(?:\s|$)`)

func isKONECT(f *File) bool { return konectBanner.Match(f.firstLine("").text) }

func openKONECT(f *File, c *comm.Comm) error {
	banner := f.firstLine("")
	match := konectBanner.FindSubmatch(banner.text)
	if match == nil {
		return f.headError(banner, "a KONECT file begins with %% sym, %% asym or %% bip")
	}
	kind, weights := string(match[1]), string(match[2])
	if weights == "dynamic" {
		f.warn("edges come and go in this network; all that ever existed were read")
	}
	// In the other kinds a third column counts repeats or marks removals.
	weighted := !slices.Contains([]string{"unweighted", "positive", "dynamic"}, weights)
	second, _, _ := bytes.Cut(f.in.Head[banner.end:], []byte{'\n'})
	sizes, err := wholes(sizeFields(bytes.TrimLeft(second, "% ")))
	if err != nil || !startsWith(bytes.TrimSpace(second), "%") || len(sizes) != 3 || slices.Min(sizes) < 0 {
		sizes = []int64{0, 0, 0}
	}
	promised, left, right := sizes[0], min(sizes[1], math.MaxInt64/2), min(sizes[2], math.MaxInt64/2)
	vertices := max(left, right)
	if kind == "bip" {
		vertices = left + right
	}
	if err := f.promise(c, vertices, 0, 1); err != nil {
		return err
	}
	f.info.Directed, f.symmetric = kind == "asym", kind == "sym"
	separator := f.numberSeparator()
	f.read = func(r *reading) error {
		offset, lastLeft := int64(0), int64(math.MaxInt64/2)
		if kind == "bip" && !f.twoSided {
			if left == 0 {
				if left, err = r.largestLeft(separator); err != nil {
					return err
				}
			}
			offset, lastLeft = left, left
		}
		if _, err := r.lines(f.in, input.Scan{}, func(p *parser, line []byte) error {
			if len(line) == 0 || line[0] == '%' {
				return nil
			}
			words, err := p.split(line, separator)
			if err != nil {
				return err
			}
			e, err := entry(words, lastLeft, math.MaxInt64/2, weighted && len(words) > 2)
			p.entries++
			p.add(e.From, offset+e.To, e.Weight)
			return err
		}); err != nil {
			return err
		}
		if found := r.entries(); promised != 0 && found != promised {
			f.warn("its header promises %d edges, but it has %d", promised, found)
		}
		r.numbered(1, vertices)
		return nil
	}
	return nil
}

// largestLeft sizes the left side, when the header does not. Bad lines are left
// for the pass that reads the edges.
func (r *reading) largestLeft(separator byte) (int64, error) {
	largest := make([]int64, r.team.Size())
	_, err := r.in.Run(r.c, r.team, input.Scan{Parse: func(worker int, block input.Block) (int, error) {
		for l := range linesOf(block.Text) {
			if words, _ := r.parsers.Of(worker).split(l.text, separator); len(words) > 0 {
				id, _ := numberedVertex(words[0], 1, math.MaxInt64/2)
				largest[worker] = max(largest[worker], id)
			}
		}
		return 0, nil
	}})
	return comm.Max(r.c, slices.Max(largest)), err
}

func writeKONECT(w *writing) error {
	kind, weights := "sym", "unweighted"
	if w.Directed {
		kind = "asym"
	}
	if w.Weighted {
		if weights = "weighted"; w.Lightest > 0 {
			weights = "posweighted"
		}
	}
	if err := w.print(w.file, "%% %s %s\n%% %d %d %[4]d\n", kind, weights, w.Edges, w.Vertices); err != nil {
		return err
	}
	return w.entries("", func(from, to uint32) bool { return w.Directed || from < to })
}
