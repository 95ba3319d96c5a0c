package kernels

import (
	"graphmeter/internal/machine/par"
)

// The front of a search through a road map or a mesh touches more pages than the processor can map, and one
// step of it is too little work to share. So a single rank cuts it into patches, each of which takes a stride
// of steps at once. A patch that spills over its neighbour's ground leaves distances that are too long, and
// the neighbour lowers them. That is little work while the front keeps close vertices close together.
const (
	patchSize = 256
	stride    = 64
	// A patch that grows to this many vertices has met a hub or a small world.
	widestPatch = 1 << 13
)

// A front is what a search has yet to follow.
type front[T any] struct {
	entries []T
	patches [][]T
}

// advance has walk replace each patch, in parallel.
func (f *front[T]) advance(team *par.Team, walk func(worker int, patch []T) []T) {
	n := len(f.entries)
	patches := max((n+patchSize-1)/patchSize, min(team.Size(), n/(patchSize/4)))
	f.patches = append(f.patches, make([][]T, max(0, patches-len(f.patches)))...)
	team.Each(patches, func(worker, i int) {
		f.patches[i] = walk(worker, append(f.patches[i][:0], f.entries[n*i/patches:n*(i+1)/patches]...))
	})
	f.entries = f.entries[:0]
	for _, patch := range f.patches[:patches] {
		f.entries = append(f.entries, patch...)
	}
}

// oneIf is 1 or 0. The compiler needs no branch for it.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
