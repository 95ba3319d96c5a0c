package cost

import (
	"graphmeter/internal/machine/traits"
	"graphmeter/internal/run"
)

// peakOf returns the most memory that a rank takes beyond an idle one's, from the sizes of its arrays. buffers is
// the most that it sends and receives in a superstep.
func peakOf(t run.Task, loading string, threads int, buffers int64) int64 {
	const (
		perOwned  = 4 + 1 + 8 + 8 // index, tier, id and holders
		perMirror = 4 + 1 + 4 + 4 // index, tier, slot, and its place at the owner
		// The blocks of a reader and of routing, and the code that a run touches.
		perThread, perRank = 2 << 20, 4 << 20
		// A kernel's values, and what it keeps for its own vertices.
		workPerLocal, workPerOwned = 12, 24
	)
	f := t.Fragment
	owned, local, arcs := int64(f.Owned), int64(f.Local()), int64(f.Out.Offsets[f.Held()])
	kept := f.Bytes() + perOwned*owned + perMirror*(local-owned)

	running := kept + workPerLocal*local + (workPerOwned+traits.Of(t).OwnedBytes)*owned + traits.Of(t).ArcBytes*arcs + buffers
	if traits.Of(t).Orients { // half of its own arcs, and twice as many fetched
		running += 2*arcs + 12*local + min(4*arcs, 4*f.Edges-2*arcs)
	}
	building := kept
	if loading != loadingBinary {
		// An edge within the rank is listed once, and one between ranks on both.
		within := int64(0)
		for v := range f.Owned {
			within += int64(len(f.OwnedPart(f.Out.Row(v))))
		}
		listed, perListed := arcs-within/2, int64(8)
		if f.Directed {
			listed = 2*arcs - within
		}
		if f.Out.Weighted() {
			perListed = 16
		}
		building = max(kept, perListed*listed) + 8*local + 16*owned
	}
	return perRank + perThread*int64(threads) + max(running, building)
}
