package run

import (
	"fmt"
	"strings"
	"testing"

	"graphmeter/io/edges"
)

func TestAdviceIsEnoughAndRefusalIsSure(t *testing.T) {
	// PageRank on this graph has run in 12.3 GiB.
	graph := edges.Info{Name: "S9-Std", Vertices: 27_200_000, Edges: 1_424_983_848}
	for memory, want := range map[int64]string{24 << 30: "", 13 << 30: "may not fit", 8 << 30: "does not fit"} {
		small := cluster{1, 1, memory, 0}
		warning, err := small.check(graph)
		if got := fmt.Sprint(warning, err); !strings.Contains(got, want) || (err != nil) != (want == "does not fit") || (want == "" && warning != "") {
			t.Errorf("%d GiB: %s", memory>>30, got)
		}
		hosts := small.enough(graph)
		if warning, err := (cluster{hosts, hosts, memory, 0}).check(graph); warning != "" || err != nil {
			t.Errorf("%d GiB: the %d hosts that were advised give %s, %v", memory>>30, hosts, warning, err)
		}
	}
}
