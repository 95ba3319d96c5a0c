package formats

import (
	"bytes"
	"slices"
	"sync/atomic"

	"graphmeter/comm"
)

// A stranger is a first row of two words that the head has nowhere else. If no later row has
// either, it may as well be a header whose names we do not know.
type stranger struct {
	rows           []row
	source, target []byte
	known          atomic.Bool
}

// findStranger returns nil if the first row is like others.
func findStranger(l *layout, body []row, whole bool) *stranger {
	const fewestRows = 5
	uses := map[string]int{}
	for _, r := range body {
		uses[string(r.cell(l.source))]++
		uses[string(r.cell(l.target))]++
	}
	standsAlone := func(r row) bool { return uses[string(r.cell(l.source))]+uses[string(r.cell(l.target))] == 2 }
	if len(body) < fewestRows || bytes.ContainsAny(body[0].text, digits+"@/#") || !standsAlone(body[0]) ||
		(whole && slices.ContainsFunc(body[1:], standsAlone)) {
		return nil
	}
	return &stranger{rows: body, source: body[0].cell(l.source), target: body[0].cell(l.target)}
}

// see takes note of an edge.
func (s *stranger) see(source, target []byte) {
	if s.known.Load() {
		return
	}
	sameSource, sameTarget := bytes.Equal(source, s.source), bytes.Equal(target, s.target)
	if sameSource != sameTarget || bytes.Equal(source, s.target) || bytes.Equal(target, s.source) {
		s.known.Store(true)
	}
}

// settleStranger is collective.
func (r *reading) settleStranger(s *stranger) error {
	if comm.Any(r.c, s.known.Load()) {
		return nil
	}
	return r.refuse(s.rows, "the words of the first row are in no other, so it may name the columns; pass --header if it does, or --no-header if it is an edge")
}
