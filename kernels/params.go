package kernels

import (
	"fmt"
	"math"
	"slices"

	"graphmeter/internal/engine"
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
	// Iterations is the most that pr and lpa make.
	Iterations int
	Damping    float64
	// Tolerance ends pr once the ranks change by less, summed over the vertices.
	Tolerance float64
	// K is the number of vertices in a clique.
	K int
}

// AllSources is the sample that has every vertex.
const AllSources = math.MaxInt

// A Parameter is a set of the fields of [Params].
type Parameter uint

// The parameters. Damping includes Tolerance, and Sample is Sources with Seed.
const (
	Source Parameter = 1 << iota
	Sample
	Iterations
	Damping
	CliqueSize
)

// Defaults returns the settings of the benchmark.
func Defaults() Params { return Params{Seed: 1, Iterations: 10, Damping: 0.85, K: 5} }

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
	case p.K < 1:
		return fmt.Errorf("k is %d; a clique has at least 1 vertex", p.K)
	}
	return nil
}

// ownedSource returns the source's local id on its owner, and nothing elsewhere.
func (p Params) ownedSource(f *engine.Fragment) ([]uint32, error) {
	index, err := f.Directory().Source(p.Source)
	if v := slices.Index(f.Index[:f.Owned], index); err == nil && v >= 0 {
		return []uint32{uint32(v)}, nil
	}
	return nil, err
}
