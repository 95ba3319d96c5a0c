package vertex_test

import (
	"strings"
	"testing"

	"graphmeter/internal/fragment"
	"graphmeter/internal/fragment/graphtest"
	"graphmeter/spmd"
	"graphmeter/spmd/vertex"
)

func TestAProgramsPanicIsCalledItsOwn(t *testing.T) {
	compute := func(v *vertex.Vertex[int, int], messages []int) { v.Value = messages[0] }
	for cause, run := range map[string]func(*spmd.Graph){
		"index out of range": func(g *spmd.Graph) { _, _ = vertex.Run(g, vertex.Program[int, int]{Compute: compute}) },
		"in Stop": func(g *spmd.Graph) {
			_, _ = vertex.Run(g, vertex.Program[int, int]{Compute: func(*vertex.Vertex[int, int], []int) {}, Stop: func(vertex.Scope) bool { panic("in Stop") }})
		},
		"in Apply": func(g *spmd.Graph) {
			_, _ = vertex.RunGAS(g, vertex.GAS[int, int]{
				Gather: func(int, float64) int { return 0 }, Sum: vertex.Sum[int](), Apply: func(*vertex.Master[int], int, bool) { panic("in Apply") },
			})
		},
	} {
		l := graphtest.Launch{Ranks: 2, Threads: 2}
		err := l.Run(graphtest.Path(5000), fragment.InEdges, func(f *fragment.Fragment) error {
			run(l.GraphOf(f))
			return nil
		})
		if err == nil {
			t.Fatalf("%s: no error", cause)
		}
		first, stack, _ := strings.Cut(err.Error(), "\n")
		if !strings.HasPrefix(first, "the vertex program panicked: ") || !strings.Contains(first, cause) || !strings.Contains(stack, "panic_test.go") {
			t.Errorf("%s: %v", cause, err)
		}
	}
}
