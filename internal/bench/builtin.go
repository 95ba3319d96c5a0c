package bench

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
)

// Builtins are the suites that need no file.
var Builtins = []string{"quick", "paper", "models", "dynamic"}

// Scales are the sizes at which the paper's suite can run, and Sizes those of the dynamic one.
var (
	Scales = []string{"S6", "S7", "S8"}
	Sizes  = []string{"tiny", "small", "medium", "large"}
)

// Choices adapt a built-in suite.
type Choices struct {
	// Scale is one of Scales.
	Scale string
	// Size is one of Sizes.
	Size      string
	Platforms []string
	// MostRanks ends the rank counts, which double.
	MostRanks int
}

// Builtin returns the suite of that name, or nil.
func Builtin(name string, c Choices) *Suite {
	cores, schemes := runtime.NumCPU(), schemeNames()
	c.Scale = cmp.Or(c.Scale, Scales[0])
	switch name {
	case "quick":
		ranks := doubling(1, cmp.Or(c.MostRanks, 4))
		return &Suite{TimeLimit: "2m", VerifyEdges: 500_000, Experiments: []Experiment{
			{Name: "algorithms", Platforms: c.Platforms, Datasets: []string{"S6-Std", "rmat-small"}, Threads: []int{cores}},
			{Name: "scale-up", Platforms: c.Platforms, Datasets: []string{"S6-Std"}, Algorithms: scaled, Threads: doubling(1, max(cores, 2))},
			{Name: "scale-out", Platforms: c.Platforms, Datasets: []string{"S6-Std"}, Algorithms: scaled, Ranks: ranks, Schemes: schemes},
			{Name: "stress", Kind: "stress", Platforms: c.Platforms, Datasets: []string{"rmat-small", "S6-Std"}, Algorithms: []string{"pr"}, Threads: []int{cores}},
			{Name: "models", Kind: "models", Datasets: []string{"S6-Std"}, Ranks: []int{max(2, slices.Max(ranks))}},
		}}
	case "paper":
		return paper(c, cores)
	case "dynamic":
		return dynamic(c, cores)
	case "models":
		return &Suite{Repeat: 1, Launcher: "shaped", Experiments: []Experiment{
			{Name: "models", Kind: "models", Datasets: []string{c.Scale + "-Std"}, Ranks: doubling(4, cmp.Or(c.MostRanks, 16))},
		}}
	}
	return nil
}

// scaled has an iterative, a sequential and a subgraph algorithm.
var scaled = []string{"pr", "sssp", "tc"}

// paper is Table 7 of Meng et al. (2025), whose S8 stands for the chosen scale and
// whose S9 for the next.
func paper(c Choices, cores int) *Suite {
	ladder := []string{"S6", "S7", "S8", "S9", "S9.5", "S10"}
	ladder = ladder[slices.Index(ladder, c.Scale):]
	variants := func(scale string) []string { return []string{scale + "-Std", scale + "-Dense", scale + "-Diam"} }
	var growing []string
	for _, scale := range ladder[:4] {
		growing = append(growing, fmt.Sprint(scale, "-Std"))
	}
	ranks := doubling(1, cmp.Or(c.MostRanks, min(16, max(2, cores))))
	// Under srun each rank has a node like this one; elsewhere the ranks share this one.
	most, threads := ranks[len(ranks)-1:], []int{max(1, cores/slices.Max(ranks))}
	if defaultLauncher() == "srun" {
		threads[0] = cores
	}
	return &Suite{Experiments: []Experiment{
		{Name: "algorithm and dataset impact", Platforms: c.Platforms, Datasets: variants(ladder[0]), Threads: []int{cores}},
		{Name: "scale-up", Platforms: c.Platforms, Datasets: variants(ladder[0]), Algorithms: scaled, Threads: doubling(1, cores)},
		{Name: "scale-out", Platforms: c.Platforms, Datasets: variants(ladder[1]), Algorithms: scaled, Ranks: ranks, Threads: threads},
		{Name: "throughput", Platforms: c.Platforms, Datasets: append(variants(ladder[0]), variants(ladder[1])...), Algorithms: scaled, Ranks: most, Threads: threads},
		{Name: "stress", Kind: "stress", Platforms: c.Platforms, Datasets: growing, Algorithms: []string{"pr"}, Ranks: most, Threads: threads},
	}}
}

// dynamic is the four tests of McColl et al. (2014), on their graphs up to a size.
func dynamic(c Choices, cores int) *Suite {
	var datasets []string
	for _, size := range Sizes[:slices.Index(Sizes, cmp.Or(c.Size, "medium"))+1] {
		datasets = append(datasets, "rmat-"+size)
	}
	return &Suite{Experiments: []Experiment{{
		Name: "dynamic", Platforms: c.Platforms, Datasets: datasets, Algorithms: []string{update, "bfs", "pr", "wcc"}, Method: "sv", Threads: []int{cores},
	}}}
}

// doubling counts from first to last, which it always includes.
func doubling(first, last int) (counts []int) {
	for n := first; n < last; n *= 2 {
		counts = append(counts, n)
	}
	return append(counts, last)
}
