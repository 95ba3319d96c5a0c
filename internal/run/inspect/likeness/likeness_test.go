package likeness

import (
	"math"
	"testing"

	"graphmeter/internal/graph/whole"
	"graphmeter/results"
)

// islands returns a graph of one clique or star for each size; a negative size is a star.
func islands(sizes ...int) *whole.Graph {
	var out [][]whole.Arc
	for _, size := range sizes {
		first := len(out)
		for i := range max(size, -size) {
			out = append(out, nil)
			for j := 0; j < i && (size > 0 || j == 0); j++ {
				out[first+i] = append(out[first+i], whole.Arc{To: first + j})
			}
		}
	}
	return whole.New(out, false)
}

func TestDivergence(t *testing.T) {
	cliques, stars, both := Describe(islands(5, 5, 2)), Describe(islands(-5, -5)), Describe(islands(5, -5))
	if cliques.Communities != 2 || Divergence(cliques, cliques) != (results.Divergence{}) {
		t.Errorf("%d communities, which differ from themselves by %v", cliques.Communities, Divergence(cliques, cliques))
	}
	if got, want := Divergence(cliques, stars), (results.Divergence{Clustering: 1, TriangleParticipation: 1, BridgeRatio: 1, Diameter: 1}); got != want {
		t.Errorf("cliques and stars differ by %+v", got)
	}
	// (1, 0) against (½, ½).
	if got, want := Divergence(cliques, both).BridgeRatio, 1.5-0.75*math.Log2(3); math.Abs(got-want) > 1e-12 {
		t.Errorf("half the same gives %v, want %v", got, want)
	}
}

func TestBridges(t *testing.T) {
	// 0 - 1 - 3 - 4    5
	//  \ /
	//   2
	if got := bridges([][]int{{1, 2}, {0, 2, 3}, {0, 1}, {1, 4}, {3}, {}}); got != 2 {
		t.Errorf("%d bridges", got)
	}
}
