package partition

import "graphmeter/internal/split"

// byRange gives each part a contiguous range of ids.
func byRange(t *task) []uint32 {
	bounds := t.Profile.Cut(t.parts, 0)
	if t.ByVertices {
		bounds = split.Even(int(t.Vertices), t.parts)
	}
	assigned := make([]uint32, len(t.Order))
	for v := range assigned {
		assigned[v] = uint32(bounds.Owner(t.Index[v]))
	}
	return assigned
}
