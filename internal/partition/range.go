package partition

import "graphmeter/internal/network/shard"

// byRange gives each part a contiguous range of ids. In a bipartite graph it gets one of
// users and one of items, or half the parts would have no user to work for.
func byRange(t *task) []uint32 {
	bounds, users := t.Profile.Cut(t.parts, 0), shard.Even(int(t.Users), t.parts)
	if t.ByVertices || t.Users > 0 {
		bounds = shard.Even(int(t.Vertices)-int(t.Users), t.parts)
	}
	assigned := make([]uint32, len(t.Order))
	for v, index := range t.Index[:len(assigned)] {
		if index < t.Users {
			assigned[v] = uint32(users.Owner(index))
		} else {
			assigned[v] = uint32(bounds.Owner(index - t.Users))
		}
	}
	return assigned
}
