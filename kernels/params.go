package kernels

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Params are the settings of the algorithms. Start from [Defaults].
type Params struct {
	// Source is the id to start from. Empty means 0 if that vertex exists, else
	// the smallest id.
	Source string
	// Sources, if not 0, has bc sum over a sample of that many vertices, drawn
	// by Seed, or over [AllSources].
	Sources int
	Seed    uint64
	// Iterations is the most that pr, lpa and semicluster make.
	Iterations int
	Damping    float64
	// Tolerance ends pr once the ranks change by less, summed over the vertices.
	Tolerance float64
	// K is the number of vertices in a clique.
	K int
	// Method is how wcc works: "afforest", or "sv" for Shiloach and Vishkin's way.
	Method string
	// Boundary is semicluster's factor f, and ClusterSize its most vertices in a cluster. A vertex
	// keeps up to Kept clusters, and passes on up to Sent.
	Boundary                float64
	ClusterSize, Kept, Sent int
	// Score is recommend's: "common", "jaccard", "preferential", "adamic-adar", "paths" or "damped-paths".
	// A user gets Top items.
	Score string
	Top   int
	// UseWeights has pr and leiden go by the weights of edges.
	UseWeights bool
	// Restart lists the ids that pr jumps to, as a row of CSV. Empty means all.
	Restart string
	// Resolution is leiden's: more gives smaller communities. 0 means 1.
	Resolution float64
	// Parents has bfs and sssp give a tree of shortest paths.
	Parents bool
	// Target, if not empty, is an id at which they stop. Farther vertices then count as unreached.
	Target string
	// HubCap bounds the scores of paths. None goes through a user with more items, and an item leads
	// only to that many others. 0 means 1,000.
	HubCap int
}

// AllSources is the sample that has every vertex.
const AllSources = math.MaxInt

// Defaults returns the settings of the benchmark.
func Defaults() Params {
	return Params{
		Seed: 1, Iterations: 10, Damping: 0.85, K: 5, Method: methods[0],
		Boundary: 0.5, ClusterSize: 4, Kept: 4, Sent: 4, Score: scores[0], Top: 10, Resolution: 1, HubCap: defaultHubCap,
	}
}

var (
	methods = []string{"afforest", "sv"}
	scores  = []string{byCommon, byJaccard, byPopularity, byAdamicAdar, byPaths, byDampedPaths}
)

const defaultHubCap = 1000

func (p Params) hubCap() int { return cmp.Or(p.HubCap, defaultHubCap) }

func (p Params) resolution() float64 { return cmp.Or(p.Resolution, 1) }

const mostResolution = 1e12

var errResolution = fmt.Errorf("it must be a number above 0, and at most %g", mostResolution)

// Validate names a setting that is out of range.
func (p Params) Validate() error {
	switch {
	case p.Sources < 0:
		return fmt.Errorf("the number of sources is %d; it must be at least 1", p.Sources)
	case p.Iterations < 0:
		return fmt.Errorf("the number of iterations is %d; it cannot be negative", p.Iterations)
	case !(p.Damping >= 0 && p.Damping <= 1):
		return fmt.Errorf("the damping factor is %v; it must be from 0 to 1", p.Damping)
	case !(p.Tolerance >= 0) || math.IsInf(p.Tolerance, 1):
		return fmt.Errorf("the tolerance is %v; it must be a number of at least 0", p.Tolerance)
	case !(p.Resolution >= 0 && p.Resolution <= mostResolution):
		return fmt.Errorf("the resolution is %v; %w", p.Resolution, errResolution)
	case p.HubCap < 0:
		return fmt.Errorf("the cap for hubs is %d; it must be at least 1", p.HubCap)
	case p.K < 1:
		return fmt.Errorf("k is %d; a clique has at least 1 vertex", p.K)
	case !slices.Contains(methods, p.Method):
		return fmt.Errorf("unknown method %q: choose from %s", p.Method, strings.Join(methods, ", "))
	case !(p.Boundary >= 0 && p.Boundary <= 1):
		return fmt.Errorf("the boundary factor is %v; it must be from 0 to 1", p.Boundary)
	case min(p.ClusterSize, p.Kept, p.Sent, p.Top) < 1:
		return errors.New("the size of a cluster, the clusters kept and sent, and the top items must each be at least 1")
	case !slices.Contains(scores, p.Score):
		return fmt.Errorf("unknown score %q: choose from %s", p.Score, strings.Join(scores, ", "))
	}
	return nil
}
