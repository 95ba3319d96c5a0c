package cli

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"graphmeter/internal/job"
	"graphmeter/kernels"
)

// paramFlags are the settings of the algorithms.
type paramFlags struct{ kernels.Params }

func (p *paramFlags) register(command *cobra.Command) {
	p.Params = kernels.Defaults()
	flags := command.Flags()
	flags.StringVar(&p.Source, "source", "", "`ID` that sssp, bfs and bc start from (default: 0 if that vertex exists, else the smallest id)")
	flags.Var(value{"all|N", p.setSources, func() string { return "" }}, "sources", "bc sums over all sources, or estimates that from N of them")
	flags.Var(atLeast(0, &p.Iterations), "iterations", "most iterations of pr, lpa and semicluster")
	flags.Float64Var(&p.Damping, "damping", p.Damping, "damping factor of pr")
	flags.Float64Var(&p.Tolerance, "tolerance", 0, "pr stops once the ranks change by less in all; alone, it lifts --iterations to 1000")
	flags.VarP(atLeast(1, &p.K), "clique-size", "k", "vertices in a clique of kc")
	flags.StringVar(&p.Method, "method", p.Method, "`NAME` of wcc's method: afforest, or sv for Shiloach-Vishkin")
	flags.Float64Var(&p.Boundary, "boundary-factor", p.Boundary, "semicluster: f, by which the edges that leave a cluster count against it")
	flags.Var(atLeast(1, &p.ClusterSize), "cluster-size", "semicluster: most vertices in a cluster")
	flags.Var(atLeast(1, &p.Kept), "keep", "semicluster: most clusters that a vertex keeps")
	flags.Var(atLeast(1, &p.Sent), "send", "semicluster: most clusters that a vertex passes on")
	flags.StringVar(&p.Score, "score", p.Score, "recommend: `NAME` of the score: common, jaccard, preferential, adamic-adar")
	flags.Var(atLeast(1, &p.Top), "top", "recommend: items for each user")
}

func (p *paramFlags) setSources(text string) (err error) {
	if text == "all" {
		p.Sources = kernels.AllSources
	} else if p.Sources, err = strconv.Atoi(text); err != nil || p.Sources < 1 {
		return errors.New("it must be all, or a whole number of at least 1")
	}
	return nil
}

func (p *paramFlags) params(command *cobra.Command, seed uint64) (job.Params, error) {
	p.Seed = seed
	given := command.Flags().Changed
	return job.Params{Params: p.Params, IterationsGiven: given("iterations"), DampingGiven: given("damping")}, p.Validate()
}
