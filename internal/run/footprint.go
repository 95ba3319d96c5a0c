package run

import (
	"fmt"
	"sort"

	"graphmeter/internal/machine/figures"
	"graphmeter/io/edges"
)

// A cluster is the hosts of a job.
type cluster struct {
	Hosts, Ranks int
	// Memory is that of the smallest host.
	Memory int64
	// Beside is the bytes that all hosts together keep beside the graph.
	Beside float64
}

// leastMemory is what loading cannot do without: each edge as it is read, and the arrays by vertex.
func leastMemory(graph edges.Info) float64 {
	perEdge := 8.0
	if graph.Weighted {
		perEdge = 16
	}
	return perEdge*float64(graph.Edges) + 32*float64(graph.Vertices)
}

// likely is what a host takes for a graph without locality, where ranks mirror each other's vertices
// and hold every edge twice. The factors are from the peaks in docs/performance.md.
func (c cluster) likely(graph edges.Info) float64 {
	if c.Ranks == 1 {
		return 1.4*leastMemory(graph) + c.Beside
	}
	const perMirror = 48
	mirrors := min(float64(graph.Vertices)*float64(c.Ranks-1), 2*float64(graph.Edges))
	return (2.8*leastMemory(graph) + perMirror*mirrors + c.Beside) / float64(c.Hosts)
}

// enough returns the fewest hosts of that size, with a rank each, that are likely to do.
func (c cluster) enough(graph edges.Info) int {
	const most = 1 << 30
	return 1 + sort.Search(most, func(n int) bool { return cluster{n + 1, n + 1, c.Memory, c.Beside}.likely(graph) <= float64(c.Memory) })
}

// check returns an error if the graph cannot fit, and a warning if it may not.
func (c cluster) check(graph edges.Info) (warning string, _ error) {
	have := float64(c.Memory) * float64(c.Hosts)
	if c.likely(graph) <= float64(c.Memory) {
		return "", nil
	}
	size := fmt.Sprintf("about %s edges", figures.Scaled(float64(graph.Edges)))
	advice := fmt.Sprintf("on %s of %s; %s with a rank each would do",
		figures.Counted(c.Hosts, "host"), figures.Size(c.Memory), figures.Counted(c.enough(graph), "such host"))
	if least := leastMemory(graph) + c.Beside; least > have {
		return "", fmt.Errorf("%s does not fit: %s need at least %s, and it runs %s (--memory overrides the limit)", graph.Name, size, figures.Size(int64(least)), advice)
	}
	return fmt.Sprintf("%s may not fit: it has %s, and runs %s", graph.Name, size, advice), nil
}
